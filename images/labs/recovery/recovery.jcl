//LABRECOV JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
RISKY    CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING RISKY,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         ESTAE RECOVER
         SR    R2,R2
         LA    R3,1
         DR    R2,R2
         WTO   'NOT REACHED'
RESUME   ESTAE 0
         WTO   'CARRIED ON'
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
*
* Entered with R1 = the SDWA, R14 = return and R15 = RECOVER.
RECOVER  LARL  R12,RISKY
         LR    R10,R1
         LR    R11,R14
         WTO   'RECOVERY ROUTINE ENTERED'
* YOUR WORK: RC=0 PERCOLATES. SEE RETADDR=, RETREGS= AND FRESDWA=.
         SETRP WKAREA=(R10),RC=0
         BR    R11
         LTORG
         IHASDWA
         END
/*
