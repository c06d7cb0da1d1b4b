import type { CatalogEntry } from '../../../../os/data/catalog/entries.ts';
import { isUnexpired, unpackDate } from '../../../../os/data/dates.ts';
import { DataSetError } from '../../../../os/data/errors.ts';
import { isPattern, nameMatcher } from '../../../../os/data/names.ts';
import { claimName, requireAccess } from '../../common/data-sets.ts';
import type { Command, CommandContext, DeleteOptions } from '../command.ts';
import { kindOf, TYPE_GRAMMAR, typeFilter } from '../entries/kinds.ts';
import * as messages from '../messages.ts';
import { CODE, CommandError } from '../messages.ts';
import { catalogsOf, namesOf, patternOf, splitMember } from '../names.ts';
import { Keywords, missing } from '../syntax/keywords.ts';

const GRAMMAR = {
  ...TYPE_GRAMMAR,
  CATALOG: 'CAT()',
  FILE: '()',
  ERASE: 'ERAS',
  NOERASE: 'NERAS',
  FORCE: 'FRC',
  NOFORCE: 'NFRC',
  MASK: '',
  NOMASK: '',
  PURGE: 'PRG',
  NOPURGE: 'NPRG',
  SCRATCH: 'SCR',
  NOSCRATCH: 'NSCR',
};

export const DELETE: Command = {
  name: 'DELETE',
  abbreviations: 'DEL',
  *run(context, [first, ...rest]) {
    const keywords = new Keywords<string>(rest, GRAMMAR);
    const options: DeleteOptions = {
      catalogs: catalogsOf(context, keywords.term('CATALOG')),
      scratch: keywords.which('SCRATCH', 'NOSCRATCH') !== 'NOSCRATCH',
      force: keywords.which('FORCE', 'NOFORCE') === 'FORCE',
      erase: keywords.which('ERASE', 'NOERASE') === 'ERASE',
    };
    const purge = keywords.which('PURGE', 'NOPURGE') === 'PURGE';
    const targets = namesOf(first ?? missing('ENTRY NAME')).map((given) => {
      const { term, member } = splitMember(given);
      const name = patternOf(context, term);
      // Such a name would take other people's data sets, and the system's.
      if (isPattern(name.split('.')[0])) throw new CommandError(messages.badConstant.line(name));
      return { name, member };
    });
    const results = targets.flatMap(({ name, member }) => {
      if (member !== undefined && !/^[+-]?\d+$/.test(member)) {
        return deleteMembers(context, name, member);
      }
      const entries = entriesNamed(context, name, member, options).filter(typeFilter(keywords));
      if (entries.length > 0) {
        return entries.map((entry) => deleteEntry(context, entry, options, purge));
      }
      context.print(messages.entryNotFound.line(name));
      context.print(messages.entryNotDeleted.line(name));
      return false;
    });
    return results.includes(false) ? CODE.bypassed : CODE.ok;
  },
};

function entriesNamed(
  { dataSets: { catalog } }: CommandContext,
  name: string,
  generation: string | undefined,
  { catalogs }: DeleteOptions,
): CatalogEntry[] {
  // A group can go only after its generations, and a cluster takes its components with it.
  if (isPattern(name)) {
    const all = catalog.list(name).filter(({ type }) => type !== 'data' && type !== 'index');
    return all.sort((left, right) => Number(left.type === 'gdg') - Number(right.type === 'gdg'));
  }
  const entry = catalog.find(name, catalogs);
  if (generation === undefined) return entry ? [entry] : [];
  const generations = entry?.type === 'gdg' ? entry.generations : [];
  const found = catalog.find(generations[generations.length - 1 + Number(generation)] ?? '');
  return found ? [found] : [];
}

function deleteEntry(
  context: CommandContext,
  entry: CatalogEntry,
  options: DeleteOptions,
  purge: boolean,
): boolean {
  const { dataSets, task } = context;
  if (dataSets.catalog.find(entry.name, options.catalogs) === undefined) return true;
  return attempt(context, messages.entryNotDeleted.line(entry.name), () => {
    claimName(task, entry.name);
    const label =
      entry.type === 'nonvsam' && options.scratch ? dataSets.find(entry.name) : undefined;
    const expires = entry.expires ?? unpackDate(label?.dscb.DS1EXPDT ?? 0);
    if (!purge && isUnexpired(expires, dataSets.today)) {
      throw new DataSetError('in-use', `${entry.name} has not expired. PURGE deletes it even so.`);
    }
    for (const gone of kindOf(entry).delete(context, entry, options)) {
      context.print(messages.entryDeleted.line({ letter: kindOf(gone).letter, name: gone.name }));
    }
  });
}

function deleteMembers(context: CommandContext, name: string, pattern: string): boolean {
  return attempt(context, messages.memberNotDeleted.line(pattern), () => {
    requireAccess(context.task, name, 'UPDATE');
    const library = context.dataSets.library(name);
    const members = isPattern(pattern)
      ? library
          .entries()
          .map((entry) => entry.name)
          .filter(nameMatcher(pattern))
      : [library.require(pattern).name];
    library.stow([], members);
    for (const member of members) context.print(messages.memberDeleted.line(member));
  });
}

/** One name that cannot be deleted does not stop the others. */
function attempt(context: CommandContext, failure: string, work: () => void): boolean {
  try {
    work();
    return true;
  } catch (error) {
    if (!(error instanceof DataSetError)) throw error;
    context.print(messages.catalogError.line(error.message));
    context.print(failure);
    return false;
  }
}
