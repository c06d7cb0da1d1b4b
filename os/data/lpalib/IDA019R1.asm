* IDA019R1 - the routine that every VSAM request macro calls.
*
* OPEN puts its address in the ACB. It runs as part of the calling
* program, so that an exit routine does too.
*
* Entry:  R0 = the request, R1 = RPL, R13 = save area, R14 = return.
* Exit:   R15 = the return code; the RPL has the reason.
IDA019R1 CSECT
IDA019R1 AMODE ANY
IDA019R1 RMODE 24
         LA    15,SAMVSAM
         SVC   199
         LTR   0,0                 Is EODAD, LERAD or SYNAD due?
         BZR   14
         STM   14,12,12(13)
         LR    15,0
         BASR  14,15               It need not come back
         LM    14,12,12(13)
         BR    14
         IECSAMRQ
         END
