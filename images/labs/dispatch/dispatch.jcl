//LABDISP  JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
TWO      CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING TWO,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         LA    R1,TASKA
         IDENTIFY EP=TASKA,ENTRY=(1)
         LA    R1,TASKB
         IDENTIFY EP=TASKB,ENTRY=(1)
* YOUR WORK: DPMOD IS ADDED TO THE PRIORITY OF THE ATTACHING TASK.
         ATTACH EP=TASKA,ECB=ENDA,DPMOD=-1
         ST    R1,TCBA
         ATTACH EP=TASKB,ECB=ENDB,DPMOD=-2
         ST    R1,TCBB
         WAIT  ECB=ENDA
         WAIT  ECB=ENDB
         DETACH TCBA
         DETACH TCBB
         WTO   MF=(E,LINE)
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
*
TASKA    LHI   R2,C'A'
         J     WORK
TASKB    LHI   R2,C'B'
WORK     LARL  R12,TWO
         LA    R3,5
WRITE    L     R4,PLACE
         STC   R2,0(,R4)
         LA    R4,1(,R4)
         ST    R4,PLACE
         BCT   R3,WRITE
         SR    R15,R15
         BR    R14
*
ENDA     DC    F'0'
ENDB     DC    F'0'
TCBA     DS    A
TCBB     DS    A
PLACE    DC    A(LINE+10)
LINE     WTO   'ORDER ..........',MF=L
         END
/*
