//BLOCKS   JOB (ACCT),'BLOCK ROUTINE',CLASS=A,MSGCLASS=H
//* GENCB, MODCB, SHOWCB and TESTCB as programs that were assembled
//* with IBM's macros call them: through the CVT, with a list of
//* arguments. The return code is the number of the check that failed.
//RUN      EXEC ASMACLG
//C.SYSIN  DD *
         MACRO
         ASK   &HEADER,&ARGUMENT,&RC=0,&ENTRY=0
         LA    9,1(,9)
         CNOP  0,4
         BAL   1,*+12
         DC    A(&HEADER),A(&ARGUMENT+X'80000000')
         L     15,16
         L     15,256(,15)
         L     15,12(,15)
         BAL   14,&ENTRY.(,15)
         IPM   8
         CHI   15,&RC
         BNE   DONE
         SPM   8
         MEND
BLOCKS   CSECT
         STM   14,12,12(13)
         LR    12,15
         USING BLOCKS,12
         LR    11,13
         LA    13,SAVEAREA
         SR    9,9
         ASK   GENACB,DDNAME,ENTRY=8
         ASK   MODACB,OUTPUT
         ASK   SHOWACB,LRECL,RC=4  NOT YET OPEN
         OPEN  FILE
         ASK   TESTACB,ISOPEN
         BNE   DONE
         ASK   TESTACB,KSDS
         BNE   DONE
         ASK   MODACB,OUTPUT,RC=4  OPEN, SO IT CANNOT CHANGE
         ASK   SHOWACB,LRECL
         CLC   SHOWN,=F'40'
         BNE   DONE
         PUT   RPL=REQUEST
         PUT   RPL=REQUEST
         ASK   TESTRPL,DUPKEY
         BNE   DONE
         ASK   TESTRPL,SKIP
         BE    DONE
         ASK   MODRPL,SKIP
         ASK   TESTRPL,SKIP
         BNE   DONE
         LA    9,1(,9)
         LA    1,REQUEST
         L     15,16
         L     15,256(,15)
         L     15,12(,15)
         BAL   14,76(,15)          THE SHORT WAY TO RECLEN
         CHI   0,40
         BNE   DONE
         CLOSE FILE
         SR    9,9
DONE     LR    15,9
         LR    13,11
         RETURN (14,12),RC=(15)
SAVEAREA DS    18F
FILE     DS    19F
SHOWN    DS    F
GENACB   DC    X'A001',H'1',A(FILE),H'76,0'
MODACB   DC    X'A002',H'0',A(FILE)
SHOWACB  DC    X'A003',H'0',A(FILE,SHOWN),H'4,0'
TESTACB  DC    X'A004',H'0',A(FILE,0,0)
MODRPL   DC    X'C002',H'0',A(REQUEST)
TESTRPL  DC    X'C004',H'0',A(REQUEST,0,0)
DDNAME   DC    H'9,0',CL8'KSDS'
OUTPUT   DC    H'18,0',X'91000000'  MACRF=(KEY,SEQ,OUT)
LRECL    DC    H'17,0'
ISOPEN   DC    H'29,0',X'80000000'
KSDS     DC    H'1,0',X'80000000'
DUPKEY   DC    H'56,0',F'8'
SKIP     DC    H'52,2',X'04000000',2F'0'  OPTCD=SKP
REQUEST  RPL   ACB=FILE,AREA=RECORD,RECLEN=40
RECORD   DC    CL40'0010 TEN'
         END
/*
//G.KSDS   DD DSN=IBMUSER.BLOCKS.KSDS,DISP=(NEW,DELETE),RECORG=KS,
//            LRECL=40,KEYLEN=4,KEYOFF=0,SPACE=(TRK,1)
