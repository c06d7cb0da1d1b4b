//LABLOCK  JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
BANK     CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING BANK,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
PATIENCE EQU   20                  Tenths of a second
         LA    R1,PAYIN
         IDENTIFY EP=PAYIN,ENTRY=(1)
         LA    R1,PAYOUT
         IDENTIFY EP=PAYOUT,ENTRY=(1)
         ATTACH EP=PAYIN,ECB=END1
         ST    R1,TCB1
         ATTACH EP=PAYOUT,ECB=END2
         ST    R1,TCB2
         LHI   R2,PATIENCE
POLL     STIMER WAIT,BINTVL=TENTH
         MVC   BOTH,END1
         NC    BOTH,END2
         TM    BOTH,X'40'          Have both ECBs been posted?
         BO    FINISHED
         BCT   R2,POLL
         WTO   'DEADLOCK'
         ABEND 1
FINISHED DETACH TCB1
         DETACH TCB2
         WTO   'BOTH FINISHED'
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
*
* YOUR WORK: THE TWO SUBTASKS.
PAYIN    LARL  R12,BANK
         LR    R11,R14
         ENQ   (QNAME,SAVINGS,E,8,STEP)
         STIMER WAIT,BINTVL=TENTH
         ENQ   (QNAME,CHECKING,E,8,STEP)
         B     RELEASE
PAYOUT   LARL  R12,BANK
         LR    R11,R14
         ENQ   (QNAME,CHECKING,E,8,STEP)
         STIMER WAIT,BINTVL=TENTH
         ENQ   (QNAME,SAVINGS,E,8,STEP)
RELEASE  DEQ   (QNAME,SAVINGS,8,STEP,QNAME,CHECKING,8,STEP)
         SR    R15,R15
         BR    R11
*
END1     DC    F'0'
END2     DC    F'0'
TCB1     DS    A
TCB2     DS    A
TENTH    DC    F'10'
BOTH     DS    X
QNAME    DC    CL8'BANK'
SAVINGS  DC    CL8'SAVINGS'
CHECKING DC    CL8'CHECKING'
         END
/*
