      * BANKXFER - moves money from the first account to the second.
      * Both changes are in one unit of work: all happens, or nothing.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. BANKXFER.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY BANKREC.
       01  SIDE                        PIC 9.
       01  RESPONSE                    PIC S9(8) COMP.
       LINKAGE SECTION.
       01  DFHCOMMAREA.
       COPY BANKAREA.
       PROCEDURE DIVISION.
           MOVE SPACES TO XFER-PROBLEM
      * Every task locks the lower number first, so none can deadlock.
           MOVE 1 TO SIDE
           IF XFER-NUMBER (2) < XFER-NUMBER (1) MOVE 2 TO SIDE END-IF
           PERFORM POST-SIDE
           COMPUTE SIDE = 3 - SIDE
           PERFORM POST-SIDE
           EXEC CICS RETURN END-EXEC.

       POST-SIDE.
           EXEC CICS READ FILE('ACCOUNTS') INTO(ACCOUNT) UPDATE
                RIDFLD(XFER-NUMBER (SIDE)) RESP(RESPONSE)
           END-EXEC
           EVALUATE TRUE
               WHEN RESPONSE = DFHRESP(NOTFND)
                   MOVE 'There is no such account.' TO XFER-PROBLEM
               WHEN RESPONSE NOT = DFHRESP(NORMAL)
                   MOVE 'The bank is closed.' TO XFER-PROBLEM
               WHEN SIDE = 2
                   ADD XFER-AMOUNT TO ACCOUNT-BALANCE
               WHEN XFER-AMOUNT > ACCOUNT-BALANCE
                   MOVE 'The balance is too low.' TO XFER-PROBLEM
               WHEN OTHER
                   SUBTRACT XFER-AMOUNT FROM ACCOUNT-BALANCE
           END-EVALUATE
           IF XFER-PROBLEM NOT = SPACES
               EXEC CICS SYNCPOINT ROLLBACK END-EXEC
               EXEC CICS RETURN END-EXEC
           END-IF
           EXEC CICS REWRITE FILE('ACCOUNTS') FROM(ACCOUNT) END-EXEC
           MOVE ACCOUNT TO XFER-SIDE (SIDE).
