//LABS0C7  JOB ,'LAB',CLASS=A,MSGCLASS=H
//RUN      EXEC IGYWCLG,PARM.COBOL=LIST
//COBOL.SYSIN DD *
       IDENTIFICATION DIVISION.
       PROGRAM-ID. TOTALS.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT SALES ASSIGN TO SALES.
       DATA DIVISION.
       FILE SECTION.
       FD  SALES RECORDING MODE F.
       01  SALE.
           05  SELLER              PIC X(10).
           05  AMOUNT              PIC S9(3)V99.
           05  FILLER              PIC X(65).
       WORKING-STORAGE SECTION.
       01  TOTAL                   PIC S9(7)V99 COMP-3 VALUE 0.
       01  SHOWN                   PIC Z(6)9.99.
       01  END-FLAG                PIC X VALUE 'N'.
           88  NO-MORE                   VALUE 'Y'.
       PROCEDURE DIVISION.
       MAIN-LINE.
           OPEN INPUT SALES
           PERFORM UNTIL NO-MORE
               READ SALES
                   AT END SET NO-MORE TO TRUE
                   NOT AT END PERFORM ADD-SALE
               END-READ
           END-PERFORM
           CLOSE SALES
           MOVE TOTAL TO SHOWN
           DISPLAY 'TOTAL ' SHOWN
           STOP RUN.
      * YOUR WORK.
       ADD-SALE.
           ADD AMOUNT TO TOTAL.
/*
//GO.SYSUDUMP DD SYSOUT=*
//GO.SALES DD *
ADAMS     12050
BAKER     00995
CLARK     475
DAVIS     30000
EVANS     1O000
/*
