//BAKR     JOB
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
MAIN     CSECT
         ASMDREG
         BAKR  R14,0
         LR    R12,R15
         USING MAIN,R12
         LA    R1,10
         LA    R15,SUM
         BAKR  0,R15
         CHI   R15,55
         JNE   WRONG
         WTO   'RECURSION GAVE 55'
         IDENTIFY EP=SUBTASK,ENTRY=SUBTASK
         ATTACH EP=SUBTASK,ECB=DONE
         ST    R1,CHILD
         WAIT  ECB=STARTED
         LA    R2,7
         LA    R3,9
         MSTA  R2
         LA    R6,3
         ESTA  R4,R6
         CHI   R5,9
         JNE   WRONG
         EREG  R15,R15
         CR    R15,R12
         JNE   WRONG
         POST  GOON
         WAIT  ECB=DONE
         DETACH CHILD
         ESTAE RECOVER
         LA    R15,ENDLESS
ENDLESS  BAKR  0,R15
RETRY    BASR  R12,0
         AHI   R12,MAIN-*
         ESTAE 0
         WTO   'BACK FROM A FULL STACK'
         LA    R15,4
         PR
WRONG    ABEND 1
SUM      LTR   R2,R1
         JZ    BOTTOM
         BCTR  R1,0
         LA    R15,SUM
         BAKR  0,R15
         AR    R15,R2
         PR
BOTTOM   SR    R15,R15
         PR
SUBTASK  BAKR  R14,0
         LARL  R12,MAIN
         POST  STARTED
         WAIT  ECB=GOON
         WTO   'SUBTASK ENDS'
         SR    R15,R15
         PR
RECOVER  LARL  R12,MAIN
         SETRP RC=4,RETADDR=RETRY,FRESDWA=YES
         BR    R14
DONE     DC    F'0'
STARTED  DC    F'0'
GOON     DC    F'0'
CHILD    DC    A(0)
         LTORG
         IHASDWA
         END
