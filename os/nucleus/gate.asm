* IEAVGATE - the SVC routine of every service written in TypeScript.
*
* The service belongs to the SVRB that this runs under. GBRUN runs it
* until it ends or needs something that only a task can do; R10 then
* says what. So a service waits by a real WAIT, and can be interrupted,
* pre-empted and abended wherever this routine is enabled.
IEAVGATE CSECT
IEAVGATE AMODE 31
         USING PSA,0
         USING TCB,R4
         USING RBBASIC,R5
AGAIN    STNSM PSASYMSK,DISABLE
         SERVICE GBRUN
         LARL  R12,REQUESTS
         B     0(R10,R12)
REQUESTS J     DONE                GATEDONE
         J     WAIT                GATEWAIT
         J     PAUSE               GATEPAUS
         J     ISSUE               GATESVC
         J     CALL                GATECALL
         J     GONE                GATEGONE
*
* The service has left its results in the SVRB.
DONE     L     R4,PSATOLD
         L     R5,TCBRBP
         OI    RBSTAB2,RBRESTOR
         NUCGOTO PSAEXIT
*
WAIT     LA    R11,1               R0 and R1 are set for SVC 1
ISSUE    STOSM PSASYMSK,ENABLE
         EXRL  R11,ANYSVC
         J     AGAIN
ANYSVC   SVC   0
*
* Going through the dispatcher gives way to a task that the service
* has made ready; the enabled PSW lets in interruptions.
PAUSE    L     R4,PSATOLD
         L     R5,TCBRBP
         LLILH R0,X'070C'
         L     R1,PSAGATE
         OILH  R1,X'8000'
         STM   R0,R1,RBOPSW
CALL     NUCGOTO PSARESUM          With whichever RB is now on top
*
* Once the task has been charged for its time, its TCB can go.
GONE     NUCCALL PSASTOP
         SERVICE GBDEFER
         NUCGOTO PSADISP
         DROP  R4,R5
         COPY  NUCMAPS
         END
