/** The exceptional conditions of CICS commands. */

/** Each one's RESP value, and the abend that it causes if the program does not handle it. */
export const CONDITIONS = {
  NORMAL: { resp: 0 },
  ERROR: { resp: 1, abend: 'AEIA' },
  EOF: { resp: 4, abend: 'AEID' },
  EODS: { resp: 5, abend: 'AEIE' },
  EOC: { resp: 6 },
  TERMIDERR: { resp: 11, abend: 'AEIK' },
  FILENOTFOUND: { resp: 12, abend: 'AEIL' },
  NOTFND: { resp: 13, abend: 'AEIM' },
  DUPREC: { resp: 14, abend: 'AEIN' },
  DUPKEY: { resp: 15, abend: 'AEIO' },
  INVREQ: { resp: 16, abend: 'AEIP' },
  IOERR: { resp: 17, abend: 'AEIQ' },
  NOSPACE: { resp: 18, abend: 'AEIR' },
  NOTOPEN: { resp: 19, abend: 'AEIS' },
  ENDFILE: { resp: 20, abend: 'AEIT' },
  ILLOGIC: { resp: 21, abend: 'AEIU' },
  LENGERR: { resp: 22, abend: 'AEIV' },
  QZERO: { resp: 23, abend: 'AEIW' },
  SIGNAL: { resp: 24 },
  QBUSY: { resp: 25 },
  ITEMERR: { resp: 26, abend: 'AEIZ' },
  PGMIDERR: { resp: 27, abend: 'AEI0' },
  TRANSIDERR: { resp: 28, abend: 'AEI1' },
  ENDDATA: { resp: 29, abend: 'AEI2' },
  EXPIRED: { resp: 31 },
  MAPFAIL: { resp: 36, abend: 'AEI9' },
  INVMPSZ: { resp: 38, abend: 'AEYB' },
  OVERFLOW: { resp: 40 },
  NOSTG: { resp: 42, abend: 'AKCP' },
  QIDERR: { resp: 44, abend: 'AEYH' },
  SYSIDERR: { resp: 53, abend: 'AEYQ' },
  ISCINVREQ: { resp: 54, abend: 'AEYR' },
  ENQBUSY: { resp: 55 },
  ENVDEFERR: { resp: 56, abend: 'AEYT' },
  USERIDERR: { resp: 69, abend: 'AEYX' },
  NOTAUTH: { resp: 70, abend: 'AEY7' },
  SUPPRESSED: { resp: 72, abend: 'AEYZ' },
  TERMERR: { resp: 81, abend: 'ATNI' },
  ROLLEDBACK: { resp: 82, abend: 'AEXJ' },
  END: { resp: 83, abend: 'AEXK' },
  DISABLED: { resp: 84, abend: 'AEXL' },
  LOADING: { resp: 94, abend: 'AEX2' },
  LOCKED: { resp: 100, abend: 'AEX8' },
  RECORDBUSY: { resp: 101, abend: 'AEX9' },
} as const;

export type ConditionName = keyof typeof CONDITIONS;

/** DSIDERR is the old name of FILENOTFOUND. */
export function conditionNamed(name: string): ConditionName | undefined {
  if (name === 'DSIDERR') return 'FILENOTFOUND';
  return Object.hasOwn(CONDITIONS, name) ? (name as ConditionName) : undefined;
}

/** What DFHVALUE stands for, as far as INQUIRE needs it. */
export const DATA_VALUES: Record<string, number | undefined> = {
  OPEN: 18,
  CLOSED: 19,
  ENABLED: 23,
  DISABLED: 24,
  UNENABLED: 33,
};

/** A command ends with a condition. It is thrown by the code that carries the command out. */
export class Raised extends Error {
  constructor(
    readonly condition: ConditionName,
    readonly resp2: number,
    /** A sentence for the log, should the condition go unhandled. */
    reason: string,
  ) {
    super(reason);
  }
}

export function raise(condition: ConditionName, resp2: number, reason: string): never {
  throw new Raised(condition, resp2, reason);
}
