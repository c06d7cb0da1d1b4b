/** The record format in which a user's file is stored. */
import { MAX_BLOCK_SIZE, recordKind } from '../../../os/data/attributes.ts';
import type { DataSetInfo, RecordFormat } from '../access/plain-data.ts';
import { UserError } from '../user-error.ts';
import { CARD_FORMAT } from './records.ts';

const DEFAULT_VARIABLE_LRECL = 255;

function formatOfNew({
  recfm = CARD_FORMAT.recfm,
  lrecl,
  blksize,
}: Partial<RecordFormat>): RecordFormat {
  const kind = recordKind(recfm);
  if (kind === 'U') return { recfm, lrecl: lrecl ?? 0, blksize: blksize ?? MAX_BLOCK_SIZE };
  const usual = kind === 'V' ? DEFAULT_VARIABLE_LRECL : CARD_FORMAT.lrecl;
  return { recfm, lrecl: lrecl ?? usual, blksize: blksize ?? 0 };
}

/** An existing data set keeps its format. An option that disagrees with it is a mistake. */
export function formatFor(
  existing: DataSetInfo | undefined,
  options: Partial<RecordFormat>,
): RecordFormat {
  if (!existing?.recfm) return formatOfNew(options);
  const format = {
    recfm: existing.recfm,
    lrecl: existing.lrecl ?? 0,
    blksize: existing.blksize ?? 0,
  };
  for (const key of ['recfm', 'lrecl', 'blksize'] as const) {
    if (options[key] === undefined || options[key] === format[key]) continue;
    const fact = `${existing.name} already exists with ${key.toUpperCase()}=${format[key]}`;
    throw new UserError(`${fact}. Leave out ${key}, or remove the data set first.`);
  }
  return format;
}
