/** The operators of ICETOOL. Each is one sort or copy, with something done to its records. */
import { compareBytes } from '../../../../cpu/encoding/bytes.ts';
import type { Service } from '../../../../os/services/service.ts';
import { isNumeric, numberIn, readField, requireWithin, type Field } from '../fields/formats.ts';
import { keyEncoder } from '../fields/keys.ts';
import { Statistic } from '../fields/statistic.ts';
import { OutputDataSet } from '../output/data-set.ts';
import type { Session } from '../session.ts';
import { Sort } from '../sort.ts';
import { forEachRecord, transformStream, type Stream } from '../stream.ts';
import { Statements } from '../syntax/statements.ts';
import { ListReport, recordsOf, REPORT_OPERANDS, SUMMARIES } from './list-report.ts';
import * as messages from './messages.ts';
import { fault, RANGE_OPERANDS, type ToolOperands } from './operands.ts';

export interface Operation {
  session: Session;
  operands: ToolOperands;
  /** A line for TOOLMSG. */
  print(line: string): void;
}

export interface Operator {
  operands: string[];
  run(operation: Operation): Service;
}

const DUPLICATES = ['ALLDUPS', 'NODUPS', 'HIGHER', 'LOWER', 'EQUAL'];
const POSITIONS = ['FIRST', 'LAST', 'FIRSTDUP', 'LASTDUP'];
const NARROWEST_REPORT = 121;

export const OPERATORS: Record<string, Operator> = {
  COPY: {
    operands: ['TO', 'USING', 'JKFROM', 'SERIAL'],
    run: (operation) => transfer(operation, 'copy'),
  },
  SORT: {
    operands: ['TO', 'USING', 'JKFROM', 'SERIAL'],
    run: (operation) => transfer(operation, 'sort'),
  },
  MERGE: { operands: ['TO', 'USING', 'SERIAL'], run: (operation) => transfer(operation, 'sort') },
  COUNT: {
    operands: ['USING', 'EMPTY', 'NOTEMPTY', 'RC4', 'RC8', 'RC12', ...RANGE_OPERANDS],
    run: count,
  },
  STATS: { operands: ['ON'], run: statistics },
  RANGE: { operands: ['ON', ...RANGE_OPERANDS], run: range },
  UNIQUE: { operands: ['ON'], run: unique },
  SELECT: { operands: ['TO', 'DISCARD', 'ON', 'USING', ...DUPLICATES, ...POSITIONS], run: select },
  DISPLAY: {
    operands: [...REPORT_OPERANDS, ...SUMMARIES],
    run: (operation) => list(operation, false),
  },
  OCCUR: {
    operands: [...REPORT_OPERANDS, ...DUPLICATES],
    run: (operation) => list(operation, true),
  },
};

/** With `order` as fields, the records are sorted by those. USING(name) adds the statements of nameCNTL. */
function* open(
  { session, operands }: Operation,
  order: 'copy' | 'sort' | Field[],
): Service<{ sort: Sort; stream: Stream }> {
  const statements = new Statements(session.symbols);
  for (const name of operands.names('USING')) {
    session.requireDd(`${name}CNTL`);
    statements.addCards(yield* session.cards(`${name}CNTL`));
  }
  const sort = new Sort(session, statements);
  sort.prepare();
  if (!operands.has('JKFROM')) sort.options.inputDd = operands.requiredName('FROM');
  sort.mergeInputs = operands.names('FROM');
  if (order === 'copy' && !statements.has('SORT')) sort.options.copy = true;
  if (typeof order === 'object') {
    if (order.length === 0) throw fault('ON(p,m,f) is missing.');
    sort.keys = order.map((field) => ({ ...field, descending: false }));
  }
  return { sort, stream: yield* sort.stream() };
}

function* transfer(operation: Operation, order: 'copy' | 'sort'): Service {
  const { operands } = operation;
  if (!operands.has('TO') && !operands.has('USING')) {
    throw fault('TO(ddname) or USING(name) is missing.');
  }
  const { sort, stream } = yield* open(operation, order);
  yield* sort.write(stream, operands.names('TO'));
}

/** Reads the input, and prints how many records it has. */
function* scan(
  operation: Operation,
  fields: Field[],
  take: (record: Uint8Array) => void,
): Service<number> {
  const { stream } = yield* open(operation, 'copy');
  for (const field of fields) {
    if (!isNumeric(field.format)) throw fault('ON needs a format such as ZD or PD.');
    requireWithin(field, stream.shape, 'ON');
  }
  let records = 0;
  yield* forEachRecord(stream, (record) => {
    records++;
    take(record);
  });
  operation.print(messages.recordCount.line(records));
  return records;
}

function* count(operation: Operation): Service {
  const { operands, session, print } = operation;
  const records = yield* scan(operation, [], () => {});
  const isMet = operands.has(records === 0 ? 'EMPTY' : 'NOTEMPTY') || operands.range()?.(records);
  if (!isMet) return;
  const code = operands.has('RC4') ? 4 : operands.has('RC8') ? 8 : 12;
  print(messages.criteriaMet.line(code));
  session.raiseCode(code);
}

function* statistics(operation: Operation): Service {
  const { operands, print } = operation;
  const fields = operands.each('ON', (scanner) =>
    scanner.skip('VLEN') ? ({ at: 0, length: 2, format: 'BI' } as Field) : readField(scanner),
  );
  const figures = fields.map(() => new Statistic());
  yield* scan(operation, fields, (record) => {
    fields.forEach((field, index) => figures[index].add(numberIn(record, field)));
  });
  fields.forEach(({ at, length, format }, index) => {
    print(messages.statisticsFor.line(`(${at + 1},${length},${format})`));
    print(messages.extremes.line(figures[index]));
    print(messages.totals.line(figures[index]));
  });
}

function* range(operation: Operation): Service {
  const fields = operation.operands.each('ON', readField);
  const isInRange = operation.operands.range();
  if (fields.length !== 1 || !isInRange) {
    throw fault('RANGE needs one ON, and HIGHER, LOWER, EQUAL or NOTEQUAL.');
  }
  let hits = 0;
  yield* scan(
    operation,
    fields,
    (record) => (hits += Number(isInRange(Number(numberIn(record, fields[0]))))),
  );
  operation.print(messages.valuesInRange.line(hits));
}

/** Sorts by the fields, and gives `take` each group of equal records. It returns those that go on. */
function* grouped(
  operation: Operation,
  fields: Field[],
  take: (group: Uint8Array[]) => Uint8Array[],
): Service<{ sort: Sort; stream: Stream }> {
  const { sort, stream } = yield* open(operation, fields);
  const keys = keyEncoder(sort.keys, stream.shape, sort.options);
  let group: Uint8Array[] = [];
  let lastKey: Uint8Array | undefined;
  const groups = transformStream(stream, (record, output) => {
    const key = record && keys.of(record);
    if (lastKey && (!key || compareBytes(key, lastKey) !== 0)) {
      for (const chosen of take(group)) output.push(chosen);
      group = [];
    }
    if (record) group.push(record);
    else operation.print(messages.recordCount.line(sort.recordsRead));
    lastKey = key;
  });
  return { sort, stream: groups };
}

function* unique(operation: Operation): Service {
  const { stream } = yield* grouped(operation, operation.operands.each('ON', readField), (group) =>
    group.slice(0, 1),
  );
  let values = 0;
  yield* forEachRecord(stream, () => values++);
  operation.print(messages.uniqueValues.line(values));
}

function hasWantedSize(operands: ToolOperands): (size: number) => boolean {
  if (operands.has('NODUPS')) return (size) => size === 1;
  if (['ALLDUPS', 'FIRSTDUP', 'LASTDUP'].some((name) => operands.has(name))) {
    return (size) => size > 1;
  }
  return operands.range() ?? (() => true);
}

function* select(operation: Operation): Service {
  const { operands, session } = operation;
  const criteria = operands.all.filter(({ name }) => [...DUPLICATES, ...POSITIONS].includes(name));
  if (criteria.length !== 1) {
    throw fault(`SELECT needs one of ${[...DUPLICATES, ...POSITIONS].join(', ')}.`);
  }
  if (!operands.has('DISCARD')) operands.requiredName('TO');
  const [{ name, value }] = criteria;
  const [coded = 1] = value ? operands.each(name, (scanner) => scanner.count()) : [];
  const limit = POSITIONS.includes(name) ? coded : Infinity;
  const isWanted = hasWantedSize(operands);
  const discarded: Uint8Array[] = [];
  const { sort, stream } = yield* grouped(operation, operands.each('ON', readField), (group) => {
    const chosen = isWanted(group.length)
      ? group.splice(name.startsWith('LAST') ? -limit : 0, limit)
      : [];
    if (operands.has('DISCARD')) for (const record of group) discarded.push(record);
    return chosen;
  });
  const discards = operands
    .names('DISCARD')
    .map((ddName) => new OutputDataSet(session, ddName, stream.shape));
  const chosen: Stream = {
    shape: stream.shape,
    *read() {
      const batch = yield* stream.read();
      for (const output of discards) yield* output.write(discarded.splice(0));
      return batch;
    },
  };
  operation.print(messages.selected.line(yield* sort.write(chosen, operands.names('TO'))));
  for (const output of discards) yield* output.close();
}

/** DISPLAY has a row for each record, and OCCUR one for each value. */
function* list(operation: Operation, byValue: boolean): Service {
  const { operands, session, print } = operation;
  const report = new ListReport(operands, session.task.system.now());
  const isWanted = hasWantedSize(operands);
  const sizes = new Map<Uint8Array, number>();
  const firstOf = (group: Uint8Array[]): Uint8Array[] => {
    if (!isWanted(group.length)) return [];
    sizes.set(group[0], group.length);
    return [group[0]];
  };
  const { stream } = yield* byValue
    ? grouped(operation, report.fields, firstOf)
    : open(operation, 'copy');
  report.check(stream.shape);
  const hasControl = !operands.has('NOCC');
  const shape = { variable: false, length: Math.max(NARROWEST_REPORT, report.width + 1) };
  const output = new OutputDataSet(
    session,
    operands.requiredName('LIST'),
    shape,
    hasControl ? 'A' : '',
  );
  let rows = 0;
  for (let isLast = false; !isLast; sizes.clear()) {
    const batch = yield* stream.read();
    for (const record of batch) {
      rows++;
      report.add(record, sizes.get(record) ?? rows);
    }
    isLast = batch.length === 0;
    if (isLast) report.end();
    yield* output.write(recordsOf(report.lines.splice(0), hasControl, shape.length));
  }
  yield* output.close();
  print((byValue ? messages.selected : messages.recordCount).line(rows));
}
