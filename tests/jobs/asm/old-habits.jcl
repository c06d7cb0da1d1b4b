//HABITS   JOB (ACCT),'OLD HABITS',CLASS=A,MSGCLASS=H
//* Two things that programs from MVS 3.8 do: read the record format
//* from the JFCB after OPEN for input, and write one block to a track
//* by POINT, on past the primary space.
//RUN      EXEC ASMFCLG
//ASM.SYSIN DD *
HABITS   CSECT
         STM   14,12,12(13)
         LR    12,15
         USING HABITS,12
         LR    11,13
         LA    13,SAVEAREA
         OPEN  (OUT,OUTPUT,REPORT,OUTPUT)
         POINT OUT,=X'00000100'
         WRITE FIRST,SF,OUT,TRACK0
         CHECK FIRST
         POINT OUT,=X'00010100'
         WRITE SECOND,SF,OUT,TRACK1
         CHECK SECOND
         CLOSE OUT
         OPEN  (IN,INPUT,CARDS,INPUT)
         POINT IN,=X'00010100'
         READ  BACK,SF,IN,LINE
         CHECK BACK
         PUT   REPORT,LINE
         RDJFCB CARDS
         SR    2,2
         TM    JFCB+100,X'80'      JFCRECFM: FIXED?
         BO    DONE
         LA    2,8
DONE     CLOSE (IN,,CARDS,,REPORT)
         LR    15,2
         LR    13,11
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
EXITS    DC    X'87',AL3(JFCB)
JFCB     DS    XL176
TRACK0   DC    CL80'ON TRACK 0'
TRACK1   DC    CL80'ON TRACK 1'
LINE     DS    CL80
OUT      DCB   DDNAME=WORK,DSORG=PS,MACRF=WP,RECFM=F,BLKSIZE=80
IN       DCB   DDNAME=WORK,DSORG=PS,MACRF=RP
CARDS    DCB   DDNAME=CARDS,DSORG=PS,MACRF=GM,EXLST=EXITS
REPORT   DCB   DDNAME=REPORT,DSORG=PS,MACRF=PM,RECFM=F,LRECL=80
         END
/*
//GO.WORK   DD UNIT=SYSDA,SPACE=(TRK,(1,1))
//GO.REPORT DD SYSOUT=*
//GO.CARDS  DD *
A CARD
/*
