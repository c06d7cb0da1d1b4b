/** The JSON with which a data set is created. */
import type { Attributes } from '../../../os/data/attributes.ts';
import type { CreateOptions } from '../../../os/data/data-sets.ts';
import type { DiskDataSet } from '../../../os/data/disk/disk-data-set.ts';
import { MAX_DATA_SET_TRACKS } from '../../../os/data/volume/extents.ts';
import { HttpError } from '../http/exchange.ts';
import { textField } from './caller.ts';

const FIELDS =
  'alcunit avgblk blksize dirblk dsntype dsorg like lrecl primary recfm secondary volser';
/** There is one kind of disk, and no storage classes. */
const WITHOUT_EFFECT = 'unit storclass mgntclass dataclass size';
const USUAL_DIRECTORY_BLOCKS = 20;

/** `model` is the data set that "like" names. */
export function creationOf(
  body: Record<string, unknown>,
  model: DiskDataSet | undefined,
): CreateOptions {
  const unknown = Object.keys(body).find(
    (key) => !`${FIELDS} ${WITHOUT_EFFECT}`.split(' ').includes(key),
  );
  if (unknown) throw new HttpError(400, `The field "${unknown}" is not known.`);
  const word = (name: string): string | undefined =>
    name in body ? textField(body, name).toUpperCase() : undefined;
  const count = (name: string): number | undefined => {
    if (!(name in body)) return undefined;
    const value = Number(body[name]);
    if (Number.isInteger(value) && value >= 0 && value <= MAX_DATA_SET_TRACKS) return value;
    throw new HttpError(400, `"${name}" must be a whole number from 0 to ${MAX_DATA_SET_TRACKS}.`);
  };

  const dsorg = word('dsorg') ?? model?.attributes.dsorg ?? (count('dirblk') ? 'PO' : 'PS');
  if (!['PS', 'PO', 'PO-E'].includes(dsorg)) throw new HttpError(400, '"dsorg" must be PS or PO.');
  const isPartitioned = dsorg !== 'PS';
  const unit = word('alcunit') ?? model?.space.unit ?? 'TRK';
  if (unit !== 'TRK' && unit !== 'CYL' && unit !== 'BLK')
    throw new HttpError(400, '"alcunit" must be TRK, CYL or BLK.');

  const recfm = word('recfm') ?? model?.attributes.recfm ?? 'FB';
  const attributes: Partial<Attributes> = {
    dsorg: isPartitioned ? 'PO' : 'PS',
    recfm,
    lrecl: count('lrecl') ?? model?.attributes.lrecl ?? (recfm === 'U' ? 0 : 80),
    blksize: count('blksize') ?? model?.attributes.blksize ?? 0,
  };
  return {
    attributes,
    volser: word('volser'),
    library:
      isPartitioned && (dsorg === 'PO-E' || word('dsntype') === 'LIBRARY' || model?.dscb.DS1PDSE),
    space: {
      unit: unit === 'BLK' ? count('avgblk') || attributes.blksize || 1 : unit,
      primary: count('primary') ?? model?.space.primary ?? 1,
      secondary: count('secondary') ?? model?.space.secondary ?? 0,
      directoryBlocks: isPartitioned ? count('dirblk') || USUAL_DIRECTORY_BLOCKS : 0,
    },
  };
}
