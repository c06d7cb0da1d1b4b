       IDENTIFICATION DIVISION.
       PROGRAM-ID. INTEREST.
      * Shows a deposit growing at compound interest.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  BALANCE                 PIC S9(7)V99 COMP-3 VALUE 1000.
       01  RATE                    PIC V999     COMP-3 VALUE .045.
       01  YEAR                    PIC 99.
       01  SHOWN-BALANCE           PIC $$$,$$9.99.
       PROCEDURE DIVISION.
           PERFORM VARYING YEAR FROM 1 BY 1 UNTIL YEAR > 10
               COMPUTE BALANCE ROUNDED = BALANCE * (1 + RATE)
               MOVE BALANCE TO SHOWN-BALANCE
               DISPLAY 'YEAR ' YEAR ' ' SHOWN-BALANCE
           END-PERFORM
           GOBACK.
