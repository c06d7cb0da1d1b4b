/**
 * EXPORT and IMPORT. The portable data set has spanned records. The first is EBCDIC JSON with a
 * format version and the definition; each of the others is a four-byte relative record number, or
 * zero, and then a record. The last is four bytes of X'FF', which shows that the copy is whole.
 */
import { concatBytes, readUnsigned } from '../../../../cpu/encoding/bytes.ts';
import { fromEbcdic, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { LRECL_X } from '../../../../os/data/attributes.ts';
import type { VsamEntry } from '../../../../os/data/catalog/entries.ts';
import { catalogVolume } from '../../../../os/data/data-sets.ts';
import { DataSetError } from '../../../../os/data/errors.ts';
import { openInput, type RecordInput } from '../../../../os/data/host/input.ts';
import { openOutput } from '../../../../os/data/host/output.ts';
import type { ClusterDefinition, IndexDefinition } from '../../../../os/data/vsam/definition.ts';
import {
  componentOf,
  defineAlternateIndex,
  defineCluster,
  definitionOf,
  deleteVsam,
  requireVsamEntry,
} from '../../../../os/data/vsam/entries.ts';
import { statisticsOf } from '../../../../os/data/vsam/sphere.ts';
import { bytesOfKey, keyOfNumber } from '../../../../os/data/vsam/storage/keys.ts';
import { recordNumber } from '../../../../os/data/vsam/vsam-file.ts';
import type { Service } from '../../../../os/services/service.ts';
import { claimName } from '../../common/data-sets.ts';
import type { Command, CommandContext } from '../command.ts';
import { kindOf } from '../entries/kinds.ts';
import { cannotOpen, type File, opened, type SelectedRecord, withFile } from '../files.ts';
import { CODE, entryDeleted, recordsProcessed } from '../messages.ts';
import { nameOf } from '../names.ts';
import { Keywords, missing } from '../syntax/keywords.ts';
import type { Term } from '../syntax/terms.ts';
import { exported, imported } from './messages.ts';
import { chooseVolume } from './options.ts';
import { copyToCluster, openCluster } from './records.ts';

const FORMAT = 'GREENBAR EXPORT';
const VERSION = 1;
const NUMBER_LENGTH = 4;
const END_MARK = 0xffffffff;
const PORTABLE_RECORDS = { recfm: 'VBS', lrecl: LRECL_X };

interface Header {
  format: string;
  version: number;
  type: VsamEntry['type'];
  name: string;
  definition: ClusterDefinition;
}

const COMMON_GRAMMAR = {
  INFILE: 'IFILE()',
  OUTFILE: 'OFILE()',
  OUTDATASET: 'ODS()',
  CATALOG: 'CAT()',
  PURGE: 'PRG',
  NOPURGE: 'NPRG',
  ERASE: 'ERAS',
  NOERASE: 'NERAS',
};
const EXPORT_GRAMMAR = {
  ...COMMON_GRAMMAR,
  TEMPORARY: 'TEMP',
  PERMANENT: 'PERM',
  DISCONNECT: 'DCON',
  RECORDMODE: 'RECM',
  INHIBITSOURCE: 'INHS',
  NOINHIBITSOURCE: 'NINHS',
};
const IMPORT_GRAMMAR = {
  ...COMMON_GRAMMAR,
  INDATASET: 'IDS()',
  INTOEMPTY: 'IEMPTY',
  OBJECTS: 'OBJ()',
  CONNECT: 'CON',
};
const OBJECT_GRAMMAR = {
  NEWNAME: 'NEWNM()',
  VOLUMES: 'VOL VOLUME()',
  DEVICETYPE: 'DEVT()',
  FILE: '()',
};

export const EXPORT: Command = {
  name: 'EXPORT',
  abbreviations: 'EXP',
  *run(context, [first, ...rest]) {
    const { dataSets, task } = context;
    const name = nameOf(context, first ?? missing('ENTRY NAME'));
    const keywords = new Keywords<string>(rest, EXPORT_GRAMMAR);
    const isPermanent = keywords.which('TEMPORARY', 'PERMANENT') !== 'TEMPORARY';
    if (isPermanent || keywords.has('INHIBITSOURCE')) claimName(task, name);
    if (keywords.has('DISCONNECT')) {
      if (!dataSets.catalog.file(name))
        throw new DataSetError('not-cataloged', `${name} is not a user catalog.`);
      dataSets.catalog.remove(name);
      return CODE.ok;
    }
    const entry = requireVsamEntry(dataSets, name);
    if (entry.type !== 'cluster' && entry.type !== 'aix')
      throw cannotOpen(name, 'it is neither a cluster nor an alternate index.');
    const isCopied = yield* withFile(context, keywords, 'OUT', (to) =>
      writePortable(context, entry, to),
    );
    context.print(exported.line());
    // A dummy is no copy, and the only one would be lost.
    for (const gone of isPermanent && isCopied
      ? deleteVsam(dataSets, entry, { erase: keywords.has('ERASE') })
      : []) {
      context.print(entryDeleted.line({ letter: kindOf(gone).letter, name: gone.name }));
    }
    if (!isPermanent && keywords.has('INHIBITSOURCE')) {
      dataSets.catalog.replace({ ...entry, details: { ...definitionOf(entry), inhibited: true } });
    }
    return CODE.ok;
  },
};

function* writePortable(context: CommandContext, entry: VsamEntry, to: File): Service<boolean> {
  const { file, close } = openCluster(context, entry.name);
  try {
    const output = yield* opened(
      context,
      to,
      openOutput(context.task, to.ddName, { attributes: PORTABLE_RECORDS }),
    );
    const header: Header = {
      format: FORMAT,
      version: VERSION,
      type: entry.type,
      name: entry.name,
      definition: definitionOf(entry),
    };
    const numbered = (number: number, data: Uint8Array): Uint8Array =>
      concatBytes([bytesOfKey(keyOfNumber(number)), data]);
    let count = 0;
    yield* output.write(toEbcdic(JSON.stringify(header)));
    for (const record of file.records()) {
      yield* output.write(
        numbered(file.organization === 'NUMBERED' ? recordNumber(record) : 0, record.data),
      );
      count++;
    }
    yield* output.write(numbered(END_MARK, new Uint8Array(0)));
    yield* output.close();
    context.print(recordsProcessed.line(count));
    return to.kind === 'disk' || to.kind === 'tape';
  } finally {
    close();
  }
}

export const IMPORT: Command = {
  name: 'IMPORT',
  abbreviations: 'IMP',
  *run(context, operands) {
    const keywords = new Keywords<string>(operands, IMPORT_GRAMMAR);
    const objects = objectsOf(context, keywords.list('OBJECTS') ?? []);
    if (keywords.has('CONNECT')) return connect(context, objects);
    return yield* withFile(context, keywords, 'IN', function* (from) {
      // The whole copy is read once first, so that a bad one replaces nothing.
      const header = yield* reading(context, from, function* (input, found) {
        while (yield* nextRecord(input, from));
        return found;
      });
      const name = makeTarget(context, header, keywords, objects);
      const code = yield* reading(context, from, (input) =>
        copyToCluster(context, { next: () => nextRecord(input, from) }, name, { errorLimit: 1 }),
      );
      context.print(imported.line(name));
      return code;
    });
  },
};

/** OBJECTS((name NEWNAME(other) VOLUMES(volser)) ...), by name. One object needs no inner parentheses. */
function objectsOf(context: CommandContext, terms: Term[]): Map<string, Keywords<string>> {
  const lists = terms[0]?.word === '' ? terms.map((term) => term.list ?? []) : [terms];
  const named = lists.filter((list) => list.length > 0);
  return new Map(
    named.map(([name, ...rest]) => [
      nameOf(context, name),
      new Keywords<string>(rest, OBJECT_GRAMMAR),
    ]),
  );
}

function connect(
  { dataSets, task }: CommandContext,
  objects: Map<string, Keywords<string>>,
): number {
  if (objects.size === 0) missing('OBJECTS');
  for (const [name, keywords] of objects) {
    const volume = dataSets.requireVolume(keywords.required('VOLUMES').word);
    if (!volume.find(name))
      throw new DataSetError('not-on-volume', `${name} is not on volume ${volume.volser}.`);
    claimName(task, name);
    dataSets.catalog.connect(name, catalogVolume(volume));
  }
  return CODE.ok;
}

function* reading<Result>(
  context: CommandContext,
  from: File,
  work: (input: RecordInput, header: Header) => Service<Result>,
): Service<Result> {
  const input = yield* opened(context, from, openInput(context.task, from.ddName));
  try {
    const text = fromEbcdic((yield* input.read()) ?? new Uint8Array(0));
    const header = text.startsWith(`{"format":"${FORMAT}"`) ? parseHeader(text) : undefined;
    if (!header) throw cannotOpen(from.name, 'it was not written by EXPORT on Greenbar.');
    if (header.version > VERSION) throw cannotOpen(from.name, 'it was written by a later release.');
    return yield* work(input, header);
  } finally {
    yield* input.close();
  }
}

function parseHeader(text: string): Header | undefined {
  try {
    const header = JSON.parse(text) as Header;
    return typeof header.name === 'string' && header.definition?.space ? header : undefined;
  } catch {
    return undefined;
  }
}

function* nextRecord(input: RecordInput, from: File): Service<SelectedRecord | undefined> {
  const record = yield* input.read();
  if (!record || record.length < NUMBER_LENGTH) throw cannotOpen(from.name, 'it is cut short.');
  const number = readUnsigned(record, 0, NUMBER_LENGTH);
  if (number === END_MARK) return undefined;
  return {
    data: record.subarray(NUMBER_LENGTH),
    number: number || undefined,
    heading: 'A RECORD OF THE COPY',
  };
}

/** An empty cluster of that name is loaded as it is; one with records is replaced. */
function makeTarget(
  context: CommandContext,
  header: Header,
  keywords: Keywords<string>,
  objects: Map<string, Keywords<string>>,
): string {
  const { dataSets, task } = context;
  const { definition } = header;
  const renamed = (name: string | undefined): string | undefined => {
    const term = objects.get(name ?? '')?.term('NEWNAME');
    return term && nameOf(context, term);
  };
  const target = keywords.term('OUTDATASET');
  const name =
    renamed(header.name) ??
    (target && keywords.has('INTOEMPTY') ? nameOf(context, target) : header.name);
  claimName(task, name);
  if (dataSets.catalog.find(name)) {
    const old = requireVsamEntry(dataSets, name);
    if (old.type !== header.type)
      throw new DataSetError('already-cataloged', `${name} is another kind of entry.`);
    if (statisticsOf(componentOf(dataSets, old, definitionOf(old).dataName)).usedIntervals === 0)
      return name;
    if (keywords.has('INTOEMPTY') || name !== header.name)
      throw new DataSetError('already-cataloged', `${name} is not empty.`);
    deleteVsam(dataSets, old);
  }
  const partName = (old: string | undefined): string | undefined =>
    renamed(old) ?? (name === header.name ? old : undefined);
  const wanted = {
    ...definition,
    name,
    dataName: partName(definition.dataName),
    indexName: partName(definition.indexName),
    volser: chooseVolume(context, objects.get(header.name)?.list('VOLUMES')),
    inhibited: false,
  };
  const { base, baseKeyOffset } = definition as IndexDefinition;
  if (header.type === 'aix')
    defineAlternateIndex(dataSets, { ...wanted, base, keyOffset: baseKeyOffset });
  else defineCluster(dataSets, wanted);
  return name;
}
