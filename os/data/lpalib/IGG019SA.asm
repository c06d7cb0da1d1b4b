* IGG019SA - the routines that GET, PUT, READ, WRITE and CHECK call.
*
* OPEN puts the address of the right one in the DCB. They run as part
* of the calling program, in its key and its addressing mode. GET and
* PUT deal with a record by themselves while it is within the current
* buffer; only at the end of a block do they call the supervisor, which
* builds the channel programs.
*
* Entry:  R1 = DCB (DECB for READ, WRITE and CHECK), R0 = record area,
*         R13 = save area, R14 = return.
* Exit:   R2 to R13 are unchanged. GET and locate-mode PUT return the
*         record's address in R1.
*
* On input, DCBRECAD is the record last given out and DCBLRECL is its
* length, so their sum is the next one. On output, DCBRECAD is where
* the next record goes. DCBEOBAD is the end of the block or buffer.
         PUNCH ' ALIAS IECGETLF,IECGETMF,IECGETLV,IECGETMV,IECGETS'
         PUNCH ' ALIAS IECPUTLF,IECPUTMF,IECPUTLV,IECPUTMV,IECPUTS'
         PUNCH ' ALIAS IECRDWR,IECCHECK,IECNOTE'
IGG019SA CSECT
IGG019SA AMODE ANY
IGG019SA RMODE 24
         ENTRY IECGETLF,IECGETMF,IECGETLV,IECGETMV,IECGETS
         ENTRY IECPUTLF,IECPUTMF,IECPUTLV,IECPUTMV,IECPUTS
         ENTRY IECRDWR,IECCHECK,IECNOTE
R0       EQU   0
R1       EQU   1
R2       EQU   2
R12      EQU   12
R13      EQU   13
R14      EQU   14
R15      EQU   15
SAVE14   EQU   12                  Offsets in the caller's save area
SAVE0    EQU   20
SAVE1    EQU   24
RDWLEN   EQU   4                   A record descriptor word
         USING IHADCB,R1
*
* Each GET and PUT routine starts with three branches: for the macro
* itself, for PUTX, and for RELSE or TRUNC.
*
* GET, locate mode, fixed or undefined length.
IECGETLF J     GETLF
         J     UPDATE
         J     ENDBLOCK
GETLF    LLH   R15,DCBLRECL
         AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JNL   GETBLOCK
         ST    R15,DCBRECAD
         LR    R1,R15
         BR    R14
*
* GET, locate mode, variable length.
IECGETLV J     GETLV
         J     UPDATE
         J     ENDBLOCK
GETLV    LLH   R15,DCBLRECL
         AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JNL   GETBLOCK
         ST    R15,DCBRECAD
         MVC   DCBLRECL,0(R15)     Checked when the block was read
         LR    R1,R15
         BR    R14
*
* GET, move mode, variable length.
IECGETMV J     GETMV
         J     UPDATE
         J     ENDBLOCK
GETMV    LLH   R15,DCBLRECL
         AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JNL   GETBLOCK
         MVC   DCBLRECL,0(R15)
         J     MOVEOUT
*
* GET, move mode, fixed or undefined length.
IECGETMF J     GETMF
         J     UPDATE
         J     ENDBLOCK
GETMF    LLH   R15,DCBLRECL
         AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JNL   GETBLOCK
MOVEOUT  ST    R15,DCBRECAD
         STM   R14,R1,SAVE14(R13)
         LR    R14,R15
         LLH   R15,DCBLRECL
         LR    R1,R15
         MVCL  R0,R14
         L     R14,SAVE14(,R13)
         L     R1,SAVE0(,R13)
         BR    R14
*
* GET in data mode, which the supervisor does record by record.
IECGETS  J     GETBLOCK
         J     UPDATE
         J     ENDBLOCK
*
* PUTX to a DCB open for UPDAT. The block is written back later.
UPDATE   OI    DCBQSLM,DCBUPDT
         BR    R14
*
* PUT, locate mode, fixed length.
IECPUTLF J     PUTLF
         J     PUTX
         J     ENDBLOCK
PUTLF    LLH   R15,DCBLRECL
         AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JH    PUTBLOCK
         L     R0,DCBRECAD
         ST    R15,DCBRECAD
         LR    R1,R0
         BR    R14
*
* PUT, locate mode, variable length. Here DCBRECAD is the record last
* given out, whose length only now is known. In an empty block it is
* the block descriptor word, which says 4.
IECPUTLV J     PUTLV
         J     PUTX
         J     ENDBLOCK
PUTLV    L     R15,DCBRECAD
         LLH   R0,0(,R15)
         CHI   R0,RDWLEN
         JL    PUTBLOCK
         ALR   R15,R0
         LLH   R0,DCBLRECL         There must be room for the longest
         ALR   R0,R15
         CL    R0,DCBEOBAD
         JH    PUTBLOCK
         ST    R15,DCBRECAD
         LR    R1,R15
         XC    0(RDWLEN,R1),0(R1)
         BR    R14
*
* PUT, move mode, variable length.
IECPUTMV J     PUTMV
         J     PUTX
         J     ENDBLOCK
PUTMV    LR    R15,R0
         CLC   0(2,R15),DCBLRECL
         JH    PUTBLOCK
         LLH   R15,0(,R15)
         CHI   R15,RDWLEN
         JNL   MOVEIN
         J     PUTBLOCK
*
* PUT, move mode, fixed length.
IECPUTMF J     PUTMF
         J     PUTX
         J     ENDBLOCK
PUTMF    LLH   R15,DCBLRECL
MOVEIN   AL    R15,DCBRECAD
         CL    R15,DCBEOBAD
         JH    PUTBLOCK
         STM   R14,R1,SAVE14(R13)
         L     R14,DCBRECAD
         ST    R15,DCBRECAD
         SLR   R15,R14
         LR    R1,R15
         MVCL  R14,R0
         LM    R14,R1,SAVE14(R13)
         BR    R14
*
* PUT of what the supervisor takes record by record: SYSOUT, spanned
* records, and records that are a block each.
IECPUTS  J     PUTBLOCK
         J     PUTX
         J     ENDBLOCK
         DROP  R1
*
* CHECK. READ and WRITE return only when the block has moved, so there
* is nothing to wait for.
         USING DECB,R1
IECCHECK CLI   DECSDECB,ECBNORM
         BER   R14
         LA    R15,SAMCHECK
         J     SERVICE
         DROP  R1
*
IECNOTE  J     NOTE
         J     POINT
         LA    R15,SAMFIND
         J     SERVICE
NOTE     LA    R15,SAMNOTE
         J     SERVICE
POINT    LA    R15,SAMPOINT
         J     SERVICE
IECRDWR  LA    R15,SAMRDWR
         J     SERVICE
ENDBLOCK LA    R15,SAMENDBL
         J     SERVICE
PUTX     LA    R15,SAMPUTX
         J     SERVICE
PUTBLOCK LA    R15,SAMPUT
         J     SERVICE
GETBLOCK LA    R15,SAMGET
*
* SERVICE - call the supervisor for the function in R15. It answers
* with a return code, or with where to go on: the GET or PUT routine
* again, EODAD, or SYNAD. Only SYNAD can come back here.
SERVICE  STM   R14,R12,SAVE14(R13)
         SVC   199
         CHI   R15,SAMCODES
         BLR   R14
         TMLL  R15,SAMSYNAD
         BZR   R15
         AHI   R15,-SAMSYNAD
         BASR  R14,R15
         LM    R14,R12,SAVE14(R13)
         OILL  R15,SAMAGAIN
         J     SERVICE
*
         DCBD  DSORG=PS
         IHADECB
         IHAECB
         IECSAMRQ
         END
