//DIALECT  JOB
//* EXIT PERFORM, EXIT PARAGRAPH and EXIT SECTION; INITIALIZE TO
//* VALUE; SET TO FALSE; types, constants and the SORT of a table.
//RUN      EXEC IGYWCLG
//COBOL.SYSIN DD *
       IDENTIFICATION DIVISION.
       PROGRAM-ID. MODERN.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       01  SEATS CONSTANT AS 4.
       01  PLAYER-T TYPEDEF.
           05  TAG                 PIC X VALUE '?'.
           05  FILLER              PIC X VALUE '='.
           05  SCORE               PIC 9 VALUE 5.
       01  GAME.
           05  PLAYER TYPE PLAYER-T OCCURS SEATS.
       01  I                       PIC 9.
       01  STATE                   PIC X.
           88  BUSY VALUE 'B' WHEN SET TO FALSE 'I'.
       PROCEDURE DIVISION.
       MAIN SECTION.
           PERFORM VARYING I FROM 1 BY 1 UNTIL I > 8
               IF I = 2 EXIT PERFORM CYCLE END-IF
               IF I = 4 EXIT PERFORM END-IF
               DISPLAY 'TURN ' I
           END-PERFORM
           MOVE 'A=3B=9C=3D=1' TO GAME
           SORT PLAYER DESCENDING SCORE
           DISPLAY GAME
           INITIALIZE PLAYER (1)
           INITIALIZE PLAYER (2) ALL TO VALUE
           INITIALIZE PLAYER (3) WITH FILLER
           INITIALIZE PLAYER (4) REPLACING NUMERIC BY 7
           DISPLAY GAME
           SET BUSY TO FALSE
           DISPLAY STATE
           PERFORM LEAVING
           STOP RUN.
       LEAVING SECTION.
       FIRST-PART.
           IF NOT BUSY EXIT PARAGRAPH END-IF
           DISPLAY 'NOT HERE'.
       SECOND-PART.
           DISPLAY 'SECOND'
           EXIT SECTION.
       THIRD-PART.
           DISPLAY 'NOR HERE'.
/*
//GO.SYSOUT DD SYSOUT=*
