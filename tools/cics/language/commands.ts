/** The EXEC CICS commands and their options. The translator and the region both read this table. */
import { CONDITIONS } from './conditions.ts';

export type OptionKind =
  | 'flag'
  /** Bytes, read or written in place: a name, a key or a record. */
  | 'area'
  | 'number'
  /** A number that the command gives back. */
  | 'result'
  /** A number that goes both ways, as the LENGTH of a READ does. */
  | 'length'
  /** An address that the command gives back. */
  | 'pointer'
  | 'label';

export interface CommandSyntax {
  name: string;
  /** EIBFN. */
  code: number;
  options: ReadonlyMap<string, OptionKind>;
  /** Each entry lists options of which one must be given. */
  required: string[][];
}

const KIND_MARKS: Record<string, OptionKind> = {
  '()': 'area',
  '(#)': 'number',
  '(>)': 'result',
  '(<>)': 'length',
  '(@)': 'pointer',
  '(:)': 'label',
};

const COMMON = 'RESP(>) RESP2(>) NOHANDLE';
const RECORD_ID = 'RIDFLD() KEYLENGTH(#) RBA RRN';
const INTO = 'INTO() SET(@) LENGTH(<>)';
const SCREEN = 'ERASE ERASEAUP DEFAULT ALTERNATE FREEKB ALARM FRSET CURSOR(#) TERMINAL WAIT LAST';
const WHEN = 'INTERVAL(#) TIME(#) HOURS(#) MINUTES(#) SECONDS(#)';
const DATE_FORMS =
  'YYDDD YYMMDD YYDDMM DDMMYY MMDDYY YYYYDDD YYYYMMDD YYYYDDMM DDMMYYYY MMDDYYYY DATE FULLDATE';
const KEYS = [
  'ENTER',
  'CLEAR',
  'PA1',
  'PA2',
  'PA3',
  'ANYKEY',
  ...Array.from({ length: 24 }, (_, index) => `PF${index + 1}`),
];
const HANDLED = Object.keys(CONDITIONS).filter((name) => name !== 'NORMAL');
const each = (names: string[], mark: string): string => names.map((name) => name + mark).join(' ');

/** The name, EIBFN, the options with the marks of their kinds, and the required ones (a|b is either). */
const TABLE: [string, number, string, string?][] = [
  ['ADDRESS', 0x0202, 'COMMAREA(@) CWA(@) EIB(@) TCTUA(@) TWA(@)'],
  ['HANDLE CONDITION', 0x0204, each(HANDLED, '(:)')],
  ['HANDLE AID', 0x0206, each(KEYS, '(:)')],
  [
    'ASSIGN',
    0x0208,
    `ABCODE() ABPROGRAM() APPLID() FACILITY() INVOKINGPROG() NETNAME() OPID() PROGRAM() STARTCODE() SYSID() USERID()
    CWALENG(>) SCRNHT(>) SCRNWD(>) TCTUALENG(>) TWALENG(>) LINKLEVEL(>)`,
  ],
  ['IGNORE CONDITION', 0x020a, each(HANDLED, '')],
  ['PUSH HANDLE', 0x020c, ''],
  ['POP HANDLE', 0x020e, ''],
  ['RECEIVE', 0x0402, `${INTO} MAXLENGTH(#) ASIS NOTRUNCATE`],
  ['SEND', 0x0404, 'FROM() LENGTH(#) CTLCHAR() ERASE DEFAULT ALTERNATE WAIT LAST INVITE', 'FROM'],
  [
    'READ',
    0x0602,
    `FILE() ${INTO} ${RECORD_ID} GENERIC GTEQ EQUAL UPDATE UNCOMMITTED CONSISTENT NOSUSPEND`,
    'FILE RIDFLD INTO|SET',
  ],
  ['WRITE', 0x0604, `FILE() FROM() LENGTH(#) ${RECORD_ID} MASSINSERT`, 'FILE FROM RIDFLD'],
  ['REWRITE', 0x0606, 'FILE() FROM() LENGTH(#)', 'FILE FROM'],
  ['DELETE', 0x0608, `FILE() ${RECORD_ID} GENERIC NUMREC(>)`, 'FILE'],
  ['UNLOCK', 0x060a, 'FILE()', 'FILE'],
  ['STARTBR', 0x060c, `FILE() ${RECORD_ID} GENERIC GTEQ EQUAL REQID(#)`, 'FILE RIDFLD'],
  ['READNEXT', 0x060e, `FILE() ${INTO} ${RECORD_ID} REQID(#) UNCOMMITTED`, 'FILE RIDFLD INTO|SET'],
  ['READPREV', 0x0610, `FILE() ${INTO} ${RECORD_ID} REQID(#) UNCOMMITTED`, 'FILE RIDFLD INTO|SET'],
  ['ENDBR', 0x0612, 'FILE() REQID(#)', 'FILE'],
  ['RESETBR', 0x0614, `FILE() ${RECORD_ID} GENERIC GTEQ EQUAL REQID(#)`, 'FILE RIDFLD'],
  ['WRITEQ TD', 0x0802, 'QUEUE() FROM() LENGTH(#)', 'QUEUE FROM'],
  ['READQ TD', 0x0804, `QUEUE() ${INTO} NOSUSPEND`, 'QUEUE INTO|SET'],
  ['DELETEQ TD', 0x0806, 'QUEUE()', 'QUEUE'],
  [
    'WRITEQ TS',
    0x0a02,
    'QUEUE() QNAME() FROM() LENGTH(#) ITEM(<>) NUMITEMS(>) REWRITE MAIN AUXILIARY NOSUSPEND',
    'QUEUE|QNAME FROM',
  ],
  ['READQ TS', 0x0a04, `QUEUE() QNAME() ${INTO} ITEM(#) NEXT NUMITEMS(>)`, 'QUEUE|QNAME INTO|SET'],
  ['DELETEQ TS', 0x0a06, 'QUEUE() QNAME()', 'QUEUE|QNAME'],
  [
    'GETMAIN',
    0x0c02,
    'SET(@) LENGTH(#) INITIMG() BELOW SHARED NOSUSPEND USERDATAKEY',
    'SET LENGTH',
  ],
  ['FREEMAIN', 0x0c04, 'DATA() DATAPOINTER()', 'DATA|DATAPOINTER'],
  ['LINK', 0x0e02, 'PROGRAM() COMMAREA() LENGTH(#) DATALENGTH(#)', 'PROGRAM'],
  ['XCTL', 0x0e04, 'PROGRAM() COMMAREA() LENGTH(#)', 'PROGRAM'],
  ['LOAD', 0x0e06, 'PROGRAM() SET(@) ENTRY(@) LENGTH(>) HOLD', 'PROGRAM'],
  ['RETURN', 0x0e08, 'TRANSID() COMMAREA() LENGTH(#) IMMEDIATE'],
  ['RELEASE', 0x0e0a, 'PROGRAM()', 'PROGRAM'],
  ['ABEND', 0x0e0c, 'ABCODE() CANCEL NODUMP'],
  ['HANDLE ABEND', 0x0e0e, 'LABEL(:) PROGRAM() CANCEL RESET'],
  ['ASKTIME', 0x1002, 'ABSTIME(>)'],
  ['DELAY', 0x1004, `${WHEN} MILLISECS(#) FOR UNTIL REQID()`],
  [
    'START',
    0x1008,
    `TRANSID() ${WHEN} AFTER AT FROM() LENGTH(#) TERMID() REQID() RTRANSID() RTERMID() QUEUE() NOCHECK PROTECT`,
    'TRANSID',
  ],
  ['RETRIEVE', 0x100a, `${INTO} RTRANSID() RTERMID() QUEUE()`],
  ['CANCEL', 0x100c, 'REQID() TRANSID()', 'REQID'],
  ['ENQ', 0x1204, 'RESOURCE() LENGTH(#) NOSUSPEND UOW TASK', 'RESOURCE'],
  ['DEQ', 0x1206, 'RESOURCE() LENGTH(#) UOW TASK', 'RESOURCE'],
  ['SUSPEND', 0x1208, ''],
  ['SYNCPOINT', 0x1602, 'ROLLBACK'],
  ['RECEIVE MAP', 0x1802, 'MAP() MAPSET() INTO() SET(@) TERMINAL ASIS', 'INTO|SET'],
  [
    'SEND MAP',
    0x1804,
    `MAP() MAPSET() FROM() LENGTH(#) MAPONLY DATAONLY ${SCREEN}`,
    'FROM|MAPONLY',
  ],
  ['SEND TEXT', 0x1806, `FROM() LENGTH(#) ${SCREEN}`, 'FROM'],
  ['SEND CONTROL', 0x1812, SCREEN],
  ['BIF DEEDIT', 0x2002, 'FIELD() LENGTH(#)', 'FIELD'],
  [
    'FORMATTIME',
    0x4a04,
    `ABSTIME(#) ${each(DATE_FORMS.split(' '), '()')} DATEFORM() DATESEP() TIME() TIMESEP()
    DAYCOUNT(>) DAYOFWEEK(>) DAYOFMONTH(>) MONTHOFYEAR(>) YEAR(>) MILLISECONDS(>)`,
    'ABSTIME',
  ],
  ['INQUIRE FILE', 0x4c02, 'FILE() DSNAME() OPENSTATUS(>) ENABLESTATUS(>)'],
  ['INQUIRE PROGRAM', 0x4e02, 'PROGRAM() STATUS(>) LENGTH(>) USECOUNT(>) RESCOUNT(>)'],
  ['WRITE OPERATOR', 0x6c02, 'TEXT() TEXTLENGTH(#)', 'TEXT'],
];

function syntaxOf([name, code, list, required = '']: (typeof TABLE)[number]): CommandSyntax {
  const options = new Map<string, OptionKind>();
  for (const [, option, mark] of `${list} ${COMMON}`.matchAll(/(\w+)(\(\W*?\))?/g))
    options.set(option, KIND_MARKS[mark] ?? 'flag');
  return {
    name,
    code,
    options,
    required: (required.match(/\S+/g) ?? []).map((group) => group.split('|')),
  };
}

export const COMMANDS: ReadonlyMap<string, CommandSyntax> = new Map(
  TABLE.map((row) => [row[0], syntaxOf(row)]),
);

/** Other spellings of options. */
export const SYNONYMS: Record<string, string | undefined> = {
  DATASET: 'FILE',
  FLENGTH: 'LENGTH',
  MAXFLENGTH: 'MAXLENGTH',
  DSIDERR: 'FILENOTFOUND',
};

/** Options that may stand with or without an argument. A label always may. */
export const ARGUMENT_OPTIONAL = ['CURSOR', 'DATESEP', 'TIMESEP'];

/** Options of which a command may have only one. */
export const EXCLUSIVE = [
  ['INTO', 'SET'],
  ['MAPONLY', 'DATAONLY'],
  ['GTEQ', 'EQUAL'],
  ['RBA', 'RRN'],
  ['ITEM', 'NEXT'],
  ['ERASE', 'ERASEAUP'],
  ['QUEUE', 'QNAME'],
];
