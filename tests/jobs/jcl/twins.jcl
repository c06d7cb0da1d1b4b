//TWINS    JOB
//ONE      EXEC ASMACLG
//C.SYSIN  DD *
         CSECT
         LA    15,1
         BR    14
         END
//L.SYSLMOD DD DSN=&&TWIN(GO),DISP=(NEW,PASS)
//TWO      EXEC ASMACLG
//C.SYSIN  DD *
         CSECT
         LA    15,2
         BR    14
         END
//L.SYSLMOD DD DSN=&&TWIN(GO),DISP=(NEW,PASS)
//THREE    EXEC ASMACLG
//C.SYSIN  DD *
         CSECT
         LA    15,3
         BR    14
         END
//FOUR     EXEC ASMACLG
//C.SYSIN  DD *
         CSECT
         LA    15,4
         BR    14
         END
//AGAIN    EXEC PGM=GO
//STEPLIB  DD DSN=*.TWO.L.SYSLMOD,DISP=(OLD,PASS)
//FIRST    EXEC PGM=*.ONE.L.SYSLMOD
