* The I/O supervisor. Each UCB has a queue of requests, of which the
* first is on the device. When that ends, an SRB is scheduled to tell
* its owner, and the next is started.
*
* R6 = UCB, R11 = RQE. Everything here runs disabled, in key 0.
IEAVEIO  CSECT
IEAVEIO  AMODE 31
         ENTRY IOSVSSCH,IOSVPURG
         USING PSA,0
         USING UCBOB,R6
         USING RQE,R11
TRACECCW EQU   7
SCSWFUNC EQU   PSASCSW+2           Which function has ended
SCSWACTV EQU   PSASCSW+3           What is still going on
SCSWCCWA EQU   PSASCSW+4           CCW address, status and count
SCSWUNIT EQU   PSASCSW+8
SCSWCHAN EQU   PSASCSW+9
*
* The I/O interruption handler.
         STM   R0,R15,PSAGPRS
         LA    R1,FLCEIOPS
         NUCCALL PSASAVE
         NUCCALL PSASTOP
         L     R6,FLCIOFP
         L     R1,FLCSID
         TSCH  PSASCSW             Collect the status
         JNZ   HANDLED
         L     R11,UCBIOQ
         LH    R2,UCBCHAN
         L     R3,FLCEIOPS+12
         L     R8,SCSWUNIT
         LR    R9,R11
         L     R10,SCSWCCWA
         NUCTRACE TTEIO
         L     R11,UCBIOQ
         TM    UCBFLA,UCBBSY
         JZ    UNASKED
         TM    SCSWFUNC,X'30'      Halted or cleared by a purge?
         JNZ   ENDED
         TM    SCSWUNIT,IOBUSB0
         JZ    OURS
         SERVICE GBATTN
         TM    SCSWUNIT,IOBUSB4+IOBUSB5+IOBUSB6
         JZ    REDRIVE             It came instead of our start
OURS     TM    UCBFLA,UCBPSNS
         JO    ENDED
         OC    RQEUSTAT(2),SCSWUNIT
         ICM   R0,B'1111',RQECCWA
         JNZ   STATUSIN            Channel end came earlier
         MVC   RQECCWA,SCSWCCWA
         MVC   RQERESCT,SCSWUNIT+2
STATUSIN TM    SCSWACTV,X'C0'
         JNZ   HANDLED             Device end is still to come
         TM    RQEUSTAT,IOBUSB6
         JZ    ENDED
* After a unit check the device is asked what was wrong.
         OI    UCBFLA,UCBPSNS
         IILF  R0,X'04200020'      Sense, up to 32 bytes
         LRA   R1,RQESENSE
         STM   R0,R1,RQESNSCW
         LRA   R1,RQESNSCW
         ST    R1,RQEORB+8
         MVI   RQEORB+4,0          In key 0
         J     REDRIVE
UNASKED  SERVICE GBATTN            A key, or a device become ready
         J     REDRIVE
ENDED    JAS   R12,FINISH
REDRIVE  NI    UCBFLA,255-UCBBSY
         JAS   R14,START
HANDLED  NUCGOTO PSADISP
*
* IOSVSSCH - queue the request in R11, and start it if the device is
* free. Changes R0 to R12, and R15.
IOSVSSCH L     R6,RQEUCB
         LA    R1,UCBIOQ
TOEND    ICM   R2,B'1111',0(R1)
         JZ    APPEND
         LA    R1,RQENEXT-RQE(,R2)
         J     TOEND
APPEND   ST    R11,0(,R1)
         TM    UCBFLA,UCBBSY
         BOR   R14
*
* START - start the first request of the UCB, if it has one.
START    ICM   R11,B'1111',UCBIOQ
         BZR   R14
         L     R1,UCBSID
         SSCH  RQEORB
         JO    NODEVICE
         BNZR  R14                 Status is pending: we will be back
         OI    UCBFLA,UCBBSY
         ASI   UCBIOCNT,1
         LH    R2,UCBCHAN
         SR    R3,R3
         L     R8,RQEORB+8
         LR    R9,R11
         L     R10,RQEIOB
         LR    R12,R14
         NUCTRACE TTESSCH
* For a disk or a tape, the first few CCWs go into the trace as well.
         TM    UCBFLA,UCBPSNS
         BOR   R12
         TM    UCBDVCLS,UCB3DACC+UCB3TAPE
         BZR   R12
         LA    R0,TRACECCW
         LR    R3,R8               The real address of a CCW
         LR    R1,R8
         S     R1,RQEREAL-RQE(,R9) And its virtual one
         SR    R10,R10
NEXTCCW  CLI   0(R1),0
         BER   R12                 The stopper
         LM    R8,R9,0(R1)
         LH    R2,UCBCHAN
         NUCTRACE TTECCW
         LA    R1,8(,R1)
         LA    R3,8(,R3)
         BRCT  R0,NEXTCCW
         BR    R12
NODEVICE MVI   RQECODE,ECBPERR
         JAS   R12,FINISH
         J     START
*
* FINISH - take the first request off the UCB, and have it posted.
* Returns on R12.
FINISH   MVC   UCBIOQ,RQENEXT
         NI    UCBFLA,255-UCBPSNS
         COMPLETE
         BR    R12
*
* IOSVPURG - end the requests of the task in R4 early: the one for the
* IOB in R1, or all if R1 is 0. They are posted with X'48' in due
* course. Entered as a type 1 SVC.
IOSVPURG LR    R8,R1
         L     R6,PSAFUCB
PURGEUCB LA    R2,UCBIOQ           The word that points at the next
PURGERQE ICM   R11,B'1111',0(R2)
         JZ    NEXTUCB
         C     R4,RQETCB
         JNE   KEEP
         LTR   R8,R8
         JZ    PURGE
         C     R8,RQEIOB
         JNE   KEEP
PURGE    MVI   RQECODE,ECBPURGE
         C     R11,UCBIOQ
         JNE   QUEUED
         TM    UCBFLA,UCBBSY
         JZ    QUEUED
         L     R1,UCBSID
         CSCH  ,                   Its interruption finishes it
KEEP     LA    R2,RQENEXT
         J     PURGERQE
QUEUED   MVC   0(4,R2),RQENEXT
         COMPLETE
         J     PURGERQE
NEXTUCB  ICM   R6,B'1111',UCBNXUCB
         JNZ   PURGEUCB
         SR    R15,R15
         BR    R14
         DROP  R6,R11
         COPY  NUCMAPS
         IHAECB
         IEZIOB
         IECDRQE
UCB      DSECT
         IEFUCBOB
         END
