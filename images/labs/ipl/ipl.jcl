//LABIPL   JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
SPACES   CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING SPACES,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         USING PSA,0
         USING CVT,R2
         USING ASVT,R3
         USING ASCB,R4
* YOUR WORK: FIND THE CVT, AND THEN THE ASVT.
         SR    R3,R3
         LTR   R3,R3
         BZ    DONE
         L     R5,ASVTMAXU
         LA    R6,ASVTENTY
NEXT     ICM   R4,B'1111',0(R6)    A free entry is negative
         BNP   SKIP
         ICM   R1,B'1111',ASCBJBNI A batch job's name,
         BNZ   NAMED
         L     R1,ASCBJBNS         or else a started task's
NAMED    MVC   LINE+14(8),0(R1)
         LH    R0,ASCBASID
         CVD   R0,PACKED
         UNPK  LINE+9(4),PACKED
         OI    LINE+12,X'F0'
         WTO   MF=(E,LINE)
SKIP     LA    R6,4(,R6)
         BCT   R5,NEXT
DONE     L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
PACKED   DS    D
LINE     WTO   'ASID NNNN JOBNAME ',MF=L
         LTORG
         IHAPSA
         CVT   DSECT=YES
         IHAASVT
         IHAASCB
         END
/*
