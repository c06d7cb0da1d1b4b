/** Sorts any number of records in bounded memory: full buffers go to work files, which are merged. */
import { splitBytes } from '../../../../cpu/encoding/bytes.ts';
import { allocationOf } from '../../../../os/data/allocation/job-allocation.ts';
import { MAX_BLOCK_SIZE } from '../../../../os/data/attributes.ts';
import { openInput } from '../../../../os/data/host/input.ts';
import { openOutput } from '../../../../os/data/host/output.ts';
import type { Service } from '../../../../os/services/service.ts';
import type { KeyEncoder } from '../fields/keys.ts';
import { workFiles } from '../messages.ts';
import type { Session } from '../session.ts';
import type { Shape, Stream } from '../stream.ts';
import { mergeStreams } from './merge.ts';
import { RunBuffer } from './run-buffer.ts';

/** Two such blocks fill a track. A block of a work file is whole records, one after the other. */
const BLOCK_SIZE = 27_998;
const BYTES_PER_CYLINDER = 800_000;
/** With this many work files, they are first merged into one. */
const MOST_WORK_FILES = 48;

export function* sortStream(
  session: Session,
  source: Stream,
  keys: KeyEncoder,
  memory: number,
): Service<Stream> {
  const { shape } = source;
  const buffer = new RunBuffer(shape, keys, memory);
  let files: string[] = [];
  let runs = 0;
  for (let batch = yield* source.read(); batch.length > 0; batch = yield* source.read()) {
    for (const record of batch) {
      if (buffer.add(record)) continue;
      files.push(yield* writeWorkFile(session, yield* buffer.sorted(), memory));
      runs++;
      buffer.clear();
      buffer.add(record);
      if (files.length < MOST_WORK_FILES) continue;
      const merged = mergeStreams(yield* readWorkFiles(session, files, shape), keys);
      const combined = yield* writeWorkFile(session, merged, memory * runs);
      for (const ddName of files) yield* session.free(ddName);
      files = [combined];
    }
  }
  const last = yield* buffer.sorted();
  if (runs === 0) return last;
  session.print(workFiles.line(runs));
  return mergeStreams([...(yield* readWorkFiles(session, files, shape)), last], keys);
}

function* writeWorkFile(session: Session, source: Stream, bytes: number): Service<string> {
  const { task } = session;
  const cylinders = Math.ceil(bytes / BYTES_PER_CYLINDER / 2);
  const space = { unit: 'CYL', primary: cylinders, secondary: cylinders } as const;
  const ddName = allocationOf(task)!.allocate(task, { kind: 'dataset', ddName: '', space });
  session.workFiles.add(ddName);
  const output = yield* openOutput(task, ddName, {
    attributes: { recfm: 'U', blksize: MAX_BLOCK_SIZE },
  });
  session.opened(ddName, output);
  const block = new Uint8Array(MAX_BLOCK_SIZE);
  let used = 0;
  for (let batch = yield* source.read(); batch.length > 0; batch = yield* source.read()) {
    for (const record of batch) {
      if (used > 0 && used + record.length > BLOCK_SIZE) {
        yield* output.write(block.subarray(0, used));
        used = 0;
      }
      block.set(record, used);
      used += record.length;
    }
  }
  yield* output.write(block.subarray(0, used));
  yield* output.close();
  return ddName;
}

function* readWorkFiles(
  session: Session,
  ddNames: readonly string[],
  shape: Shape,
): Service<Stream[]> {
  const streams: Stream[] = [];
  for (const ddName of ddNames) {
    const input = yield* openInput(session.task, ddName);
    session.opened(ddName, input);
    streams.push({
      shape,
      *read() {
        const block = yield* input.read();
        if (block === undefined) return [];
        return shape.variable ? splitVariable(block) : splitBytes(block, shape.length);
      },
    });
  }
  return streams;
}

function splitVariable(block: Uint8Array): Uint8Array[] {
  const records: Uint8Array[] = [];
  for (let at = 0; at < block.length; at += records.at(-1)!.length) {
    records.push(block.subarray(at, at + ((block[at] << 8) | block[at + 1])));
  }
  return records;
}
