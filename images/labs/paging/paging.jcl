//LABPAGE  JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
PAGES    CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING PAGES,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
PAGES    AMODE 31
COUNTERS EQU   1000
* YOUR WORK: THE DISTANCE FROM ONE COUNTER TO THE NEXT.
STRIDE   EQU   4096
         USING PSA,0
         USING ASCB,R10
         L     R10,PSAAOLD
         LH    R9,ASCBFMCT         Frames before
         GETMAIN RU,LV=4*1024*1024,LOC=ANY
         LR    R8,R1
         LR    R2,R8
         LHI   R3,COUNTERS
FILL     ST    R3,0(,R2)
         AHI   R2,STRIDE
         BCT   R3,FILL
         LR    R2,R8
         LHI   R3,COUNTERS
         SR    R4,R4
ADDUP    A     R4,0(,R2)
         AHI   R2,STRIDE
         BCT   R3,ADDUP
         LH    R5,ASCBFMCT
         SR    R5,R9
         CVD   R4,PACKED
         UNPK  LINE+10(8),PACKED
         OI    LINE+17,X'F0'
         CVD   R5,PACKED
         UNPK  LINE+26(5),PACKED
         OI    LINE+30,X'F0'
         WTO   MF=(E,LINE)
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
PACKED   DS    D
LINE     WTO   'TOTAL NNNNNNNN FRAMES NNNNN',MF=L
         LTORG
         IHAPSA
         IHAASCB
         END
/*
