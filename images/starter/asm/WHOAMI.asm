* WHOAMI - tell the job log which job this is.
* It follows the chain that every MVS program can: the PSA at address
* 0 points to the running task's TCB, and the TCB to the step's TIOT.
WHOAMI   CSECT
         YREGS
         SAVE  (14,12)
         LR    R12,R15             We are entered at the address in R15
         USING WHOAMI,R12
         USING PSA,0
         L     R2,PSATOLD          The task that is running: ours
         USING TCB,R2
         L     R3,TCBTIO           The TIOT starts with the job's name
         DROP  R2
         MVC   MESSAGE+4+12(8),0(R3)  After the header and 12 letters
         WTO   MF=(E,MESSAGE)
         RETURN (14,12),RC=0
         DROP  R12
MESSAGE  WTO   'THIS IS JOB ????????',ROUTCDE=11,MF=L
         IHAPSA
         IKJTCB
         END   WHOAMI
