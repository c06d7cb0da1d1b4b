      * BANKLIST - transaction BLST: browses the accounts, ten to a
      * page. The COMMAREA keeps the key that starts the next page.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. BANKLIST.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY DFHAID.
       COPY BANKSET.
       COPY BANKREC.
       01  NEXT-KEY                    PIC X(4) VALUE LOW-VALUES.
       01  I                           PIC S9(4) COMP.
       01  ROW.
           05  ROW-NUMBER              PIC X(9).
           05  ROW-HOLDER              PIC X(21).
           05  ROW-BALANCE             PIC Z,ZZZ,ZZ9.99.
       LINKAGE SECTION.
       01  DFHCOMMAREA                 PIC X(4).
       PROCEDURE DIVISION.
           IF EIBCALEN > 0 AND EIBAID = DFHPF3
               EXEC CICS XCTL PROGRAM('BANKMENU') END-EXEC
           END-IF
           IF EIBCALEN > 0 AND EIBAID = DFHPF8
               MOVE DFHCOMMAREA TO NEXT-KEY
           END-IF
           MOVE LOW-VALUES TO BANKLSTO
           EXEC CICS HANDLE CONDITION ENDFILE(NO-MORE) NOTFND(NO-MORE)
           END-EXEC
           EXEC CICS STARTBR FILE('ACCOUNTS') RIDFLD(NEXT-KEY) END-EXEC
           PERFORM READ-ACCOUNT
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 10
               MOVE ACCOUNT-NUMBER TO ROW-NUMBER
               MOVE ACCOUNT-HOLDER TO ROW-HOLDER
               MOVE ACCOUNT-BALANCE TO ROW-BALANCE
               MOVE ROW TO ROWO (I)
               PERFORM READ-ACCOUNT
           END-PERFORM
           EXEC CICS ENDBR FILE('ACCOUNTS') END-EXEC
           GO TO SHOW-PAGE.

       NO-MORE.
           MOVE LOW-VALUES TO NEXT-KEY.

       SHOW-PAGE.
           EXEC CICS SEND MAP('BANKLST') MAPSET('BANKSET') ERASE
           END-EXEC
           EXEC CICS RETURN TRANSID('BLST') COMMAREA(NEXT-KEY)
           END-EXEC.

       READ-ACCOUNT.
           EXEC CICS READNEXT FILE('ACCOUNTS') INTO(ACCOUNT)
                RIDFLD(NEXT-KEY)
           END-EXEC.
