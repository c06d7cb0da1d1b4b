import { expect, test } from 'vitest';
import { asm, copy, log, printed, report, useSystem } from './jobs.ts';

const { run } = useSystem();
const WORK = 'WORK DSN=&&WORK,DISP=(NEW,PASS),SPACE=(TRK,(1,40))';

/** Record n has n in its first word of data and, unless fixed, n mod 200 more bytes. */
test.each([
  ['FB', 204, 'M', 'L', 2040],
  ['F', 204, 'L', 'M', 0],
  ['VB', 208, 'M', 'L', 1000],
  ['VB', 208, 'L', 'M', 0],
  ['V', 208, 'L', 'L', 0],
  ['VBS', 208, 'M', 'M', 100],
  ['VS', 208, 'L', 'L', 64],
  ['U', 0, 'M', 'L', 208],
  ['U', 0, 'L', 'M', 208],
])('RECFM=%s,LRECL=%i written by P%s and read by G%s', async (recfm, lrecl, put, get, blksize) => {
  const at = recfm.startsWith('V') ? 4 : 0;
  const isFixed = recfm.startsWith('F');
  const setLength = { F: '', V: 'SLL 5,16\nST 5,0(,3)', U: 'STH 5,OUT+82' }[recfm[0]];
  const code = `
    OPEN (OUT,OUTPUT)
    LHI 2,600
    WRITE: LA 3,AREA
    ${put === 'L' ? 'PUT OUT\nLR 3,1' : ''}
    SR 4,4
    LR 5,2
    D 4,=F'200'
    LA 5,${at + 4}(,4)
    ${setLength}
    ST 2,${at}(,3)
    ${put === 'M' ? 'PUT OUT,AREA' : ''}
    BCT 2,WRITE
    CLOSE OUT
    OPEN IN
    SR 6,6
    SR 7,7
    READ: GET IN${get === 'M' ? ',AREA' : ''}
    A 6,${at}(,1)
    AH 7,IN+82
    B READ
    END: SHOW 6
    SHOW 7`;
  const format = `RECFM=${recfm},LRECL=${lrecl},BLKSIZE=${blksize}`;
  const data = `
    OUT: DCB DDNAME=WORK,DSORG=PS,MACRF=P${put},BFTEK=A,${format}
    IN: DCB DDNAME=WORK,DSORG=PS,MACRF=G${get},BFTEK=A,EODAD=END
    AREA: DS XL208`;
  const job = await run('CC 0000', asm('RUN', code, data, WORK));
  const lengths = isFixed ? 600 * 204 : 3 * 199 * 100 + 600 * (at + 4);
  expect(report(job)).toEqual([String((600 * 601) / 2), String(lengths)]);
});

test('PUTX updates in place, RELSE and TRUNC end blocks, and EXTEND adds', async () => {
  const code = `
    OPEN (OUT,OUTPUT)
    PUT OUT,=C'A1'
    TRUNC OUT
    PUT OUT,=C'B1'
    PUT OUT,=C'B2'
    CLOSE OUT
    OPEN (OUT,EXTEND)
    PUT OUT,=C'C1'
    CLOSE OUT
    OPEN (UPD,UPDAT,REPORT2,OUTPUT)
    GET UPD
    GET UPD
    MVI 0(1),C'X'
    PUTX UPD
    RELSE UPD
    GET UPD
    MVI 0(1),C'Y'
    PUTX UPD
    PUTX REPORT2,UPD
    CLOSE (UPD,,REPORT2)`;
  const data = `
    OUT: DCB DDNAME=WORK,DSORG=PS,MACRF=PM,RECFM=FB,LRECL=2,BLKSIZE=20
    UPD: DCB DDNAME=WORK,DSORG=PS,MACRF=(GL,PL)
    REPORT2: DCB DDNAME=REPORT,DSORG=PS,MACRF=PM,RECFM=F,LRECL=2`;
  const job = await run(
    'CC 0000',
    asm('RUN', code, data, WORK),
    copy('SHOW', 'DSN=&&WORK,DISP=OLD', 'SYSOUT=*'),
  );
  expect(printed(job, 'SHOW')).toEqual(['A1', 'X1', 'B2', 'Y1']);
  expect(report(job)).toEqual(['Y1']);
});

test('the DCB exit sees the merged DCB and can change it; CLOSE empties what OPEN filled', async () => {
  const code = `
    LA 5,400
    OPEN (OUT,OUTPUT)
    LH 2,SEEN
    SHOW 2
    LH 2,OUT+62
    SHOW 2
    CLOSE OUT
    FREEPOOL OUT
    TEXT OUT+40,8
    LH 2,OUT+82
    SHOW 2`;
  const data = `
    EXIT: MVC SEEN,82(1)
    STH 5,62(,1)
    BR 14
    SEEN: DC H'0'
    LIST: DC 0F'0',X'85',AL3(EXIT)
    OUT: DCB DDNAME=WORK,DSORG=PS,MACRF=PM,EXLST=LIST`;
  const job = await run('CC 0000', asm('RUN', code, data, `${WORK},RECFM=FB,LRECL=40`));
  expect(report(job)).toEqual(['40', '400', 'WORK', '0']);
});

test('in AMODE 31: MODE=31 lists, a DCBE, and a record area above the line', async () => {
  const code = `
    L 1,=A(HIGH+X'80000000')
    LA 12,0(,12)
    LA 13,0(,13)
    BSM 0,1
    HIGH: GETMAIN RU,LV=80,LOC=ANY
    LR 3,1
    LA 4,IN
    OPEN ((4),INPUT),MODE=31,MF=(E,LIST)
    READ: GET IN,(3)
    TEXT 0(3),80
    B READ
    END: CLOSE ((4)),MODE=31`;
  const data = `
    LIST: OPEN (,),MODE=31,MF=L
    IN: DCB DDNAME=IN,DSORG=PS,MACRF=GM,DCBE=INE
    INE: DCBE EODAD=END,RMODE31=BUFF`;
  expect(report(await run('CC 0000', asm('RUN', code, data, 'IN *\nONE\nTWO')))).toEqual([
    'ONE',
    'TWO',
  ]);
});

const MAKE_CARDS = copy(
  'MAKE',
  '*\nFIRST\nSECOND\nTHIRD',
  'DSN=&&CARDS,DISP=(NEW,PASS),BLKSIZE=160,RECFM=FB',
);
const CARDS = 'IN DSN=&&CARDS,DISP=(OLD,PASS)';
const READ_ALL = 'OPEN IN\nREAD: GET IN\nLR 2,1\nTEXT 0(2),6\nB READ';
const input = (more: string) => `IN: DCB DDNAME=IN,DSORG=PS,MACRF=GL,${more}`;

test('SYNAD gets a wrong-length block, SYNADAF describes it, and EROPT=SKP goes on', async () => {
  const data = `
    ERROR: LR 3,14
    SYNADAF ACSMETH=QSAM
    LR 2,1
    TEXT 49(2),79
    SYNADRLS
    BR 3
    ${input('EODAD=DONE,SYNAD=ERROR,EROPT=SKP,RECFM=FB,LRECL=80,BLKSIZE=80')}`;
  const job = await run('CC 0000', MAKE_CARDS, asm('RUN', READ_ALL, data, CARDS));
  expect(report(job)).toEqual([
    expect.stringMatching(/^,DATA ,G ,016.,D,IN ,GET ,WRNG.LEN.RECORD,\w{14},QSAM$/),
    'THIRD',
  ]);
});

test('unlike data sets can be concatenated if the program says so', async () => {
  const code = `OI IN+48,X'08'\nOPEN IN\nREAD: GET IN\nLH 2,IN+82\nSHOW 2\nB READ`;
  const make = asm(
    'VAR',
    "OPEN (OUT,OUTPUT)\nPUT OUT,=X'00050000C1'",
    'OUT: DCB DDNAME=WORK,DSORG=PS,MACRF=PM,RECFM=VB,LRECL=50',
    WORK,
  );
  const both = `${CARDS}\n+ DSN=&&WORK,DISP=(OLD,PASS)\n+ *\nLAST`;
  const job = await run(
    'ABEND S637',
    MAKE_CARDS,
    make,
    asm('RUN', code, input('EODAD=DONE'), both),
    asm('LIKE', READ_ALL, input('EODAD=DONE'), both),
  );
  expect(report(job)).toEqual(['80', '80', '80', '5', '80']);
  expect(report(job, 'LIKE')).toEqual(['FIRST', 'SECOND', 'THIRD']);
});

test('a data set goes on to a second volume, and RLSE gives back what is left', async () => {
  const code = `
    OPEN (OUT,OUTPUT)
    LHI 2,40
    WRITE: PUT OUT
    ST 2,0(,1)
    BCT 2,WRITE
    CLOSE OUT
    OPEN IN
    READ: GET IN
    A 2,0(,1)
    B READ
    END: SHOW 2`;
  const data = `OUT: DCB DDNAME=IN,DSORG=PS,MACRF=PL,RECFM=F,LRECL=27000\n${input('EODAD=END')}`;
  const two = 'IN DSN=DATA.TWO,DISP=(NEW,CATLG),UNIT=(SYSDA,2),SPACE=(TRK,(1,1),RLSE)';
  const job = await run('CC 0000', asm('RUN', code, data, two));
  expect(report(job)).toEqual(['820']);
  expect(log(job)).toMatch(/VOL SER NOS= WORK0.,WORK0.\./);
});

const ENDLESS = 'OPEN (OUT,OUTPUT)\nWRITE: PUT OUT\nB WRITE';
const output = (more: string) => `OUT: DCB DDNAME=OUT,DSORG=PS,${more}`;
const BIG = output('MACRF=PL,RECFM=F,LRECL=27000');

test.each([
  ['001', 'IEC020I 001-4', READ_ALL, input('RECFM=FB,LRECL=100,BLKSIZE=1000'), CARDS],
  ['001', 'IEC020I 001-5', READ_ALL, input('EODAD=READ'), CARDS],
  ['002', 'IEC036I 002-04', READ_ALL, input('RECFM=VB'), CARDS],
  [
    '002',
    'IEC036I 002-18',
    "OPEN (OUT,OUTPUT)\nPUT OUT,=H'51'",
    output('MACRF=PM,RECFM=VB,LRECL=50'),
    'OUT SPACE=(TRK,1)',
  ],
  ['013', 'IEC141I 013-14', READ_ALL, input('EODAD=DONE'), 'IN DSN=&&CARDS(X),DISP=OLD'],
  [
    '013',
    'IEC141I 013-20',
    ENDLESS,
    output('MACRF=PL,RECFM=FB,LRECL=80,BLKSIZE=100'),
    'OUT SPACE=(TRK,1)',
  ],
  ['013', 'IEC141I 013-28', ENDLESS, output('MACRF=GL'), 'OUT SPACE=(TRK,1)'],
  ['013', 'IEC141I 013-34', ENDLESS, output('MACRF=PL'), 'OUT SPACE=(TRK,1)'],
  ['013', 'IEC141I 013-60', READ_ALL, input('RECFM=F'), CARDS],
  ['0C1', 'IEC130I IN       DD STATEMENT MISSING', READ_ALL, input('EODAD=DONE'), ''],
  ['0C1', 'IEC130I OUT      DD STATEMENT MISSING', ENDLESS, BIG, ''],
  [
    '213',
    'IEC143I 213-04',
    READ_ALL,
    input('EODAD=DONE'),
    'IN DSN=NO.SUCH,DISP=OLD,VOL=SER=WORK01',
  ],
  [
    '213',
    'IEC143I 213-30',
    'OPEN (OUT,OUTPUT,OUT2,OUTPUT)',
    `${BIG}\n${BIG.replace('OUT', 'OUT2')}`,
    'OUT DSN=&&L(A),SPACE=(TRK,(2,,1))',
  ],
  ['337', 'IEC024I 337-04', READ_ALL, input('BUFNO=2'), CARDS],
  ['337', 'IEC024I 337-08', READ_ALL, input('BUFNO=2'), 'IN DUMMY'],
  [
    '737',
    'IEC027I 737-24',
    READ_ALL,
    input('EODAD=DONE'),
    `${CARDS}\n+ DSN=SYS1.MACLIB(NOSUCH),DISP=SHR`,
  ],
  ['913', 'IEC150I 913-38', ENDLESS, BIG, 'OUT DSN=SYS1.MASTER.CATALOG,DISP=SHR'],
  ['E37', 'IEC032I E37-04', ENDLESS, BIG, 'OUT DSN=&&L(A),SPACE=(TRK,(1,1,1))'],
  [
    'C03',
    'never closed',
    'GETMAIN R,LV=96\nLR 2,1\nMVC 0(96,2),IN\nOPEN ((2))\nFREEMAIN R,LV=96,A=(2)',
    input('BUFNO=1'),
    CARDS,
  ],
])('S%s: %s', async (code, message, program, data, statements) => {
  const job = await run(`ABEND S${code}`, MAKE_CARDS, asm('RUN', program, data, statements));
  expect(log(job)).toContain(message);
});

test('after an abend, records already written are there, and the old copy of a member is too', async () => {
  const code =
    "OPEN (OUT,OUTPUT,MEMBER,OUTPUT)\nPUT OUT,=CL80'NEW'\nPUT MEMBER,=CL80'NEW'\nTEXT =C'SEEN',4\nABEND 1";
  const data = `${output('MACRF=PM,RECFM=FB,LRECL=80')}\nMEMBER: DCB DDNAME=MEMBER,DSORG=PS,MACRF=PM`;
  const make = copy('MAKE', '*\nOLD', 'DSN=DATA.LIB(A),DISP=(NEW,CATLG),SPACE=(TRK,(2,,1))');
  const failed = await run(
    'ABEND U0001',
    make,
    asm('RUN', code, data, 'OUT DSN=DATA.SEQ,DISP=(NEW,CATLG)\nMEMBER DSN=DATA.LIB(A),DISP=OLD'),
  );
  expect(report(failed)).toEqual(['SEEN']);
  const job = await run(
    'CC 0000',
    copy('SHOW', 'DSN=DATA.SEQ,DISP=SHR\n+ DSN=DATA.LIB(A),DISP=SHR', 'SYSOUT=*'),
  );
  expect(printed(job, 'SHOW')).toEqual(['NEW', 'OLD']);
});
