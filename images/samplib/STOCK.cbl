       IDENTIFICATION DIVISION.
       PROGRAM-ID. STOCK.
      * Reads a file of stock items and prints what each is worth.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT ITEM-FILE   ASSIGN TO ITEMS.
           SELECT REPORT-FILE ASSIGN TO VALUED.
       DATA DIVISION.
       FILE SECTION.
       FD  ITEM-FILE RECORDING MODE F.
       01  ITEM.
           05  ITEM-NAME           PIC X(24).
           05  ITEM-COUNT          PIC 9(5).
           05  FILLER              PIC X.
           05  ITEM-PRICE          PIC 9(4)V99.
           05  FILLER              PIC X(44).
       FD  REPORT-FILE RECORDING MODE F.
       01  REPORT-LINE             PIC X(60).
       WORKING-STORAGE SECTION.
       01  END-OF-FILE-FLAG        PIC X VALUE 'N'.
           88  NO-MORE-ITEMS       VALUE 'Y'.
       01  WORTH                   PIC S9(9)V99 COMP-3.
       01  TOTAL-WORTH             PIC S9(9)V99 COMP-3 VALUE ZERO.
       01  HEADING-LINE.
           05  FILLER              PIC X(24) VALUE 'ITEM'.
           05  FILLER              PIC X(6)  VALUE ' COUNT'.
           05  FILLER              PIC X(11) VALUE '      PRICE'.
           05  FILLER              PIC X(15) VALUE '          WORTH'.
       01  DETAIL-LINE.
           05  SHOWN-NAME          PIC X(24).
           05  SHOWN-COUNT         PIC ZZ,ZZ9.
           05  SHOWN-PRICE         PIC BBBZ,ZZ9.99.
           05  SHOWN-WORTH         PIC $$$$,$$$,$$9.99.
       PROCEDURE DIVISION.
       VALUE-THE-STOCK.
           OPEN INPUT ITEM-FILE OUTPUT REPORT-FILE
           WRITE REPORT-LINE FROM HEADING-LINE
           PERFORM UNTIL NO-MORE-ITEMS
               READ ITEM-FILE
                   AT END     SET NO-MORE-ITEMS TO TRUE
                   NOT AT END PERFORM PRINT-ITEM
               END-READ
           END-PERFORM
           PERFORM PRINT-TOTAL
           CLOSE ITEM-FILE REPORT-FILE
           GOBACK.

       PRINT-ITEM.
           COMPUTE WORTH = ITEM-COUNT * ITEM-PRICE
           ADD WORTH TO TOTAL-WORTH
           MOVE ITEM-NAME  TO SHOWN-NAME
           MOVE ITEM-COUNT TO SHOWN-COUNT
           MOVE ITEM-PRICE TO SHOWN-PRICE
           MOVE WORTH      TO SHOWN-WORTH
           WRITE REPORT-LINE FROM DETAIL-LINE.

       PRINT-TOTAL.
           MOVE 'TOTAL'     TO DETAIL-LINE
           MOVE TOTAL-WORTH TO SHOWN-WORTH
           WRITE REPORT-LINE FROM DETAIL-LINE.
