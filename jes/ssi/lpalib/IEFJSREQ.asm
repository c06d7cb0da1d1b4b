* IEFJSREQ - the router of the subsystem interface, which JESSSREQ
* points to.
* Entry:  R1 = a word that points to the SSOB, R14 = return.
* Exit:   R15 = whether a subsystem had the request.
IEFJSREQ CSECT
IEFJSREQ AMODE ANY
IEFJSREQ RMODE 24
         SVC   193                 The subsystem interface
         BR    14
         END
