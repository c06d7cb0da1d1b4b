/** The operands that INREC, OUTREC and OUTFIL share: PARSE, BUILD, OVERLAY, FINDREP and IFTHEN. */
import { compareBytes } from '../../../../cpu/encoding/bytes.ts';
import { EBCDIC_BLANK } from '../../../../cpu/encoding/ebcdic.ts';
import { DESCRIPTOR_LENGTH } from '../../../../os/data/attributes.ts';
import { readCondition, type Setting, type Test } from '../fields/conditions.ts';
import { encodeNumber, readField } from '../fields/formats.ts';
import { shortRecord, SortError } from '../messages.ts';
import { resized, setDescriptor, type Shape } from '../stream.ts';
import type { Scanner } from '../syntax/scanner.ts';
import { readFindReplace } from './find-replace.ts';
import { ItemReader, type Item } from './items.ts';
import { buildLine, readLines, type Line } from './layout.ts';
import { readParse, type ParsedFields } from './parse.ts';

/** Makes the lines of a record: one, except for BUILD with slashes on OUTFIL. */
type Action = (record: Uint8Array) => Uint8Array[];

interface Clause {
  when: 'INIT' | 'ANY' | 'NONE' | Test;
  actions: Action[];
  /** HIT=NEXT */
  goesOn: boolean;
}

export interface ReformatRules {
  allowsLines?: boolean;
  /** VTOF: variable-length records come in, and fixed-length ones go out. */
  toFixed?: boolean;
  /** VLFILL: what a short variable-length record is filled with. */
  fill?: number;
}

/** A plain BUILD or OVERLAY is kept as a clause that always applies. */
export class Reformat {
  private readonly clauses: Clause[] = [];
  private readonly parsed: ParsedFields = new Map();
  /** The length after the clauses that always apply, and the greatest after any other. */
  private baseLength: number;
  private longest = 0;
  private fixedLength?: number;

  constructor(
    private readonly scanner: Scanner,
    private readonly setting: Setting,
    private readonly given: ReformatRules = {},
  ) {
    this.baseLength = setting.shape.length;
  }

  get isEmpty(): boolean {
    return this.clauses.length === 0;
  }

  get shape(): Shape {
    const isAlwaysChanged = this.clauses.some(({ when }) => when === 'NONE');
    const length =
      this.fixedLength ?? Math.max(this.longest, isAlwaysChanged ? 0 : this.baseLength);
    return { variable: this.isVariable, length };
  }

  rules(): Record<string, () => unknown> {
    const always = (read: (clause: Clause) => void) => () => {
      const clause: Clause = { when: 'INIT', actions: [], goesOn: true };
      read(clause);
      this.clauses.push(clause);
    };
    const names = ['PARSE', 'BUILD', 'FIELDS', 'OUTREC', 'OVERLAY', 'FINDREP'];
    return {
      ...Object.fromEntries(
        names.map((name) => [name, always((clause) => this.readAction(name, clause, false))]),
      ),
      IFTHEN: always((clause) => this.readClause(clause)),
      IFOUTLEN: () => (this.fixedLength = this.scanner.number()),
    };
  }

  /** Call it when all the operands have been read. */
  compile(): Action {
    const { clauses } = this;
    const { variable, length } = this.shape;
    const finish = (line: Uint8Array): Uint8Array => {
      const fits = variable ? line.length <= length : line.length === length;
      const fitted = fits ? line : resized(line, length, EBCDIC_BLANK);
      return variable ? setDescriptor(fitted) : fitted;
    };
    return (record) => {
      let lines = [record];
      let hasHit = false;
      let hasHitSinceAny = false;
      for (const { when, actions, goesOn } of clauses) {
        const byWord: Record<string, boolean> = { INIT: true, ANY: hasHitSinceAny, NONE: !hasHit };
        const applies: boolean = typeof when === 'function' ? when(lines[0]) : byWord[when];
        if (when === 'ANY') hasHitSinceAny = false;
        if (!applies) continue;
        for (const action of actions) lines = action(lines[0]);
        if (typeof when === 'function') hasHit = hasHitSinceAny = true;
        if (!goesOn) break;
      }
      return lines.map(finish);
    };
  }

  private get isVariable(): boolean {
    return this.setting.shape.variable && !this.given.toFixed;
  }

  private settingOfClause(readsBlanks: boolean): Setting {
    return {
      ...this.setting,
      readsBlanks,
      shape: { ...this.setting.shape, length: this.baseLength },
    };
  }

  private readClause(clause: Clause): void {
    const { scanner } = this;
    scanner.expect('(WHEN=');
    const word = scanner.peek(/\(/y) ? undefined : scanner.choice(['INIT', 'GROUP', 'ANY', 'NONE']);
    if (word === 'GROUP') return this.readGroup(clause);
    clause.when = word ?? readCondition(scanner, this.settingOfClause(true));
    clause.goesOn = word === 'INIT' || word === 'NONE';
    const action = (name: string): [string, () => void] => [
      name,
      () => this.readAction(name, clause, true),
    ];
    while (scanner.comma()) {
      scanner.keyword({
        ...Object.fromEntries(['PARSE', 'BUILD', 'OVERLAY', 'FINDREP'].map(action)),
        HIT: () => (clause.goesOn = scanner.choice(['NEXT']) === 'NEXT'),
      });
    }
    scanner.expect(')');
  }

  private readAction(name: string, clause: Clause, inIfThen: boolean): void {
    const { scanner } = this;
    const setting = this.settingOfClause(inIfThen || name === 'OVERLAY');
    if (name === 'PARSE') {
      const parse = readParse(scanner, this.parsed, setting.shape.variable ? DESCRIPTOR_LENGTH : 0);
      clause.actions.push((record) => {
        parse(record);
        return [record];
      });
    } else if (name === 'FINDREP') {
      const { length, apply } = readFindReplace(scanner, setting.shape);
      this.addAction(clause, length, (record) => [apply(record)]);
    } else if (name === 'OVERLAY') {
      const reader = new ItemReader(scanner, setting, this.parsed);
      const [line] = this.readOverlay(() => reader.item());
      this.addAction(clause, Math.max(this.baseLength, line.length), (record) => [
        overlay(line, record),
      ]);
    } else {
      this.readBuild(clause, setting);
    }
  }

  private readOverlay(readItem: () => Item): Line[] {
    const lines = readLines(this.scanner, readItem, { allowsOverlap: true });
    if (this.isVariable && lines[0].items.some(({ at }) => at < DESCRIPTOR_LENGTH)) {
      this.scanner.fail(
        'Columns 1 to 4 of a variable-length record are its descriptor: start at 5:.',
      );
    }
    return lines;
  }

  private readBuild(clause: Clause, setting: Setting): void {
    const { scanner, isVariable } = this;
    const { allowsLines, toFixed, fill = toFixed ? EBCDIC_BLANK : undefined } = this.given;
    if (isVariable && !scanner.peek(/\((1:)?1,([4-9]|\d\d+)[,)]/y)) {
      scanner.fail('A variable-length record must keep its descriptor: start with 1,4.');
    }
    const reader = new ItemReader(scanner, setting, this.parsed);
    const lines = readLines(scanner, () => reader.item(), { allowsLines, allowsRest: isVariable });
    // Each further line of variable length gets a descriptor of its own in front.
    for (const line of isVariable ? lines.slice(1) : []) {
      line.items.forEach((item) => (item.at += DESCRIPTOR_LENGTH));
      line.length += DESCRIPTOR_LENGTH;
    }
    const lengths = lines.map(
      ({ length, restFrom = this.baseLength }) => length + Math.max(0, this.baseLength - restFrom),
    );
    const { reach } = reader;
    this.addAction(clause, Math.max(...lengths), (given) => {
      if (given.length < reach && fill === undefined && !setting.readsBlanks) {
        throw new SortError(shortRecord.line({ length: given.length, end: reach, what: 'BUILD' }));
      }
      const record = given.length < reach ? resized(given, reach, fill ?? EBCDIC_BLANK) : given;
      return lines.map((line) => buildLine(line, record));
    });
  }

  /** WHEN=GROUP: fields of a group's first record, its number, and a count go into all its records. */
  private readGroup(clause: Clause): void {
    const { scanner } = this;
    const setting = this.settingOfClause(true);
    const state = { id: 0, sequence: 0, isOpen: false, first: new Uint8Array(0) as Uint8Array };
    const group: { begins?: Test; ends?: Test; records?: number; line?: Line } = {};
    const reader = new ItemReader(scanner, setting, this.parsed);
    const readPush = (): Item => {
      const counter = scanner.take(/(ID|SEQ)=/y)?.[1];
      if (counter === undefined) {
        const item = reader.item();
        return { length: item.length, bytes: () => item.bytes(state.first) };
      }
      const length = scanner.number(1, 15);
      return {
        length,
        bytes: () =>
          encodeNumber(BigInt(counter === 'ID' ? state.id : state.sequence), 'ZD', length),
      };
    };
    while (scanner.comma()) {
      scanner.keyword({
        BEGIN: () => (group.begins = readCondition(scanner, setting)),
        KEYBEGIN: () => (group.begins = keyChanges(scanner)),
        END: () => (group.ends = readCondition(scanner, setting)),
        RECORDS: () => (group.records = scanner.count(1)),
        PUSH: () => ([group.line] = this.readOverlay(readPush)),
      });
    }
    const line = group.line ?? scanner.fail('WHEN=GROUP needs PUSH=.');
    scanner.expect(')');
    this.addAction(clause, Math.max(this.baseLength, line.length), (record) => {
      if (group.begins ? group.begins(record) : !state.isOpen) {
        Object.assign(state, { id: state.id + 1, sequence: 0, isOpen: true, first: record });
      }
      if (!state.isOpen) return [record];
      state.sequence++;
      if (group.ends?.(record) || state.sequence === group.records) state.isOpen = false;
      return [overlay(line, record)];
    });
  }

  private addAction(clause: Clause, length: number, action: Action): void {
    clause.actions.push(action);
    if (clause.when === 'INIT') this.baseLength = length;
    else this.longest = Math.max(this.longest, length);
  }
}

/** Each item sees what the items before it have changed. */
function overlay({ items, length }: Line, record: Uint8Array): Uint8Array {
  const output = resized(record, Math.max(length, record.length), EBCDIC_BLANK);
  for (const item of items) output.set(item.bytes(output), item.at);
  return output;
}

function keyChanges(scanner: Scanner): Test {
  const [{ at, length }] = scanner.list(() => readField(scanner));
  let last: Uint8Array | undefined;
  return (record) => {
    const key = record.subarray(at, at + length);
    const isNew = last === undefined || compareBytes(key, last) !== 0;
    last = key;
    return isNew;
  };
}
