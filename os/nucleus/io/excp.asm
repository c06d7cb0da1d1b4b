* IGC000 - EXCP: run a program's own channel program.
*
* The program names the IOB, which names the DCB, which names the DEB.
* Only the DEB is in protected storage, and it alone says which device
* and which tracks the program may use. The channel knows nothing of
* virtual storage, so it is given a copy of the CCWs in which each data
* address is a list of real addresses (IDAWs), and those pages are
* fixed until the I/O ends.
*
* R2 = IOB, R7 = ASCB, R9 = the caller's key, R11 = RQE, R12 = base.
IGC000   CSECT
IGC000   AMODE 31
         ENTRY IGC195
         USING PSA,0
         USING IOBSTDRD,R2
         USING TCB,R4
         USING RBBASIC,R5
         USING ASCB,R7
         USING RQE,R11
         USING IGC000,R12
MAXIO    EQU   64                  Requests at once in an address space
         LARL  R12,IGC000
         JAS   R13,CHECKIOB
         MVC   PSAFRR,=A(BADDCB)
         SR    R10,R10
         ICM   R10,B'0111',IOBDCBPB
         SR    R8,R8
         ICM   R8,B'0111',DCBDEBA-IHADCB(R10)
* A true DEB is on the chain of some task of this address space.
         USING DEBBASIC,R6
         L     R3,ASCBASXB
         L     R3,ASXBFTCB-ASXB(,R3)
TRYTASK  L     R6,TCBDEB-TCB(,R3)
TRYDEB   NILH  R6,X'00FF'
         LTR   R6,R6
         JZ    NEXTTASK
         CR    R6,R8
         JE    GOTDEB
         L     R6,DEBDEBAD
         J     TRYDEB
NEXTTASK ICM   R3,B'1111',TCBTCB-TCB(R3)
         JNZ   TRYTASK
         J     BADDEB
GOTDEB   CLM   R10,B'0111',DEBDCBAD+1
         JNE   BADDCB
         LA    R8,DEBBASIC+32      The first extent
         USING DEBDASD,R8
         SR    R3,R3
         ICM   R3,B'0111',DEBUCBAD+1
         JZ    NODEVICE
         USING UCBOB,R3
         CLI   UCBDVCLS,UCB3DACC
         JE    DISK
         JAS   R13,GETRQE
         CLI   UCBDVCLS,UCB3TAPE
         JNE   TRANSLAT
         ST    R10,RQEDCB
         J     TRANSLAT
*
* On a disk, two CCWs of ours come first. Define Extent has the device
* refuse every track outside the extent, and all writing if the data
* set is open for input. Seek goes to the track that the IOB names.
DISK     CLC   IOBM,DEBNMEXT
         JNL   BADDEB
         LLC   R1,IOBM
         SLL   R1,4
         AR    R8,R1
         ICM   R3,B'0111',DEBUCBAD+1
         JAS   R13,GETRQE
         CLC   IOBCC(4),DEBSTRCC
         JL    OUTSIDE
         CLC   IOBCC(4),DEBENDCC
         JH    OUTSIDE
         MVI   RQEEXTNT+1,X'C0'
         MVC   RQEEXTNT+8(8),DEBSTRCC
         TM    DEBOPATB,X'0F'
         JNZ   WRITABLE
         MVI   RQEEXTNT,X'40'      Inhibit all writes
WRITABLE MVC   RQESEEK+2(4),IOBCC
         DROP  R3,R6,R8
         MVC   RQEDXCW(4),=X'63400010'
         LRA   R1,RQEEXTNT
         ST    R1,RQEDXCW+4
         MVC   RQESKCW(4),=X'07400006'
         LRA   R1,RQESEEK
         ST    R1,RQESKCW+4
         LRA   R1,RQEDXCW
         ST    R1,RQEORB+8
*
* Copy the CCWs a run at a time. A run ends where the channel could not
* go on to the next CCW. R1 = their CCW, R3 = ours, R6 = its entry in
* RQEVCCWS, R10 = nonzero after a search, which can skip a CCW.
TRANSLAT MVC   PSAFRR,=A(BADCCW)
         SR    R1,R1
         ICM   R1,B'0111',IOBSTRTB
         LA    R3,RQECCWS
         LA    R6,RQEVCCWS
NEXTRUN  SR    R10,R10
NEXTCCW  LA    R0,RQEVCCWS-8       The last place is for a stopper
         CR    R3,R0
         JNL   BADCCW
         TMLL  R1,7
         JNZ   BADCCW
         ST    R1,0(,R6)
         SPKA  0(R9)
         L     R0,0(,R1)
         L     R15,4(,R1)
         SPKA  0
         ST    R0,0(,R3)
         TM    RQEFLAGS,RQEFMT1
         JO    FORMAT1
         STCM  R15,B'1011',1(R3)   Flags and count
         LR    R15,R0
         NILH  R15,X'00FF'
FORMAT1  NILH  R15,X'7FFF'         R15 = the data address
         LR    R8,R10              Was the one before a search?
         SR    R10,R10
         LLC   R0,0(,R3)
         NILL  R0,X'0F'
         CHI   R0,X'08'
         JNE   NOTTIC
         MVC   0(4,R3),=X'08000000'
         OILH  R15,X'8000'         To be resolved
         ST    R15,4(,R3)
         J     STEP
NOTTIC   JAS   R13,FIXDATA
         TM    1(R3),X'C0'         Data or command chaining?
         JZ    STEP
         LA    R8,1
         CLI   RQEDXCW,0
         JE    STEP                Only disks search
         TM    0(R3),X'60'
         JZ    STEP
         LLC   R10,0(,R3)
         NILL  R10,X'01'
STEP     LA    R1,8(,R1)
         LA    R3,8(,R3)
         LA    R6,4(,R6)
         LTR   R8,R8
         JNZ   NEXTCCW
         XC    0(8,R3),0(R3)       A stopper: an invalid CCW
         XC    0(4,R6),0(R6)
         LA    R3,8(,R3)
         LA    R6,4(,R6)
* Point each TIC at our copy of its target. If there is none yet, the
* target starts another run.
         LA    R8,RQECCWS
FINDTIC  TM    4(R8),X'80'
         JZ    NEXTTIC
         L     R1,4(,R8)
         NILH  R1,X'7FFF'
         LA    R15,RQEVCCWS
         LRA   R10,RQECCWS
FINDCOPY ST    R10,4(,R8)
         CR    R15,R6
         JE    NEXTRUN
         C     R1,0(,R15)
         JE    NEXTTIC
         LA    R15,4(,R15)
         LA    R10,8(,R10)
         J     FINDCOPY
NEXTTIC  LA    R8,8(,R8)
         CR    R8,R3
         JL    FINDTIC
         XC    PSAFRR,PSAFRR
         LR    R13,R14
         NUCCALL PSASTIO
         LR    R14,R13
LEAVE    L     R4,PSATOLD
         LM    R0,R1,TCBGRS0
         SR    R15,R15
         BR    R14
*
OUTSIDE  MVI   RQECODE,ECBDAEA
         XC    PSAFRR,PSAFRR
         COMPLETE
         J     LEAVE
*
* FIXDATA - give our CCW at R3 an IDAW for each 2K block of the data at
* R15, and fix the pages. Returns on R13. Changes R0, R4, R5 and R15.
FIXDATA  TM    1(R3),X'04'
         JO    BADCCW              Virtual IDAWs are not supported
         NI    1(R3),X'F0'
         MVC   4(4,R3),=X'7FFFF000' No storage is there
         TM    1(R3),X'10'
         BOR   R13                 Skip: no data moves
         LLH   R0,2(,R3)
         LTR   R0,R0
         BZR   R13
         OI    1(R3),X'04'
         L     R5,RQEIDEND
         A     R5,RQEREAL
         ST    R5,4(,R3)
NEXTIDAW L     R5,RQEIDEND
         TMLL  R5,X'FFF'
         JZ    BADCCW              The page is full
         CLI   0(R15),0            Page it in
         LRA   R4,0(,R15)
         ST    R4,0(,R5)
         LA    R5,4(,R5)
         ST    R5,RQEIDEND
         LHI   R5,1
         FIXCOUNT R4,R5
         LR    R5,R15
         CLI   0(R3),X'0C'
         JE    BACKWARD
         OILL  R15,X'7FF'
         LA    R15,1(,R15)
         SR    R5,R15              Less the bytes in this block
         J     COUNTED
BACKWARD NILL  R15,X'F800'
         BCTR  R15,0
         LNR   R5,R5
         AR    R5,R15
COUNTED  AR    R0,R5
         JP    NEXTIDAW
         BR    R13
*
* CHECKIOB - see that the caller may store into the IOB in R1 and into
* its ECB, and clear the ECB. Sets R2 and R9. Returns on R13.
CHECKIOB MVC   PSAFRR,=A(BADIOB)
         LA    R2,0(,R1)
         TM    RBOPSWA,RBOPSW31
         JO    GOTIOB
         NILH  R2,X'00FF'
GOTIOB   IC    R9,RBOPSWB2
         SR    R1,R1
         ICM   R1,B'0111',IOBECBPB
         TMLL  R1,3
         JNZ   BADIOB
         SPKA  0(R9)
         OC    IOBSTDRD(32),IOBSTDRD
         NI    IOBFLAG1,255-IOBIOERR
         XC    0(4,R1),0(R1)
         SPKA  0
         BR    R13
*
* GETRQE - R11 = a new request for the UCB in R3. Returns on R13.
GETRQE   L     R1,ASCBIOCT
         CHI   R1,MAXIO
         JNL   TOOMANY
         ICM   R11,B'1111',PSAFRQE
         JNZ   GOTRQE
         SERVICE GBMORERQ
         ICM   R11,B'1111',PSAFRQE
         JZ    TOOMANY
GOTRQE   MVC   PSAFRQE,RQENEXT
         ASI   ASCBIOCT,1
         ASI   TCBIOCT,1
         ASI   ASCBIOSC,1
         XC    RQE(RQECCWS-RQE),RQE
         ST    R3,RQEUCB
         ST    R2,RQEIOB
         MVC   RQEECB+1(3),IOBECBPB
         ST    R4,RQETCB
         STC   R9,RQEKEY
         NI    RQEKEY,X'F0'
         MVC   RQEFLAGS,IOBFLAG3
         LRA   R1,RQE
         SR    R1,R11
         ST    R1,RQEREAL
         LA    R1,RQEIDAWS
         ST    R1,RQEIDEND
         ST    R3,RQEORB           The interruption will name the UCB
         MVC   RQEORB+4(1),RQEKEY  The channel works in this key
         MVC   RQEORB+5(2),=X'80FF' Format-1 CCWs, any path
         LRA   R1,RQECCWS
         ST    R1,RQEORB+8
         LA    R1,RQESRB
         USING SRB,R1
         MVC   SRBID,=C'SRB '
         ST    R7,SRBASCB
         MVC   SRBEP,=A(IECVPST+AMODE31)
         ST    R11,SRBPARM
         DROP  R1
         BR    R13
*
* SVC 195, for the system's own I/O. R0 = UCB and R1 = IOB start a
* request that needs no DEB. With R0 = 0 it is a purge: see IOSVPURG.
IGC195   LARL  R12,IGC000
         LTR   R3,R0
         JNZ   NODEB
         L     R15,=V(IOSVPURG)
         BR    R15
NODEB    JAS   R13,CHECKIOB
         JAS   R13,GETRQE
         J     TRANSLAT
*
BADIOB   LHI   R1,X'200'
         J     ABEND
BADDEB   LHI   R1,X'300'
         J     ABEND
BADDCB   LHI   R1,X'400'
         J     ABEND
NODEVICE LHI   R1,X'500'
         J     ABEND
TOOMANY  LHI   R1,X'C22'
         J     ABEND
BADCCW   SPKA  0
         JAS   R13,FREERQE
         LHI   R1,X'800'
ABEND    SPKA  0
         SR    R0,R0
         NUCGOTO PSAABTRM
*
* IECVPST - post status. It runs as an SRB in the address space that
* asked, where the IOB and ECB can be reached. R1 = the RQE.
IECVPST  LARL  R12,IGC000
         LR    R11,R1
         L     R7,PSAAOLD
         L     R2,RQEIOB
         IC    R9,RQEKEY
* Which of their CCWs did the channel stop after?
         L     R1,RQECCWA
         LRA   R0,RQECCWS+8
         SR    R1,R0
         SRL   R1,1
         SR    R3,R3
         CL    R1,=A(RQEIDAWS-RQEVCCWS)
         JNL   GOTCCW              One of ours, or none
         L     R3,RQEVCCWS(R1)
         LA    R3,8(,R3)
GOTCCW   LLC   R10,RQECODE
         LTR   R10,R10
         JNZ   GOTCODE
         LA    R10,ECBPERR
         TM    RQEUSTAT,IOBUSB6+IOBUSB7
         JNZ   GOTCODE
         CLI   RQECSTAT,0
         JNE   GOTCODE
         LA    R10,ECBNORM
GOTCODE  MVC   PSAFRR,=A(REPORTED) The program may have freed its IOB
         SPKA  0(R9)
         STC   R10,IOBECBCC
         STCM  R3,B'0111',IOBCMDA
         MVC   IOBSTBYT(4),RQEUSTAT
         MVC   IOBSENS0(2),RQESENSE
         CHI   R10,ECBNORM
         JE    NORMAL
         OI    IOBFLAG1,IOBIOERR
         J     REPORTED
NORMAL   ICM   R1,B'1111',RQEDCB
         JZ    REPORTED
         LH    R0,IOBINCAM         On a tape, count the blocks
         A     R0,DCBBLKCT-IHADCB(,R1)
         ST    R0,DCBBLKCT-IHADCB(,R1)
REPORTED SPKA  0
         JAS   R13,FREERQE
         SLL   R10,24
         L     R11,RQEECB
         NUCGOTO PSAPOST           It returns to the dispatcher for us
*
* FREERQE - unfix the pages of the request in R11, and give it back.
* Returns on R13. Changes R1, R4, R5 and R6.
FREERQE  LA    R1,RQEIDAWS
UNFIX    C     R1,RQEIDEND
         JNL   UNFIXED
         L     R6,0(,R1)
         LHI   R5,-1
         FIXCOUNT R6,R5
         LA    R1,4(,R1)
         J     UNFIX
UNFIXED  L     R4,RQETCB
         ASI   TCBIOCT,-1
         ASI   ASCBIOCT,-1
         MVC   RQENEXT,PSAFRQE
         ST    R11,PSAFRQE
         BR    R13
         LTORG
         DROP
         COPY  NUCMAPS
         IHAECB
         IEZIOB
         IECDRQE
         IARPFTE
         IEZDEB
         DCBD  DSORG=PS
UCB      DSECT
         IEFUCBOB
         END
