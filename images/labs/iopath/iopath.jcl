//LABIO    JOB ,'LAB',CLASS=A,MSGCLASS=H
//MAKE     EXEC PGM=IEBGENER
//SYSPRINT DD SYSOUT=*
//SYSIN    DD DUMMY
//SYSUT2   DD DSN=&&BLOCKS,DISP=(NEW,PASS),UNIT=SYSDA,SPACE=(TRK,1),
//            DCB=(RECFM=F,LRECL=80,BLKSIZE=80)
//SYSUT1   DD *
THE FIRST BLOCK
THE SECOND BLOCK
THE THIRD BLOCK
THE FOURTH BLOCK
/*
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         YREGS
READER   CSECT
         SAVE  (14,12)
         LR    R12,R15
         USING READER,R12
         ST    R13,SAVEAREA+4
         LA    R13,SAVEAREA
         OPEN  (DISK,(INPUT))
         SR    R2,R2
         ICM   R2,B'0111',DISK+45  The DEB
         MVC   SEEK+3(4),38(R2)    CCHH of its first extent
         MVI   SEEK+7,3            Record 3
         EXCP  IOB
         WAIT  ECB=ECB
         WTO   MF=(E,LINE)
         CLOSE (DISK)
         L     R13,SAVEAREA+4
         RETURN (14,12),RC=0
SAVEAREA DS    18F
*
* YOUR WORK: CCW COMMAND,ADDRESS,FLAGS,COUNT
PROGRAM  DS    0D
         CCW   X'06',LINE+9,X'20',20
*
ECB      DC    F'0'
IOB      DC    X'42000000'         Command chaining
         DC    A(ECB),XL8'00'
         DC    A(PROGRAM),A(DISK),XL8'00'
SEEK     DC    XL8'00'             MBBCCHHR
DISK     DCB   DDNAME=DISK,DSORG=PS,MACRF=E,DEVD=DA
LINE     WTO   'READ ....................',MF=L
         END
/*
//G.DISK   DD DSN=&&BLOCKS,DISP=(OLD,DELETE)
