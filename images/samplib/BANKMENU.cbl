      * BANKMENU - transaction BANK: asks for a transfer. It is pseudo-
      * conversational: each key starts a new task.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. BANKMENU.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY DFHAID.
       COPY DFHBMSCA.
       COPY BANKSET.
       01  TRANSFER.
       COPY BANKAREA.
       01  STATE                       PIC X VALUE 'M'.
       PROCEDURE DIVISION.
           MOVE LOW-VALUES TO BANKMAPO
           EVALUATE TRUE
               WHEN EIBCALEN = 0 OR EIBAID = DFHCLEAR OR DFHPA2
                   EXEC CICS SEND MAP('BANKMAP') MAPSET('BANKSET')
                        MAPONLY ERASE
                   END-EXEC
               WHEN EIBAID = DFHPF3
                   EXEC CICS SEND CONTROL ERASE FREEKB END-EXEC
                   EXEC CICS RETURN END-EXEC
               WHEN EIBAID = DFHPF4
                   EXEC CICS XCTL PROGRAM('BANKLIST') END-EXEC
               WHEN OTHER
                   PERFORM MAKE-TRANSFER
           END-EVALUATE
           EXEC CICS RETURN TRANSID('BANK') COMMAREA(STATE) END-EXEC.

       MAKE-TRANSFER.
           EXEC CICS RECEIVE MAP('BANKMAP') MAPSET('BANKSET') NOHANDLE
           END-EXEC
           IF FUNCTION TEST-NUMVAL (AMOUNTI) NOT = 0
                   OR FUNCTION NUMVAL (AMOUNTI) <= 0 OR > 9999999
               MOVE 'Give an amount, such as 12.50.' TO XFER-PROBLEM
           ELSE
               COMPUTE XFER-AMOUNT = FUNCTION NUMVAL (AMOUNTI)
               MOVE PAYERI TO XFER-NUMBER (1)
               MOVE PAYEEI TO XFER-NUMBER (2)
               EXEC CICS LINK PROGRAM('BANKXFER') COMMAREA(TRANSFER)
               END-EXEC
           END-IF
           IF XFER-PROBLEM = SPACES
               MOVE XFER-HOLDER (1) TO PAYERNO
               MOVE XFER-BALANCE (1) TO PAYERBO
               MOVE XFER-HOLDER (2) TO PAYEENO
               MOVE XFER-BALANCE (2) TO PAYEEBO
               MOVE LOW-VALUES TO AMOUNTO
               MOVE 'The money has been moved.' TO MESSAGEO
           ELSE
               MOVE XFER-PROBLEM TO MESSAGEO
               MOVE DFHRED TO MESSAGEC
           END-IF
           EXEC CICS SEND MAP('BANKMAP') MAPSET('BANKSET') ERASE
           END-EXEC.
