* The two routines, found through the CVT, with which a program that
* uses EXCP converts between a relative track (TTR) and a disk address
* (MBBCCHHR). They run in the caller's state and mode. As in MVS they
* change R9 to R13, and return R15 = 0, or 4 outside the extents.
IECPCNVT CSECT
IECPCNVT AMODE ANY
         ENTRY IECPRLTV
         USING DEBDASD,R9
*
* IECPCNVT - R0 = TTR0, R1 = DEB, R2 = where to put the MBBCCHHR.
         XC    0(8,R2),0(R2)
         STCM  R0,B'0010',7(R2)    R
         LR    R11,R0
         SRL   R11,16              Tracks still to pass
         LA    R9,32(,R1)
         SR    R12,R12
FINDEXT  CLM   R12,B'0001',DEBNMEXT-DEBBASIC(R1)
         JNL   OUTSIDE
         LLH   R10,DEBNMTRK
         CR    R11,R10
         JL    GOTEXT
         SR    R11,R10
         LA    R9,16(,R9)
         AHI   R12,1
         J     FINDEXT
GOTEXT   STC   R12,0(,R2)          M
         JAS   R15,HEADS
         AH    R11,DEBSTRHH
         SR    R10,R10
         DR    R10,R13
         AH    R11,DEBSTRCC
         STCM  R11,B'0011',3(R2)   CC
         STCM  R10,B'0011',5(R2)   HH
         SR    R15,R15
         BR    R14
OUTSIDE  LA    R15,4
         BR    R14
*
* IECPRLTV - R1 = DEB, R2 = MBBCCHHR. Gives R0 = TTR0.
IECPRLTV CLC   0(1,R2),DEBNMEXT-DEBBASIC(R1)
         JNL   OUTSIDE
         LA    R9,32(,R1)
         LLC   R12,0(,R2)
         SR    R0,R0
PASSEXT  AHI   R12,-1
         JM    INEXTENT
         LLH   R10,DEBNMTRK
         AR    R0,R10
         LA    R9,16(,R9)
         J     PASSEXT
INEXTENT JAS   R15,HEADS
         LLH   R11,3(,R2)
         SH    R11,DEBSTRCC
         MSR   R11,R13
         AH    R11,5(,R2)
         SH    R11,DEBSTRHH
         AR    R0,R11
         SLL   R0,16
         ICM   R0,B'0010',7(R2)
         SR    R15,R15
         BR    R14
*
* HEADS - R13 = tracks to a cylinder on the extent's device. Returns on
* R15.
HEADS    SR    R13,R13
         ICM   R13,B'0111',DEBUCBAD+1
         LH    R13,UCBHEADS-UCBOB(,R13)
         BR    R15
         DROP  R9
         YREGS
         IEZDEB
UCB      DSECT
         IEFUCBOB
         END
