//GREET    JOB (SAMPLE),'RUN A MODULE',CLASS=A,MSGCLASS=H,
//             NOTIFY=&SYSUID
//* Runs a program that is already compiled and linked.
//* Its source is member GREET of the CBL library.
//RUN      EXEC PGM=GREET
//STEPLIB  DD DSN=&SYSUID..LOAD,DISP=SHR
//SYSOUT   DD SYSOUT=*
//SYSIN    DD *
STUDENT
/*
