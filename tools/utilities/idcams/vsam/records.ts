/** Clusters as the input and the output of REPRO and PRINT. */
import { toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import { Feedback, VsamError, VsamOpenError } from '../../../../os/data/vsam/feedback.ts';
import type { Position, VsamRecord } from '../../../../os/data/vsam/orders.ts';
import {
  bytesOfKey,
  HIGHEST_KEY,
  keyOf,
  keyOfNumber,
} from '../../../../os/data/vsam/storage/keys.ts';
import { attributesOfCluster, pacer } from '../../../../os/data/vsam/support.ts';
import { openForTask, type TaskFile } from '../../../../os/data/vsam/task-files.ts';
import {
  recordNumber,
  START,
  type VsamFile,
  type VsamOpenOptions,
} from '../../../../os/data/vsam/vsam-file.ts';
import type { Service } from '../../../../os/services/service.ts';
import { printable } from '../../common/printable.ts';
import type { CommandContext } from '../command.ts';
import type { SelectedRecord, Selection } from '../files.ts';
import { CODE, CommandFailure, openError, recordError, recordsProcessed } from '../messages.ts';
import type { Keywords } from '../syntax/keywords.ts';
import { duplicateRecord, outOfSequence, vsamOpenCode } from './messages.ts';

export function openCluster(
  { task }: CommandContext,
  name: string,
  options?: VsamOpenOptions,
): TaskFile {
  try {
    return openForTask(task, name, options);
  } catch (error) {
    if (!(error instanceof VsamOpenError)) throw error;
    throw new CommandFailure([
      openError.line({ name, cause: error.message }),
      vsamOpenCode.line({ verb: 'OPEN', code: error.code }),
    ]);
  }
}

/** FROMKEY and its kin as a key of the order in which the cluster is read. A key may end with `*`. */
function limitOf(
  file: VsamFile,
  keywords: Keywords<string>,
  side: 'FROM' | 'TO',
): string | undefined {
  const keyword = keywords.which(`${side}KEY`, `${side}ADDRESS`, `${side}NUMBER`);
  if (keyword === undefined) return undefined;
  const isKeyed = file.organization === 'INDEXED';
  const suits = {
    KEY: isKeyed,
    NUMBER: file.organization === 'NUMBERED',
    ADDRESS: file.organization !== 'NUMBERED' && !file.path,
  };
  const refuse = (cause: string): never => {
    throw new CommandFailure([openError.line({ name: file.name, cause })]);
  };
  if (!suits[keyword.slice(side.length) as keyof typeof suits])
    refuse(`${keyword} does not suit its organization.`);
  if (keyword !== `${side}KEY`) return keyOfNumber(keywords.number(keyword, 0, 0xffffffff)!);
  const { word, bytes, quoted } = keywords.required(keyword);
  const key = bytes ?? toEbcdic(quoted ? word : word.replace(/\*$/, ''));
  return key.length <= file.keyLength
    ? keyOf(key)
    : refuse(`${keyword} is longer than its keys, which have ${file.keyLength} bytes.`);
}

function headingOf(
  file: VsamFile,
  record: VsamRecord,
  isAddressed: boolean,
  inHex: boolean,
): string {
  if (file.organization === 'NUMBERED') return `RELATIVE RECORD NUMBER - ${recordNumber(record)}`;
  if (isAddressed || file.organization !== 'INDEXED') return `RBA OF RECORD - ${record.rba}`;
  return `KEY OF RECORD - ${(inHex ? hexOfBytes : printable)(bytesOfKey(record.order))}`;
}

export function selectFromCluster(
  context: CommandContext,
  name: string,
  keywords: Keywords<string>,
  keysInHex: boolean,
): Selection {
  const { file, close } = openCluster(context, name);
  let limits: (string | undefined)[];
  try {
    limits = [limitOf(file, keywords, 'FROM'), limitOf(file, keywords, 'TO')];
  } catch (error) {
    close();
    throw error;
  }
  const [from = START.order, to = ''] = limits;
  const isAddressed = keywords.has('FROMADDRESS') || keywords.has('TOADDRESS');
  const skip = keywords.number('SKIP') ?? 0;
  const last = skip + (keywords.number('COUNT') ?? Infinity);
  const paced = pacer();
  let position: Position | undefined;
  let count = 0;

  const nextRecord = (): VsamRecord | undefined => {
    if (isAddressed) return file.byAddress.seek(position ?? { order: from }, position ? '>' : '>=');
    return position ? file.after(position) : file.from({ order: from });
  };
  return {
    attributes: attributesOfCluster(file),
    *next() {
      while (count < last) {
        yield* paced();
        const record = nextRecord();
        // A short TOKEY takes in every key that starts with it.
        if (!record || record.order > to + HIGHEST_KEY) break;
        position = record;
        if (++count <= skip) continue;
        const number = file.organization === 'NUMBERED' ? recordNumber(record) : undefined;
        return {
          data: record.data,
          number,
          heading: headingOf(file, record, isAddressed, keysInHex),
        };
      }
      return undefined;
    },
    *close() {
      close();
    },
  };
}

export interface LoadOptions {
  replace?: boolean;
  reuse?: boolean;
  errorLimit: number;
}

/** Returns the condition code. A record that is refused is reported and passed over. */
export function* copyToCluster(
  context: CommandContext,
  input: Pick<Selection, 'next'>,
  name: string,
  options: LoadOptions,
): Service<number> {
  const { file, close } = openCluster(context, name, {
    output: true,
    reset: options.reuse,
    leaveUnbuiltIndexes: true,
  });
  const loader = new Loader(file, options.replace === true);
  let count = 0;
  let errors = 0;
  try {
    for (let record = yield* input.next(); record; record = yield* input.next()) {
      const refusal = loader.add(record);
      if (refusal === undefined) count++;
      else context.print(refusal);
      if (refusal !== undefined && ++errors >= options.errorLimit)
        throw new CommandFailure([recordsProcessed.line(count)]);
    }
  } catch (error) {
    if (!(error instanceof VsamError)) throw error;
    const lines = [
      recordError.line({ name, cause: error.message }),
      vsamOpenCode.line({ verb: 'I/O', code: error.feedback }),
    ];
    throw new CommandFailure([...lines, recordsProcessed.line(count)]);
  } finally {
    close();
  }
  context.print(recordsProcessed.line(count));
  return errors > 0 ? CODE.bypassed : CODE.ok;
}

class Loader {
  private lastKey = '';
  /** Records that bring no numbers of their own go after the last. */
  private lastNumber = 0;

  constructor(
    private readonly file: VsamFile,
    private readonly replaces: boolean,
  ) {
    const last = file.organization === 'NUMBERED' ? file.last() : undefined;
    if (last) this.lastNumber = recordNumber(last);
  }

  /** Returns the message if the record is refused. Running out of space is thrown. */
  add({ data, heading, number = this.lastNumber + 1 }: SelectedRecord): string | undefined {
    const { file } = this;
    const isKeyed = file.definition.organization === 'INDEXED';
    const key = file.store.keyFor(data, number);
    const subject = (): string =>
      isKeyed ? `KEY ${printable(bytesOfKey(key))}, ${heading}` : heading;
    if (isKeyed && file.isLoading && key < this.lastKey) return outOfSequence.line(subject());
    try {
      if (this.replaces && file.store.get(key)) file.replace({ key }, data);
      else file.insert(data, number);
    } catch (error) {
      if (!(error instanceof VsamError) || error.feedback === Feedback.noSpace) throw error;
      if (error.feedback === Feedback.duplicateKey) return duplicateRecord.line(subject());
      return recordError.line({ name: file.name, cause: `${subject()}: ${error.message}` });
    }
    this.lastKey = key;
    this.lastNumber = number;
    return undefined;
  }
}
