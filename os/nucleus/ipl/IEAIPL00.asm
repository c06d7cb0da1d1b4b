* IEAIPL00 - the IPL text: record 4 of the IPL volume's first track.
*
* The LOAD key reads record 1, whose CCWs read record 2, whose CCWs
* read this program (os/ipl/ipl-records.ts). It runs in ESA/390 mode
* with DAT off, and does what program fetch does, with no system to
* help: VOL1 leads to the VTOC, the VTOC to SYS1.NUCLEUS, and its
* directory to IEANUC01. The text goes to real storage at GBNUCR, but
* its address constants are relocated to GBNUCV, where the nucleus
* will appear once DAT is on.
*
* Nothing relocates this program, so its addresses are offsets + HERE.
IEAIPL00 CSECT
HERE     EQU   X'3000'             Where record 2 puts us
BUFFER   EQU   X'4000'             Room for the longest block
IPLSID   EQU   X'B8'               The IPL leaves its subchannel here
PGMNEW   EQU   X'68'               New PSWs, as ESA/390 places them
IONEW    EQU   X'78'
         BASR  R12,0
         AHI   R12,-2
         USING IEAIPL00,R12
         L     R10,IPLSID
         MVC   PGMNEW(8,0),PGMWAIT
         MVC   IONEW(8,0),IOPSW
         LCTL  6,6,ALLCLASS        Allow I/O interruptions
         LHI   R11,BUFFER
* The volume label points to the VTOC, whose first record (format 4)
* gives its extent and the shape of the disk.
         MVI   RECORD,3
         BAS   R14,READID
         BNZ   IOERROR
         MVC   CCHHR,11(R11)
         BAS   R14,READID
         BNZ   IOERROR
         MVC   HEADS,20(R11)       DS4DSTRK
         MVC   LASTTRK,67(R11)     The end of DS4VTOCE
* Let the device compare the key of each DSCB with the name.
         MVC   SEARCH,FINDDSCB
         BAS   R9,FINDKEY
         MVC   EXTENT,63(R11)      DS1EXT1: first and last track
         MVC   CCHH,EXTENT
         MVC   LASTTRK,EXTENT+4
* A directory block's key is the highest name in it.
         MVC   SEARCH,FINDDIR
         BAS   R9,FINDKEY
         LA    R2,2(,R11)          The first entry
         LH    R3,0(,R11)
         AR    R3,R11              The end of the entries
ENTRY    CR    R2,R3
         BNL   NOTFOUND
         CLC   MEMBER,0(R2)
         BE    FOUND
         IC    R4,11(,R2)          Halfwords of user data
         N     R4,=F'31'
         AR    R4,R4
         LA    R2,12(R4,R2)
         B     ENTRY
FOUND    MVC   LENGTH+1(3),22(R2)  PDS2STOR
         MVC   ENTRYPT+1(3),27(R2) PDS2EPA
         MVC   RECORD,10(R2)       The R of its TTR
         MVC   CCHH,EXTENT
         LH    R3,8(,R2)           The TT: tracks to pass
TOTRACK  AHI   R3,-1
         BM    NEXTREC
         BAS   R14,NEXTTRK
         B     TOTRACK
* The first byte of a record tells its kind. CESD and IDR records are
* of no use here. RLD items apply to text that is already in place.
NEXTREC  LR    R0,R11
         BAS   R9,READNEXT
         TM    0(R11),X'F0'
         BNZ   NEXTREC
         TM    0(R11),X'02'
         BZ    NORLD
         BAS   R9,RELOCATE
NORLD    TM    0(R11),X'01'        Does a text record follow?
         BZ    NOTEXT
         SR    R0,R0
         ICM   R0,B'0111',9(R11)   Its offset, from the model CCW
         A     R0,=A(GBNUCR)
         BAS   R9,READNEXT
NOTEXT   TM    0(R11),X'08'        The end of the module?
         BZ    NEXTREC
* The entry point of the module is NIP.
         L     R15,ENTRYPT
         A     R15,=A(GBNUCR)
         L     R9,LENGTH
         BR    R15                 R9 = length, R10 = IPL subchannel
*
* RELOCATE - apply the RLD items of the record at R11. Returns on R9.
RELOCATE LA    R2,16(,R11)
         LH    R3,6(,R11)
         AR    R3,R2               The end of the items
RLDIDS   LA    R2,4(,R2)           Pass the two ESD ids
RLDITEM  CR    R2,R3
         BNLR  R9
         SR    R4,R4
         ICM   R4,B'0111',1(R2)
         A     R4,=A(GBNUCR)       Where the constant lies now
         TM    0(R2),X'E2'         Unresolved, or to be subtracted?
         BNZ   NOTFOUND            The nucleus has none such
         TM    0(R2),X'04'         Three bytes long, or four?
         BO    RLDWORD
         BCTR  R4,0                Three: the sum has no carry
RLDWORD  L     R5,0(,R4)
         AL    R5,=A(GBNUCV)
         ST    R5,0(,R4)
         TM    0(R2),X'01'         Does the next share these ids?
         LA    R2,4(,R2)
         BO    RLDITEM
         B     RLDIDS
*
* FINDKEY - run SEARCH on each track from CCHH to LASTTRK, and read the
* record that it finds. Returns on R9.
FINDKEY  BAS   R14,DOIO
         BZR   R9
         BAS   R14,NEXTTRK
         B     FINDKEY
*
* READNEXT - read the next record of the member to R0. Returns on R9.
READNEXT ST    R0,READCCW+4
READTRY  BAS   R14,READID
         BZ    READDONE
         CLI   RECORD,1
         BE    IOERROR
         BAS   R14,NEXTTRK         No such record: the track is done
         MVI   RECORD,1
         B     READTRY
READDONE IC    R1,RECORD
         LA    R1,1(,R1)
         STC   R1,RECORD
         BR    R9
*
* NEXTTRK - step CCHH to the next track of the extent. Changes R1.
NEXTTRK  CLC   CCHH,LASTTRK
         BNL   NOTFOUND
         LH    R1,CCHH+2
         LA    R1,1(,R1)
         CH    R1,HEADS
         BL    SETHEAD
         LH    R1,CCHH
         LA    R1,1(,R1)
         STH   R1,CCHH
         SR    R1,R1
SETHEAD  STH   R1,CCHH+2
         BR    R14
*
* READID - read the record at CCHHR. DOIO - the same with the SEARCH
* that is in place. CC 0 if it was read. Changes R1.
READID   MVC   SEARCH,FINDID
DOIO     LR    R1,R10
         SSCH  ORB
         BNZ   IOERROR
IOWAIT   LPSW  WAITPSW             Until the I/O interruption
IODONE   TSCH  IRB
         BNZ   IOWAIT
         TM    IRB+8,X'07'         Device end, unit check, exception
         BZ    IOWAIT
         TM    IRB+8,X'03'
         BR    R14
*
IOERROR  LPSW  IOERWAIT
NOTFOUND LPSW  NONUWAIT
         LTORG
         DS    0D
IOERWAIT DC    X'000A0000',A(X'003') The IPL device has failed
NONUWAIT DC    X'000A0000',A(X'00E') No usable IEANUC01
PGMWAIT  DC    X'000A0000',A(X'019') A program check in here
WAITPSW  DC    X'020A0000',A(0)
IOPSW    DC    X'00080000',A(IODONE-IEAIPL00+HERE+X'80000000')
PROGRAM  CCW1  X'07',SEEK-IEAIPL00+HERE,X'40',6
SEARCH   DS    D
         CCW1  X'08',SEARCH-IEAIPL00+HERE,0,0  Until the search hits
READCCW  CCW1  X'06',BUFFER,X'20',32760
FINDID   CCW1  X'31',CCHHR-IEAIPL00+HERE,X'40',5     ID equal
FINDDSCB CCW1  X'29',DSNAME-IEAIPL00+HERE,X'40',44   Key equal
FINDDIR  CCW1  X'69',MEMBER-IEAIPL00+HERE,X'40',8    Key equal or high
ORB      DC    A(0),X'0080FF00',A(PROGRAM-IEAIPL00+HERE),5A(0)
IRB      DC    24A(0)
ALLCLASS DC    X'FF000000'
LENGTH   DC    A(0)
ENTRYPT  DC    A(0)
HEADS    DC    H'0'
SEEK     DC    H'0'
CCHHR    DS    0XL5
CCHH     DC    XL4'00'
RECORD   DC    X'00'
LASTTRK  DC    XL4'00'
EXTENT   DC    XL8'00'
DSNAME   DC    CL44'SYS1.NUCLEUS'
MEMBER   DC    CL8'IEANUC01'
         YREGS
         IHAGATE
         END   IEAIPL00
