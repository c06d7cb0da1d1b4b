/**
 * The CICS system definition file. Ours is a library: a group is a member that holds its DEFINE
 * statements, and a list is one that holds its ADD statements. Each starts with a version comment.
 */
import { fromEbcdic, toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CARD_LENGTH } from '../../../cpu/encoding/sizes.ts';
import type { Library } from '../../../os/data/disk/library.ts';
import {
  checkComplete,
  checkName,
  readDefinition,
  RESOURCE_TYPES,
  type Definition,
} from './definitions.ts';
import {
  CommandError,
  expandWord,
  matchesPattern,
  readTerms,
  requireWord,
  type Term,
} from './statements.ts';

const HEADING = '* CSD FORMAT 1';
const LAST_COLUMN = 72;
const LONGEST_VALUE = 58;
const VERBS = [
  'DEFINE',
  'ALTER',
  'DELETE',
  'ADD',
  'REMOVE',
  'LIST',
  'DISPLAY',
  'VIEW',
  'EXPAND',
  'INITIALIZE',
  'UPGRADE',
] as const;
const STARTS_STATEMENT =
  /^\s*(DEF(INE)?|ALT(ER)?|DEL(ETE)?|ADD|REM(OVE)?|LIST|INIT(IALIZE)?|UPGRADE|APPEND|COPY|EXTRACT|VERIFY|SCAN)(\s+(?!\s*\()|$)/i;

/** The statements of a deck, each with the number of its first line. */
export function splitStatements(lines: readonly string[]): { line: number; text: string }[] {
  const statements: { line: number; text: string }[] = [];
  for (const [index, card] of lines.entries()) {
    const text = card.slice(0, LAST_COLUMN);
    if (text.startsWith('*') || text.trim() === '') continue;
    const last = statements.at(-1);
    // An asterisk in column 72 joins the next card on without a gap.
    const piece = text[LAST_COLUMN - 1] === '*' ? text.slice(0, -1) : `${text.trimEnd()} `;
    if (last && !STARTS_STATEMENT.test(text)) last.text += piece;
    else statements.push({ line: index + 1, text: piece });
  }
  return statements;
}

export function definitionLines({ type, name, group, attributes }: Definition): string[] {
  const lines = [`DEFINE ${type}(${name}) GROUP(${group})`];
  for (const [keyword, value = ''] of Object.entries(attributes)) {
    const text = `${keyword}(${value.length > LONGEST_VALUE ? value.replace(/[()]/g, '').slice(0, LONGEST_VALUE) : value})`;
    if (lines[lines.length - 1].length + 1 + text.length < LAST_COLUMN)
      lines[lines.length - 1] += ` ${text}`;
    else lines.push(text.padStart(Math.min(text.length + 7, LAST_COLUMN - 1)));
  }
  return lines;
}

const valueOf = (terms: Term[], word: string): string | undefined =>
  terms.find(({ keyword }) => word.startsWith(keyword))?.value;

export class Csd {
  constructor(private readonly library: Library) {}

  /** The groups and lists. */
  names(pattern?: string): string[] {
    return this.library
      .entries()
      .map(({ name }) => name)
      .filter((name) => matchesPattern(name, pattern));
  }

  definitionsOf(group: string): Definition[] {
    return this.statementsOf(group, 'DEFINE').map(readDefinition);
  }

  groupsOf(list: string): string[] {
    return this.statementsOf(list, 'ADD').flatMap((terms) => valueOf(terms, 'GROUP') ?? []);
  }

  /** The definitions that `TYPE(name) GROUP(group)` picks out; any part may be missing or a pattern. */
  select(terms: Term[]): Definition[] {
    const resource = terms.find(
      ({ keyword }) => keyword !== 'LIST' && expandWord(keyword, RESOURCE_TYPES),
    );
    const type = expandWord(resource?.keyword, RESOURCE_TYPES);
    const list = terms.find(({ keyword }) => keyword === 'LIST')?.value;
    const groups = list ? this.groupsOf(list) : this.names(valueOf(terms, 'GROUP'));
    const all = groups.flatMap((group) => this.definitionsOf(group));
    return all.filter(
      (one) => (!type || one.type === type) && matchesPattern(one.name, resource?.value),
    );
  }

  /** Carries out one command, and says what it did. Throws a `CommandError` and changes nothing if it cannot. */
  execute(text: string): string[] {
    const [first, ...terms] = readTerms(text);
    const verb = requireWord(first?.keyword, VERBS);
    switch (verb) {
      case 'DEFINE':
      case 'ALTER':
        return this.define(readDefinition(terms), verb === 'ALTER');
      case 'DELETE':
        return this.delete(terms);
      case 'ADD':
      case 'REMOVE':
        return this.changeList(
          checkName('LIST', valueOf(terms, 'LIST')),
          checkName('GROUP', valueOf(terms, 'GROUP')),
          verb === 'ADD',
        );
      case 'INITIALIZE':
      case 'UPGRADE':
        return ['The supplied resources are built in, so there is nothing to do.'];
      default: {
        const found = this.select(terms);
        return found.length > 0 ? found.flatMap(definitionLines) : ['No definition matches.'];
      }
    }
  }

  private define(given: Definition, isChange: boolean): string[] {
    const { type, name, group } = given;
    if (this.groupsOf(group).length > 0) throw new CommandError(`${group} is a list, not a group.`);
    const definitions = this.definitionsOf(group);
    const old = definitions.find((one) => one.type === type && one.name === name);
    if (isChange && !old) throw new CommandError(`${type}(${name}) is not in group ${group}.`);
    const definition = {
      ...given,
      attributes: { ...(isChange ? old?.attributes : {}), ...given.attributes },
    };
    checkComplete(definition);
    this.write(
      group,
      [...definitions.filter((one) => one !== old), definition].flatMap(definitionLines),
    );
    return [`${type} ${name} ${old ? 'replaced' : 'defined'} in group ${group}.`];
  }

  private delete(terms: Term[]): string[] {
    const list = terms.find(({ keyword }) => keyword === 'LIST')?.value;
    const group = list ?? checkName('GROUP', valueOf(terms, 'GROUP'));
    const stray = terms.find(
      ({ keyword }) => !expandWord(keyword, [...RESOURCE_TYPES, 'GROUP', 'LIST', 'ALL']),
    );
    if (stray) throw new CommandError(`DELETE does not take ${stray.keyword}.`);
    const doomed = list ? [] : this.select(terms);
    if (doomed.length === 0 && this.groupsOf(group).length === 0)
      return [`Nothing in ${group} matches, so nothing was deleted.`];
    const kept = this.definitionsOf(group).filter(
      ({ type, name }) => !doomed.some((one) => one.type === type && one.name === name),
    );
    this.write(group, kept.flatMap(definitionLines));
    return [
      kept.length > 0 ? `${doomed.length} deleted from group ${group}.` : `${group} deleted.`,
    ];
  }

  private changeList(list: string, group: string, isAddition: boolean): string[] {
    if (this.definitionsOf(list).length > 0)
      throw new CommandError(`${list} is a group, not a list.`);
    const groups = [
      ...this.groupsOf(list).filter((one) => one !== group),
      ...(isAddition ? [group] : []),
    ];
    this.write(
      list,
      groups.map((one) => `ADD GROUP(${one}) LIST(${list})`),
    );
    return [`Group ${group} ${isAddition ? 'added to' : 'removed from'} list ${list}.`];
  }

  private statementsOf(member: string, verb: string): Term[][] {
    const lines = this.library.find(member) ? this.library.readRecords(member).map(fromEbcdic) : [];
    const statements = splitStatements(lines).map(({ text }) => readTerms(text));
    return statements.filter(([first]) => first?.keyword === verb).map((terms) => terms.slice(1));
  }

  private write(member: string, lines: string[]): void {
    if (lines.length > 0)
      this.library.writeRecords(
        member,
        [HEADING, ...lines].map((line) => toEbcdic(line, CARD_LENGTH)),
      );
    else if (this.library.find(member)) this.library.remove(member);
  }
}
