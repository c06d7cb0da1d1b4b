/** ALLOCATE and FREE: DD statements at the terminal. */
import { defineMessage } from '../../../loader/messages/catalogue.ts';
import { AllocationError } from '../../../os/data/allocation/allocation-error.ts';
import { allocationOf, type JobAllocation } from '../../../os/data/allocation/job-allocation.ts';
import type {
  DataSetRequest,
  DcbParameters,
  DdRequest,
  Disposition,
} from '../../../os/data/allocation/request.ts';
import { isValidRecfm, MAX_BLOCK_SIZE, type Dsorg } from '../../../os/data/attributes.ts';
import { isMemberName } from '../../../os/data/names.ts';
import type { Space } from '../../../os/data/volume/space.ts';
import { CommandError } from '../../utilities/idcams/messages.ts';
import { Keywords } from '../../utilities/idcams/syntax/keywords.ts';
import type { TsoCommand, TsoContext } from '../command.ts';
import { dataSetNameOf, invalid, missing, termsOf } from '../operands.ts';
import { COMMAND_FAILED } from '../session.ts';

const notAllocated = defineMessage({
  id: 'IKJ56893I',
  text: (p: { what: string; why: string }) => `${p.what} NOT ALLOCATED: ${p.why}`,
  explanation: 'Dynamic allocation refused the request.',
  action: 'Mend what the message names. If the file name is in use, add REUSE, or FREE it first.',
});

const notFreed = defineMessage({
  id: 'IKJ56247I',
  text: (what: string) => `${what} NOT FREED, IS NOT ALLOCATED`,
  explanation: 'FREE names a file or a data set that the session does not have.',
  action: 'LISTALC STATUS shows what is allocated.',
});

const DISPOSITIONS = {
  KEEP: 'KEEP',
  DELETE: 'DELETE',
  CATALOG: 'CATLG',
  UNCATALOG: 'UNCATLG',
} as const;
const NAME_GRAMMAR = {
  FILE: 'F FI DD DDN DDNAME()',
  DATASET: 'DA DS DSN DSNAME()',
  KEEP: '',
  DELETE: 'DEL',
  CATALOG: 'CAT CATLG',
  UNCATALOG: 'UNCAT',
};
const GRAMMAR = {
  ...NAME_GRAMMAR,
  ...{ OLD: 'O', SHR: 'SH SHARE', MOD: 'M', NEW: 'N', DUMMY: '', SYSOUT: '()', REUSE: 'RE REU' },
  ...{
    SPACE: 'SP()',
    TRACKS: 'TR TRK TRACK',
    CYLINDERS: 'CYL',
    BLOCK: '()',
    AVBLOCK: '()',
    DIR: '()',
  },
  ...{
    RELEASE: 'RLSE',
    ROUND: '',
    UNIT: '()',
    VOLUME: 'VOL()',
    LIKE: '()',
    DSNTYPE: '()',
    RETPD: '()',
  },
  ...{ DSORG: '()', RECFM: '()', LRECL: '()', BLKSIZE: 'BLK()', KEYLEN: '()', BUFNO: '()' },
  ...{ WRITER: '()', HOLD: '', NOHOLD: '', COPIES: '()', FORMS: '()', DEST: '()' },
};
type Operands = Keywords<keyof typeof GRAMMAR>;

const DEFAULT_SPACE = [10, 50];
const DEFAULT_DIRECTORY_BLOCKS = 10;
const LARGEST_QUANTITY = 0xff_ffff;
/** Any of these means that the data set is to be made. */
const NEW_ONLY = ['SPACE', 'DIR', 'LIKE', 'TRACKS', 'CYLINDERS', 'BLOCK', 'AVBLOCK'] as const;

export const ALLOCATE: TsoCommand = {
  name: 'ALLOCATE',
  abbreviations: 'ALLOC',
  purpose: 'make a data set, or give one a file name (a DD name) for a program',
  syntax: `FILE(ddname) DATASET(name ...|*)|DUMMY|SYSOUT(class) REUSE
OLD|SHR|MOD|NEW KEEP|DELETE|CATALOG|UNCATALOG LIKE(name)
SPACE(primary,secondary) TRACKS|CYLINDERS|BLOCK(size) DIR(blocks) RELEASE
DSORG(PS|PO|DA) DSNTYPE(PDS|LIBRARY) RECFM(F,B) LRECL(n) BLKSIZE(n)
UNIT(name) VOLUME(serial) RETPD(days) WRITER(INTRDR) HOLD
DATASET(*) is the terminal. Several names make a concatenation.`,
  *run(context, text) {
    const { task } = context;
    const terms = termsOf(text);
    // Alone among the keywords, SYSOUT may have a value or not.
    for (const term of terms) if (term.word === 'SYSOUT') term.list ??= [{ word: '*' }];
    const operands: Operands = new Keywords(terms, GRAMMAR);
    const allocation = allocationOf(task)!;
    const given = operands.term('FILE')?.word;
    if (given === undefined && !operands.has('DATASET') && !operands.has('SYSOUT'))
      missing('FILE OR DATASET');
    if (given !== undefined && !isMemberName(given)) invalid('FILE NAME', given);
    const ddName = given ?? allocation.generateDdName();

    const makeRequests = requestsOf(context, allocation, operands, ddName);
    const isTerminal = ({ request }: { request: DdRequest }): boolean =>
      request.kind === 'subsystem' && request.dataSet.kind === 'terminal';
    const earlier = allocation.table.find(ddName);
    try {
      if (earlier && (operands.has('REUSE') || earlier.every(isTerminal)))
        yield* allocation.free(task, ddName);
      else if (earlier)
        throw new CommandError(
          notAllocated.line({ what: `FILE ${ddName}`, why: 'It is in use. Add REUSE.' }),
        );
      allocation.allocate(task, ...makeRequests());
    } catch (error) {
      const why = AllocationError.from(error).message;
      throw new CommandError(
        notAllocated.line({ what: given ? `FILE ${given}` : 'DATA SET', why }),
      );
    }
    // With no file name, nothing will use it; held, it would keep the user's own jobs waiting.
    if (given === undefined && operands.has('DATASET') && !operands.has('DELETE'))
      yield* allocation.free(task, ddName);
    return 0;
  },
};

/** Checks the operands now, and leaves making a SYSOUT data set until it is wanted. */
function requestsOf(
  context: TsoContext,
  allocation: JobAllocation,
  operands: Operands,
  ddName: string,
): () => DdRequest[] {
  const common = { ddName, dcb: dcbOf(operands) };
  const names = operands.list('DATASET') ?? [];
  const kind = operands.which('DATASET', 'DUMMY', 'SYSOUT');
  const { createSysout, createTerminal } = allocation.options;
  if (kind === 'DUMMY' || (names[0]?.word === 'NULLFILE' && names[0].quoted))
    return () => [{ kind: 'dummy', ...common }];
  if (names.length === 1 && names[0].word === '*')
    return () => [{ kind: 'subsystem', ...common, dataSet: createTerminal!() }];
  if (kind === 'SYSOUT') {
    const outputClass = operands.required('SYSOUT').word;
    if (!/^[A-Z0-9*]$/.test(outputClass) || !createSysout)
      return invalid('SYSOUT CLASS', outputClass);
    const request = {
      ddName,
      outputClass: outputClass === '*' ? undefined : outputClass,
      writer: operands.term('WRITER')?.word,
      form: operands.term('FORMS')?.word,
      destination: operands.term('DEST')?.word,
      copies: operands.number('COPIES', 1, 255),
      hold: operands.which('HOLD', 'NOHOLD') === 'HOLD',
    };
    return () => [{ kind: 'subsystem', ...common, dataSet: createSysout(request) }];
  }
  const request = { ...dataSetRequestOf(context, operands), ...common };
  const requests = names.map((term, index) => ({
    ...request,
    ...dataSetNameOf(context, term),
    ddName: index === 0 ? ddName : '',
  }));
  return () => (names.length > 0 ? requests : [request]);
}

function dataSetRequestOf(context: TsoContext, operands: Operands): Omit<DataSetRequest, 'ddName'> {
  const isNamed = operands.has('DATASET');
  const implied = !isNamed || NEW_ONLY.some((keyword) => operands.has(keyword)) ? 'NEW' : 'OLD';
  const status = operands.which('OLD', 'SHR', 'MOD', 'NEW') ?? implied;
  const mayCreate = status === 'NEW' || status === 'MOD';
  const like = operands.term('LIKE');
  const dsnType = operands.term('DSNTYPE')?.word;
  if (dsnType !== undefined && dsnType !== 'PDS' && dsnType !== 'LIBRARY')
    return invalid('DSNTYPE', dsnType);
  const serials = operands.list('VOLUME')?.map(({ word }) => word);
  const unit = operands.term('UNIT')?.word;
  const retainDays = operands.number('RETPD', 0, 9999);
  return {
    kind: 'dataset',
    status,
    normal: dispositionOf(operands) ?? (isNamed && mayCreate ? 'CATLG' : undefined),
    ...(unit && { unit: { name: unit } }),
    ...(serials && { volume: { serials } }),
    ...(like && { like: dataSetNameOf(context, like).name }),
    ...(dsnType && { dsnType }),
    ...(retainDays !== undefined && { label: { retainDays } }),
    ...(mayCreate && (!like || operands.has('SPACE')) && { space: spaceOf(operands) }),
  };
}

function spaceOf(operands: Operands): Space {
  const [primary, secondary] = operands.numbers('SPACE', 0, LARGEST_QUANTITY) ?? DEFAULT_SPACE;
  const kind = operands.which('TRACKS', 'CYLINDERS', 'BLOCK', 'AVBLOCK');
  const isLibrary = operands.term('DSORG')?.word === 'PO' || operands.has('DSNTYPE');
  const inBlocks =
    kind === 'BLOCK' || kind === 'AVBLOCK' ? operands.number(kind, 1, 0xffff) : undefined;
  return {
    unit: inBlocks ?? (kind === 'CYLINDERS' ? 'CYL' : 'TRK'),
    primary,
    secondary,
    directoryBlocks:
      operands.number('DIR', 0, LARGEST_QUANTITY) ??
      (isLibrary ? DEFAULT_DIRECTORY_BLOCKS : undefined),
    release: operands.has('RELEASE'),
    round: operands.has('ROUND'),
  };
}

function dcbOf(operands: Operands): DcbParameters {
  const recfm = operands
    .list('RECFM')
    ?.map(({ word }) => word)
    .join('');
  const dsorg = operands.term('DSORG')?.word;
  if (recfm !== undefined && !isValidRecfm(recfm)) invalid('RECFM', recfm);
  if (dsorg !== undefined && !['PS', 'PO', 'DA'].includes(dsorg)) invalid('DSORG', dsorg);
  const all = {
    recfm,
    dsorg: dsorg as Dsorg | undefined,
    lrecl: operands.number('LRECL', 0, MAX_BLOCK_SIZE),
    blksize: operands.number('BLKSIZE', 0, MAX_BLOCK_SIZE),
    keylen: operands.number('KEYLEN', 0, 255),
    bufno: operands.number('BUFNO', 0, 255),
  };
  return Object.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
}

function dispositionOf(operands: Keywords<string>): Disposition | undefined {
  const keyword = operands.which('KEEP', 'DELETE', 'CATALOG', 'UNCATALOG');
  return keyword && DISPOSITIONS[keyword];
}

export const FREE: TsoCommand = {
  name: 'FREE',
  abbreviations: 'UNALLOC',
  purpose: 'give up files or data sets that ALLOCATE obtained',
  syntax: 'FILE(ddname ...) DATASET(name ...) ALL KEEP|DELETE|CATALOG|UNCATALOG',
  *run(context, text) {
    const { task } = context;
    const operands = new Keywords(termsOf(text), { ...NAME_GRAMMAR, ALL: '' });
    const allocation = allocationOf(task)!;
    const { table } = allocation;
    const ddNamesWhere = (
      test: (name: string, kind: string, isOpen: boolean) => boolean,
    ): string[] =>
      table.ddNames.filter((ddName) =>
        table.find(ddName)!.some((dd) => test(dd.name, dd.kind, dd.openCount > 0)),
      );
    const wanted = new Map<string, string[]>();
    for (const { word } of operands.list('FILE') ?? [])
      wanted.set(`FILE ${word}`, table.find(word) ? [word] : []);
    for (const term of operands.list('DATASET') ?? []) {
      const { name } = dataSetNameOf(context, term);
      wanted.set(
        `DATA SET ${name}`,
        ddNamesWhere((each) => each === name),
      );
    }
    if (wanted.size === 0 && !operands.has('ALL')) missing('FILE, DATASET OR ALL');
    const all = operands.has('ALL')
      ? ddNamesWhere((_, kind, isOpen) => kind !== 'subsystem' && !isOpen)
      : [];
    const ddNames = new Set([
      ...all.filter((ddName) => ddName !== 'STEPLIB'),
      ...[...wanted.values()].flat(),
    ]);
    for (const ddName of ddNames) yield* allocation.free(task, ddName, dispositionOf(operands));
    const absent = [...wanted].filter(([, found]) => found.length === 0);
    for (const [what] of absent) context.print(notFreed.line(what));
    return absent.length > 0 ? COMMAND_FAILED : 0;
  },
};
