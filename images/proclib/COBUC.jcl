//COBUC    PROC SOUT='*'
//* Compile a COBOL program, as on MVS 3.8.
//* The source is COB.SYSIN.
//COB      EXEC PGM=IKFCBL00
//SYSPRINT DD SYSOUT=&SOUT
//SYSPUNCH DD DUMMY
