//LABDAT   JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
DAT      CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING DAT,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         LA    R6,SAMPLES
         LA    R7,3
NEXT     L     R2,0(,R6)
         BAS   R14,SPLIT
         STM   R2,R5,WORDS
         LA    R8,WORDS
         LA    R9,LINE+4
         LA    R10,4
TOHEX    UNPK  0(9,R9),0(5,R8)
         TR    0(8,R9),DIGITS-X'F0'
         MVI   8(R9),C' '
         LA    R8,4(,R8)
         LA    R9,9(,R9)
         BCT   R10,TOHEX
         WTO   MF=(E,LINE)
         LA    R6,4(,R6)
         BCT   R7,NEXT
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
*
* YOUR WORK: USE SHIFTS, AND N TO KEEP ONLY SOME BITS.
SPLIT    SR    R3,R3
         SR    R4,R4
         SR    R5,R5
         BR    R14
*
SAMPLES  DC    X'00006F60',X'12345678',X'FFFFE001'
WORDS    DS    5F
LINE     WTO   'ADDRESS  SEGMENT  PAGE     BYTE     ',MF=L
DIGITS   DC    C'0123456789ABCDEF'
         LTORG
         END
/*
