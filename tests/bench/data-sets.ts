/**
 * QSAM and VSAM, called by assembler programs that check what they read back.
 * Run `npm run build`, then `npx tsx tests/bench/data-sets.ts`.
 */
import { submit } from './timed-job.ts';

/** `code` ends with zero in R15 if all went well. */
const program = (code: string, data: string, dd: string) => `//RUN EXEC ASMACLG
//C.SYSIN DD *
MAIN     CSECT
         SAVE  (14,12)
         LR    12,15
         USING MAIN,12
         ST    13,AREA+4
         LA    13,AREA${code}
DONE     L     13,AREA+4
         RETURN (14,12),RC=(15)
AREA     DS    18F
RECORD   DC    CL80'X'${data}
         END
//G.FILE DD ${dd}`;

const writeAndRead = (count: number, blockSize: number) =>
  program(
    `
         OPEN  (OUT,OUTPUT)
         L     2,=F'${count}'
WRITE    ST    2,RECORD
         PUT   OUT,RECORD
         BCT   2,WRITE
         CLOSE OUT
         OPEN  IN
         L     2,=F'${count}'
READ     GET   IN,RECORD
         C     2,RECORD
         BNE   END
         BCT   2,READ
END      SR    15,15
         LTR   2,2
         BZ    DONE
         LA    15,16`,
    `
OUT      DCB   DDNAME=FILE,DSORG=PS,MACRF=PM
IN       DCB   DDNAME=FILE,DSORG=PS,MACRF=GM,EODAD=END`,
    `DSN=BENCH.SEQ,SPACE=(CYL,(300,100)),\n// RECFM=FB,LRECL=80,BLKSIZE=${blockSize}`,
  );

/** The keys come from a congruential generator of full period, so none repeats. */
const insertAtRandom = (count: number) => `//DEFINE EXEC PGM=IDCAMS
//SYSPRINT DD DUMMY
//SYSIN DD *
 DEFINE CLUSTER(NAME(BENCH.KSDS) KEYS(4 0) RECSZ(80 80) CYL(20 20))
 REPRO INFILE(FIRST) OUTDATASET(BENCH.KSDS)
//FIRST DD *
DIRECT INSERTS NEED A LOADED CLUSTER
${program(
  `
         OPEN  CLUSTER
         L     2,=F'${count}'
         SR    3,3
INSERT   MS    3,=F'1664525'
         AL    3,=F'1013904223'
         ST    3,RECORD
         PUT   RPL=REQUEST
         LTR   15,15
         BNZ   DONE
         BCT   2,INSERT
         CLOSE CLUSTER`,
  `
CLUSTER  ACB   DDNAME=FILE,MACRF=(KEY,DIR,OUT)
REQUEST  RPL   ACB=CLUSTER,AREA=RECORD,RECLEN=80,OPTCD=(KEY,DIR)`,
  'DSN=BENCH.KSDS,DISP=(OLD,DELETE)',
)}`;

submit('', '//S EXEC PGM=IEFBR14');
submit('one record written and read', writeAndRead(1, 0));
submit('2,000,000 records written and read', writeAndRead(2_000_000, 0));
submit('100,000 unblocked records written and read', writeAndRead(100_000, 80));
submit('100,000 random KSDS inserts', insertAtRandom(100_000));
submit('1,000,000 random KSDS inserts', insertAtRandom(1_000_000));
