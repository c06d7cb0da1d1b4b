/** The options of ASSIST's PARM and of its $JOB card. */

export interface AssistOptions {
  /** I=: the most instructions that may be executed. */
  instructions: number;
  /** R=: the most lines and cards that the program may write. */
  records: number;
  /** NERR=: the most errors with which the program is still run. */
  errors: number;
  list: boolean;
  /** Whether a misaligned operand is a specification exception, as on S/360. */
  aligned: boolean;
  /** DUMP=1 leaves the storage out of a completion dump. */
  dumpsStorage: boolean;
}

export const DEFAULT_OPTIONS: Readonly<AssistOptions> = {
  instructions: 150_000,
  records: 10_000,
  errors: 0,
  list: true,
  aligned: true,
  dumpsStorage: true,
};

const LIMITS: Record<string, 'instructions' | 'records' | 'errors'> = {
  I: 'instructions',
  R: 'records',
  RX: 'records',
  NERR: 'errors',
};

/** These are always on here, or concern ASSIST's own storage, time and page layout. */
const WITHOUT_EFFECT =
  /^((NO)?(BATCH|CMPRS|COMNT|LIBMC|MACTR|SS[DX]?|DISKU)|(FREE|KP|L|MAC(RO|TR)|MNEST|MSTMG|P[DX]?|RD|T[DX]?|XREF)=.*)$/;

/** Applies a list of options, and returns those that it does not know. */
export function applyAssistOptions(options: AssistOptions, text: string): string[] {
  const words = text
    .toUpperCase()
    .split(/,(?![^(]*\))/)
    .map((word) => word.trim());
  return words.filter((word) => {
    const [, name, digits] = /^(\w+)=(\d{1,10})$/.exec(word) ?? [];
    if (name && Object.hasOwn(LIMITS, name)) options[LIMITS[name]] = Number(digits);
    else if (name === 'DUMP') options.dumpsStorage = Number(digits) === 0;
    else if (/^(NO)?LIST$/.test(word)) options.list = word === 'LIST';
    else if (/^(NO)?ALGN$/.test(word)) options.aligned = word === 'ALGN';
    else return word !== '' && !WITHOUT_EFFECT.test(word);
    return false;
  });
}
