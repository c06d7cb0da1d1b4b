/** What the operands of ALLOCATE say about a data set. */
import type {
  DataSetRequest,
  DcbParameters,
  Disposition,
} from '../../../os/data/allocation/request.ts';
import { isValidRecfm, MAX_BLOCK_SIZE, type Dsorg } from '../../../os/data/attributes.ts';
import { isVolser } from '../../../os/data/names.ts';
import type { Space } from '../../../os/data/volume/space.ts';
import type { Keywords } from '../../utilities/idcams/syntax/keywords.ts';
import type { CommandContext } from '../../utilities/idcams/command.ts';
import { dataSetNameOf, invalid } from '../operands.ts';

const DISPOSITIONS = {
  KEEP: 'KEEP',
  DELETE: 'DELETE',
  CATALOG: 'CATLG',
  UNCATALOG: 'UNCATLG',
} as const;
/** What ALLOCATE and FREE both take. */
export const NAME_GRAMMAR = {
  FILE: 'F FI DD DDN DDNAME()',
  DATASET: 'DA DS DSN DSNAME()',
  KEEP: '',
  DELETE: 'DEL',
  CATALOG: 'CAT CATLG',
  UNCATALOG: 'UNCAT',
};
export const GRAMMAR = {
  ...NAME_GRAMMAR,
  OLD: 'O',
  SHR: 'SH SHARE',
  MOD: 'M',
  NEW: 'N',
  DUMMY: '',
  SYSOUT: '()',
  REUSE: 'RE REU',
  SPACE: 'SP()',
  TRACKS: 'TR TRK TRACK',
  CYLINDERS: 'CYL',
  BLOCK: '()',
  AVBLOCK: '()',
  DIR: '()',
  RELEASE: 'RLSE',
  ROUND: '',
  UNIT: '()',
  VOLUME: 'VOL()',
  LIKE: '()',
  DSNTYPE: '()',
  RETPD: '()',
  DSORG: '()',
  RECFM: '()',
  LRECL: '()',
  BLKSIZE: 'BLK()',
  KEYLEN: '()',
  BUFNO: '()',
  WRITER: '()',
  HOLD: '',
  NOHOLD: '',
  COPIES: '()',
  FORMS: '()',
  DEST: '()',
};
export type Operands = Keywords<keyof typeof GRAMMAR>;

const DEFAULT_SPACE = [10, 50];
const DEFAULT_DIRECTORY_BLOCKS = 10;
const LARGEST_QUANTITY = 0xff_ffff;
/** Any of these means that the data set is to be made. */
const NEW_ONLY = ['SPACE', 'DIR', 'LIKE', 'TRACKS', 'CYLINDERS', 'BLOCK', 'AVBLOCK'] as const;

export function dataSetRequestOf(
  context: CommandContext,
  operands: Operands,
): Omit<DataSetRequest, 'ddName'> {
  const isNamed = operands.has('DATASET');
  const implied = !isNamed || NEW_ONLY.some((keyword) => operands.has(keyword)) ? 'NEW' : 'OLD';
  const status = operands.which('OLD', 'SHR', 'MOD', 'NEW') ?? implied;
  const mayCreate = status === 'NEW' || status === 'MOD';
  const like = operands.term('LIKE');
  const dsnType = operands.term('DSNTYPE')?.word;
  if (dsnType !== undefined && dsnType !== 'PDS' && dsnType !== 'LIBRARY')
    return invalid('DSNTYPE', dsnType);
  const serials = operands.list('VOLUME')?.map(({ word }) => word);
  for (const serial of serials ?? []) if (!isVolser(serial)) invalid('VOLUME', serial);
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

export function dcbOf(operands: Operands): DcbParameters {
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

export function dispositionOf(operands: Keywords<string>): Disposition | undefined {
  const keyword = operands.which('KEEP', 'DELETE', 'CATALOG', 'UNCATALOG');
  return keyword && DISPOSITIONS[keyword];
}
