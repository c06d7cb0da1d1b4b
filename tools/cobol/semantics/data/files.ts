/** Makes a file of each SELECT and FD pair. */
import type { DataItem, StorageArea } from '../../model/data.ts';
import type { CobolFile, RecordKey } from '../../model/files.ts';
import type { Reference } from '../../model/operands.ts';
import { attempt } from '../../source/reporter.ts';
import type { FileEntry, SelectEntry } from '../../syntax/tree/declarations.ts';
import type { Identifier, Name } from '../../syntax/tree/operands.ts';
import {
  ALPHANUMERIC,
  FULLWORD_SIZE,
  isFixed,
  numericType,
  sizeOfNumeric,
  whole,
} from '../build.ts';
import type { FileInfo, LinageState } from '../declarations.ts';
import { isInteger, refuseOperand } from '../operands/describe.ts';
import { referenceTo } from '../operands/references.ts';
import type { Scope } from '../scope.ts';
import { arrangeEntries } from './entry-tree.ts';
import { extentOf, layOutRecord } from './layout.ts';
import { correctedEntry, invalidEntry } from './messages.ts';
import { addRegister } from './registers.ts';
import { alphabetNamed } from './special-names.ts';

const LONGEST_RECORD = 32_767;
const PRINT_LINE_LENGTH = 132;
const STATUS_LENGTH = 2;
const VSAM_STATUS_LENGTH = 6;
/** The track number and the longest record identifier of an ACTUAL KEY. */
const DIRECT_KEY_LENGTH = 255;
/** The letter before the DD name in OS/VS COBOL's DA-I-name. */
const OLD_METHODS: Record<string, NonNullable<FileInfo['search']>['method'] | undefined> = {
  I: 'indexed',
  R: 'relative',
  D: 'direct',
  W: 'direct',
};

function complain(scope: Scope, { text: name, span }: Name, reason: string): never {
  return scope.reporter.fail(invalidEntry, span, { name, reason });
}

/** [class-][device-][organization-]ddname */
function readAssignment({ assignment, name }: SelectEntry): { ddname: string; prefix: string } {
  const parts = (assignment ?? name).text.toUpperCase().split('-');
  return { ddname: parts[parts.length - 1].slice(0, 8), prefix: parts.at(-2) ?? '' };
}

function organizationOf(select: SelectEntry, entry: FileEntry): CobolFile['organization'] {
  if (entry.sort) return 'sort';
  const { prefix } = readAssignment(select);
  const method = select.organization ? undefined : OLD_METHODS[prefix];
  if (method) return method === 'relative' ? 'relative' : 'indexed';
  const organization = select.organization ?? (select.recordKey ? 'indexed' : 'sequential');
  return organization === 'sequential' && prefix === 'AS' ? 'entry-sequenced' : organization;
}

/** The size of an item with every table in it at its minimum. */
function leastSize(scope: Scope, item: DataItem): number {
  const parts = scope.factsOf(item).variableParts ?? [];
  return parts.reduce(
    (size, part) => size - extentOf(part) + leastSize(scope, part) * (part.occurs?.minimum ?? 1),
    item.size,
  );
}

function recordLengths(
  scope: Scope,
  entry: FileEntry,
  records: DataItem[],
): Pick<CobolFile, 'recordingMode' | 'minimumLength' | 'maximumLength'> {
  const clause = entry.record?.maximum === 0 ? undefined : entry.record;
  const largest = Math.max(0, ...records.map(extentOf));
  const smallest = Math.min(largest, ...records.map((record) => leastSize(scope, record)));
  const stated =
    clause?.maximum ?? (entry.reports.length > 0 ? Math.max(largest, PRINT_LINE_LENGTH) : largest);
  if (stated < largest) {
    const reason = `has a record of ${largest} bytes, but its "RECORD" clause says ${stated}. ${largest} was used`;
    scope.reporter.report(correctedEntry, entry.name.span, { name: entry.name.text, reason });
  }
  const maximumLength = Math.max(stated, largest, 1);
  const varies = clause
    ? clause.varying || clause.minimum !== clause.maximum
    : smallest !== largest;
  const recordingMode = entry.recordingMode ?? (varies ? 'V' : 'F');
  const least = Math.min(
    clause?.minimum ?? smallest,
    clause?.varying ? Infinity : smallest || maximumLength,
  );
  return {
    recordingMode,
    maximumLength,
    minimumLength: recordingMode === 'F' ? maximumLength : Math.min(least, maximumLength),
  };
}

function linageState(scope: Scope, entry: FileEntry): LinageState {
  const type = numericType('binary', 9, 0, false);
  const counter = whole(
    addRegister(scope, 'LINAGE-COUNTER', type, sizeOfNumeric(type), entry.global, [
      entry.name.text,
    ]),
  );
  const word = (): Reference => scope.statics.fullword();
  return { counter, lines: word(), footing: word(), bottom: word(), owed: word() };
}

function recordArea(scope: Scope, entry: FileEntry, earlier: FileInfo[]): StorageArea {
  const name = entry.name.text;
  const partners = scope.node.environment.sameRecordAreas.find((names) =>
    names.some(({ text }) => text === name),
  );
  const partner = earlier.find(({ model }) => partners?.some(({ text }) => text === model.name));
  if (partner) return partner.model.recordArea.item.area;
  const area: StorageArea = entry.external
    ? { kind: 'external', name, size: 0 }
    : { kind: 'working', name, size: 0, image: new Uint8Array(0) };
  scope.program.areas.push(area);
  return area;
}

function describeFile(
  scope: Scope,
  select: SelectEntry,
  entry: FileEntry,
  earlier: FileInfo[],
): FileInfo {
  const { text: name, span } = entry.name;
  const area = recordArea(scope, entry, earlier);
  const { ddname, prefix } = readAssignment(select);
  // A direct file is kept as an indexed one, with its ACTUAL KEY in front of each record.
  const offset = !select.organization && OLD_METHODS[prefix] === 'direct' ? DIRECT_KEY_LENGTH : 0;
  const records = arrangeEntries(entry.entries, scope.reporter).map((tree) => {
    const global = entry.global || tree.entry.global === true;
    return layOutRecord(scope, tree, { section: 'file', area, global, qualifiers: [name], offset });
  });
  const lengths = recordLengths(scope, entry, records);
  lengths.minimumLength += offset;
  lengths.maximumLength += offset;
  area.size = Math.max(area.size, lengths.maximumLength);
  const areaItem: DataItem = {
    name: records[0]?.name ?? name,
    level: 1,
    span,
    section: 'file',
    role: 'data',
    area,
    offset: 0,
    size: lengths.maximumLength,
    type: ALPHANUMERIC,
    children: [],
  };

  const model: CobolFile = {
    name,
    span,
    ddname,
    ...lengths,
    records,
    organization: organizationOf(select, entry),
    osVsMethod: entry.sort || select.organization ? undefined : OLD_METHODS[prefix],
    access: select.access ?? 'sequential',
    optional: select.optional,
    external: entry.external,
    block: entry.block,
    recordArea: whole(areaItem),
    lengthRead: scope.statics.fullword(),
    keys: [],
    ascii: false,
  };
  const file: FileInfo = {
    model,
    select,
    entry,
    linage: entry.linage && linageState(scope, entry),
  };
  for (const record of records) scope.factsOf(record).file = file;
  return file;
}

export function declareFiles(scope: Scope): FileInfo[] {
  const { selects } = scope.node.environment;
  const files: FileInfo[] = [];
  for (const entry of scope.node.data.files) {
    let select = selects.find(({ name }) => name.text === entry.name.text);
    if (!select) {
      const hint = scope.reporter.suggest(entry.name.text, () =>
        selects.map(({ name }) => name.text),
      );
      attempt(() =>
        complain(
          scope,
          entry.name,
          `has no "SELECT" clause in FILE-CONTROL.${hint}`.replace(/[.?]$/, ''),
        ),
      );
      select = { name: entry.name, assignment: entry.name, optional: false, alternateKeys: [] };
    }
    const file = describeFile(scope, select, entry, files);
    scope.declare(entry.name, { kind: 'file', file }, entry.global);
    scope.program.files.push(file.model);
    files.push(file);
  }
  for (const { name } of selects.filter(
    (select) => !files.some((file) => file.select === select),
  )) {
    const reason = 'has no "FD" entry in the FILE SECTION, or has two "SELECT" clauses';
    scope.reporter.report(invalidEntry, name.span, { name: name.text, reason });
    scope.declare(name, { kind: 'damaged' });
  }
  return files;
}

function itemOfLength(scope: Scope, name: Identifier, length: number): Reference {
  const reference = referenceTo(scope, name);
  return reference.maximumLength === length
    ? reference
    : refuseOperand(scope, reference, name.span, `an item of ${length} bytes`);
}

function integerItem(scope: Scope, name: Identifier): Reference {
  const reference = referenceTo(scope, name);
  return isInteger(reference)
    ? reference
    : refuseOperand(scope, reference, name.span, 'an integer item');
}

/** A key needs no qualifier to tell it from the fields of other files. */
export function keyInRecord(scope: Scope, { model }: FileInfo, name: Identifier): Reference {
  const qualified = { ...name, qualifiers: [...name.qualifiers, model.name] };
  const key = referenceTo(scope, scope.matches(qualified).length > 0 ? qualified : name);
  if (key.item.area === model.recordArea.item.area && isFixed(key.offset)) return key;
  return refuseOperand(
    scope,
    key,
    name.span,
    `an item at a fixed place in a record of "${model.name}"`,
  );
}

function recordKey(scope: Scope, file: FileInfo, name: Identifier, duplicates: boolean): RecordKey {
  const { item, offset, maximumLength: length } = keyInRecord(scope, file, name);
  return { item, offset: offset.constant, length, duplicates };
}

function resolveKeys(scope: Scope, file: FileInfo): void {
  const { model, select } = file;
  const method = OLD_METHODS[readAssignment(select).prefix];
  if (select.searchKey && method)
    file.search = { key: referenceTo(scope, select.searchKey), method };
  if (model.organization === 'relative') {
    if (select.relativeKey) model.relativeKey = integerItem(scope, select.relativeKey);
    else if (file.search) model.relativeKey = scope.statics.fullword();
    else if (model.access !== 'sequential')
      complain(
        scope,
        select.name,
        'is relative and not read in sequence, so it needs a "RELATIVE KEY"',
      );
  } else if (model.organization === 'indexed' && method === 'direct' && !select.organization) {
    model.keys = [
      { item: model.recordArea.item, offset: 0, length: DIRECT_KEY_LENGTH, duplicates: false },
    ];
    if (file.search && file.search.key.maximumLength < FULLWORD_SIZE)
      complain(scope, select.name, 'needs an "ACTUAL KEY" of at least 4 bytes');
  } else if (model.organization === 'indexed') {
    const prime =
      select.recordKey ?? complain(scope, select.name, 'is indexed, so it needs a "RECORD KEY"');
    const alternates = select.alternateKeys.map(({ key, duplicates }) =>
      recordKey(scope, file, key, duplicates),
    );
    model.keys = [recordKey(scope, file, prime, false), ...alternates];
  } else if (model.access !== 'sequential') {
    complain(scope, select.name, 'is sequential, so its "ACCESS MODE" must be too');
  }
}

/** Resolves the names in SELECT and FD, which may be declared anywhere in the DATA DIVISION. */
export function completeFile(scope: Scope, file: FileInfo): void {
  const { model, select, entry } = file;
  const { status, vsamStatus, assignment } = select;
  const { codeSet, record } = entry;
  const steps = [
    () => assignment ?? complain(scope, select.name, 'has no "ASSIGN" clause'),
    () =>
      entry.sort ||
      /^[A-Z@#$][A-Z0-9@#$]*$/.test(model.ddname) ||
      complain(
        scope,
        assignment ?? select.name,
        'is not a DD name. ASSIGN TO takes the name of a DD statement, such as INFILE',
      ),
    () =>
      model.records.length + entry.reports.length > 0 ||
      scope.reporter.lacksText ||
      complain(scope, entry.name, 'has no record description'),
    () =>
      model.maximumLength <= LONGEST_RECORD ||
      complain(scope, entry.name, `has a record of more than ${LONGEST_RECORD} bytes`),
    () => (model.status = status && itemOfLength(scope, status, STATUS_LENGTH)),
    () => (model.vsamStatus = vsamStatus && itemOfLength(scope, vsamStatus, VSAM_STATUS_LENGTH)),
    () => (model.ascii = codeSet !== undefined && alphabetNamed(scope, codeSet).ascii),
    () => (file.dependingOn = record?.dependingOn && integerItem(scope, record.dependingOn)),
    () => resolveKeys(scope, file),
  ];
  for (const step of steps) attempt<unknown>(step);
}
