//SORT     PROC
//* Sort, merge or copy. Add SORTIN, SORTOUT and SYSIN.
//SORT     EXEC PGM=ICEMAN
//SYSOUT   DD SYSOUT=*
