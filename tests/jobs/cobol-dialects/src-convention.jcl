//DIALECT  JOB
//* With SRC=, the procedures use the user's own CBL and LOAD libraries.
//BUILD    EXEC IGYWCL,SRC=INTEREST
//RUN      EXEC PGM=INTEREST
//STEPLIB  DD DSN=&SYSUID..LOAD,DISP=SHR
//SYSOUT   DD SYSOUT=*
