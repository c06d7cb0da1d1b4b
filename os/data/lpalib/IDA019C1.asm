* IDA019C1 - the routine behind IBM's GENCB, MODCB, SHOWCB and TESTCB.
*
* Our own macros expand in line. Programs that were assembled with
* IBM's find this through CVTCBSP and the fourth word of the AMCBS.
*
* Entry:  At offset 0 to 72, by request and kind of block, with
*         R1 = the list of argument addresses. At 76 to show and at
*         80 to change RECLEN, with R1 = RPL and R0 = the length.
*         R14 = return.
* Exit:   R15 = 0, or 4 with the reason in R0. After TESTCB the
*         condition code is that of the comparison.
         PUNCH ' ALIAS AMCBS'
IDA019C1 CSECT
IDA019C1 AMODE ANY
IDA019C1 RMODE 24
         USING IFGRPL,1
         DC    18X'07000700'       No-operations: the list says which
         J     ANYLIST
         J     SHOWLEN
         ST    0,RPLRLEN
SHOWLEN  L     0,RPLRLEN
         SR    15,15
         BR    14
         DROP  1
ANYLIST  LA    15,SAMBLOCK
         SVC   199
         LTR   0,0                 TESTCB left -1, 0 or 1 here
         BR    14
         ENTRY AMCBS
AMCBS    DC    3A(0),A(IDA019C1)
         IECSAMRQ
         IFGRPL
         END
