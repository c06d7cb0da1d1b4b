//IGYWC    PROC SRC=' ',LNGPRFX=IGY630,LIBPRFX=CEE,SYSLBLK=3200
//* Compile a COBOL program.
//* Source is COBOL.SYSIN, unless SRC=name asks for userid.CBL(name).
//* Without SRC=, the blank in its default makes comments of the rest
//* of each SET IGYIF. IBM's library prefixes are not needed.
//         SET IGYPRFX=(&LNGPRFX,&LIBPRFX,&SYSLBLK),IGYSRC=NULLFILE
//         SET IGYIF=X&SRC,IGYSRC=&SYSUID..CBL(&SRC)
//COBOL    EXEC PGM=IGYCRCTL,REGION=0M
//SYSIN    DD DSN=&IGYSRC,DISP=SHR
//SYSPRINT DD SYSOUT=*
//SYSLIN   DD DSN=&&LOADSET,DISP=(MOD,PASS),UNIT=SYSALLDA,
//            SPACE=(CYL,(1,5))
