* IECQBFG1 - GETPOOL: get a buffer pool for a DCB.
* Entry:  R1 = the DCB or its complement. The halfword at DCB+22 is the
*         number of buffers, and DCBBUFL their length.
* Exit:   DCBBUFCB names the pool, whose buffers are chained.
IECQBFG1 CSECT
IECQBFG1 AMODE 24
IECQBFG1 RMODE 24
         STM   14,12,12(13)
         LPR   2,1
         USING IHADCB,2
         LLC   3,DCBBUFCA+2        The number of buffers
         LLH   4,DCBBUFL
         AHI   4,7
         NILL  4,X'FFF8'           Each starts on a doubleword
         LR    0,4
         MSR   0,3
         AHI   0,BUFCBLEN
         GETMAIN R,LV=(0)
         USING BUFCB,1
         STH   3,BUFNO
         STH   4,BUFL
         ST    1,DCBBUFCB
         STC   3,DCBBUFNO
         LA    5,BUFCBLEN(,1)
         DROP  1,2
         LTR   3,3
         JZ    LAST
CHAIN    ST    5,0(,1)
         LR    1,5
         AR    5,4
         JCT   3,CHAIN
LAST     XC    0(4,1),0(1)
         LM    14,12,12(13)
         BR    14
         DCBD  DSORG=PS
         IECBUFCB
         END
