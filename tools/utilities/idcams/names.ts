/** The names, dates and catalogs that commands are given. */
import type { SearchOrder } from '../../../os/data/catalog/catalog.ts';
import type { CatalogEntry } from '../../../os/data/catalog/entries.ts';
import { addDays } from '../../../os/data/dates.ts';
import { isPattern, nameProblem } from '../../../os/data/names.ts';
import type { CommandContext } from './command.ts';
import { badConstant, CommandError, noSuchCatalog } from './messages.ts';
import type { Keywords } from './syntax/keywords.ts';
import type { Term } from './syntax/terms.ts';

export const RETENTION_GRAMMAR = { OWNER: '()', TO: '()', FOR: '()' } as const;
const FOR_EVER = 9999;
const NEVER_EXPIRES = 1_999_365;

/** A name that may hold `*` and `%`. A password after a slash is dropped. */
export function patternOf({ prefix }: CommandContext, { word, quoted }: Term): string {
  const name = word.split('/')[0].toUpperCase();
  const whole = prefix && !quoted ? `${prefix}.${name}` : name;
  if (nameProblem(whole.replace(/\*+|%/g, 'A'))) throw new CommandError(badConstant.line(word));
  return whole;
}

export function nameOf(context: CommandContext, term: Term): string {
  const name = patternOf(context, term);
  if (isPattern(name)) throw new CommandError(badConstant.line(term.word));
  return name;
}

/** `LIB(MEMBER)` or `'LIB(MEMBER)'`, as the term for the name and the text in the parentheses. */
export function splitMember(term: Term): { term: Term; member?: string } {
  const [, name, inner] = /^(.*)\((.*)\)$/.exec(term.word) ?? [];
  if (name !== undefined) {
    return { term: { word: name, quoted: true }, member: inner.toUpperCase() };
  }
  return { term, member: term.list?.[0]?.word };
}

/** The first operand of DELETE or ALTER: a name, or a list of names. */
export function namesOf(first: Term): Term[] {
  return first.word === '' ? (first.list ?? []) : [first];
}

/** CATALOG(name). Jobs from other sites name their own, so an unknown one only gets a note. */
export function catalogsOf(context: CommandContext, term: Term | undefined): SearchOrder {
  if (term === undefined) return [];
  const name = nameOf({ ...context, prefix: undefined }, term);
  if (context.dataSets.catalog.file(name)) return [name];
  context.print(noSuchCatalog.line(name));
  return [];
}

/** OWNER, and TO(yyyyddd) or FOR(days). */
export function retentionOf(
  { dataSets }: CommandContext,
  keywords: Keywords<string>,
): Pick<CatalogEntry, 'owner' | 'expires'> {
  const owner = keywords.term('OWNER')?.word;
  const which = keywords.which('TO', 'FOR');
  if (which === undefined) return owner ? { owner } : {};
  const given = keywords.number(which, 0, which === 'TO' ? 2_155_366 : 93_000)!;
  let expires = given < 100_000 ? 1_900_000 + given : given;
  if (which === 'FOR') {
    expires = given === FOR_EVER ? NEVER_EXPIRES : addDays(dataSets.today, given);
  }
  return { ...(owner && { owner }), expires };
}
