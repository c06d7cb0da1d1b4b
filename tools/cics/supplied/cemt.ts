/** CEMT, the master terminal: inquires about the resources of a running region, and sets them. */
import type { Service } from '../../../os/services/service.ts';
import { TaskAbend } from '../region/messages.ts';
import type { CicsFile } from '../region/file-table.ts';
import type { Region } from '../region/region.ts';
import { dataSetsOf } from '../resources/definitions.ts';
import { CommandError, matchesPattern, readTerms, requireWord } from '../resources/statements.ts';

const HELP = [
  'Inquire FIle | PROGram | TRAnsaction | TAsk | TErminal | TSqueue | TDqueue | Library',
  'Set FIle(name) OPen | CLosed | ENabled | DIsabled',
  'Set PROGram(name) NEwcopy | ENabled | DIsabled',
  'Set TRAnsaction(name) ENabled | DIsabled',
  'Set TAsk(number) Purge',
  'Perform SHutdown',
  '',
  'The capitals are enough. A name may hold * and +, and several may be listed.',
];

/** One resource: how it is shown, and what can be done to it. */
interface Entry {
  name: string;
  line(): string;
  actions?: Record<string, () => Service | void>;
}

const column = (label: string, value: string | number, width: number): string =>
  `${label}(${String(value).padEnd(width)})`;
const number = (value: number, digits: number): string => String(value).padStart(digits, '0');
const abbreviated = (word: string): string => word[0] + word.slice(1, 3).toLowerCase();

function fileEntry(file: CicsFile): Entry {
  const { name } = file.definition;
  const services = (['READ', 'UPDATE', 'ADD', 'BROWSE', 'DELETE'] as const).filter((service) =>
    file.allows(service),
  );
  return {
    name,
    line: () =>
      [
        column('Fil', name, 8),
        ...[file.isOpen ? 'OPEN' : 'CLOSED', file.status, ...services].map(abbreviated),
        column('Dsn', file.dataSetName ?? '', 0),
      ].join(' '),
    actions: {
      *OPEN() {
        const failure = yield* file.open();
        if (failure) throw new CommandError(`OPEN/CLOSE FAILED. ${failure}`);
        if (file.status === 'UNENABLED') file.status = 'ENABLED';
      },
      *CLOSED() {
        if (file.users.size > 0)
          throw new CommandError('IN USE by a task; try again when it has ended.');
        yield* file.close();
        if (file.status === 'ENABLED') file.status = 'UNENABLED';
      },
      ENABLED: () => void (file.status = 'ENABLED'),
      DISABLED: () => void (file.status = 'DISABLED'),
    },
  };
}

function programEntries({ programs }: Region, named: string[]): Entry[] {
  for (const name of named) programs.find(name);
  return [...programs.programs.values()].map((program) => ({
    name: program.name,
    line: () =>
      `${column('Prog', program.name, 8)} Leng(${number(program.module?.length ?? 0, 10)}) ${program.isMapSet ? 'Map' : 'Pro'} ` +
      `${program.enabled ? 'Ena' : 'Dis'} Resc(${number(program.users, 4)}) Use(${number(program.uses, 10)})`,
    actions: {
      NEWCOPY: () => programs.newCopy(program),
      PHASEIN: () => programs.newCopy(program),
      ENABLED: () => void (program.enabled = true),
      DISABLED: () => void (program.enabled = false),
    },
  }));
}

const ENTRIES: Record<string, (region: Region, named: string[]) => Entry[]> = {
  FILE: ({ files }) => [...files.values()].map(fileEntry),
  PROGRAM: programEntries,
  TRANSACTION: ({ transactions }) =>
    [...transactions.values()].map(({ name, attributes }) => ({
      name,
      line: () =>
        `${column('Tra', name, 4)} ${column('Pro', attributes.PROGRAM ?? '', 8)} ${abbreviated(attributes.STATUS ?? 'ENABLED')}`,
      actions: {
        ENABLED: () => void (attributes.STATUS = 'ENABLED'),
        DISABLED: () => void (attributes.STATUS = 'DISABLED'),
      },
    })),
  TASK: ({ tasks }) =>
    [...tasks.values()].map((cics) => ({
      name: String(cics.number),
      line: () =>
        [
          `Tas(${number(cics.number, 7)})`,
          column('Tra', cics.transaction.name, 4),
          column('Fac', cics.start.terminal?.id ?? '', 4),
          cics.runningSince === undefined ? 'Sus' : 'Run',
        ].join(' '),
      actions: {
        PURGE: () =>
          cics.task.terminate(new TaskAbend('AKC3', 'An operator purged the task.', true)),
      },
    })),
  TERMINAL: ({ terminals }) =>
    [...terminals.values()].map(({ id, session, next }) => ({
      name: id,
      line: () =>
        `${column('Ter', id, 4)} ${column('Net', session.name, 8)} ${column('Use', session.userId, 8)} ${column('Nex', next?.id ?? '', 4)}`,
    })),
  TSQUEUE: ({ temporaryQueues }) =>
    [...temporaryQueues].map(([name, { items }]) => ({
      name,
      line: () => `${column('Tsq', name, 16)} Num(${number(items.length, 5)})`,
    })),
  TDQUEUE: ({ transientQueues }) =>
    [...transientQueues].map(([name, { definition, records }]) => ({
      name,
      line: () =>
        `${column('Tdq', name, 4)} ${abbreviated(definition.attributes.TYPE ?? 'INTRA')} Num(${number(records?.length ?? 0, 5)})`,
    })),
  LIBRARY: ({ programs }) =>
    [...programs.libraries].map(([name, definition]) => ({
      name,
      line: () => `${column('Lib', name, 8)} ${dataSetsOf(definition).join(' ')}`,
    })),
};

function* apply(entry: Entry, words: string[]): Service<string[]> {
  const { actions = {} } = entry;
  const chosen = words.map((word) => requireWord(word, Object.keys(actions)));
  try {
    for (const action of chosen) yield* actions[action]() ?? [];
    return [`${entry.line()} NORMAL`];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return [entry.line(), `  ${error.message}`];
  }
}

export function* masterTerminal(region: Region, command: string): Service<string[]> {
  const [first, resource, ...rest] = readTerms(command);
  if (!first) return HELP;
  const verb = requireWord(first.keyword, ['INQUIRE', 'SET', 'PERFORM']);
  if (verb === 'PERFORM') {
    requireWord(resource?.keyword, ['SHUTDOWN']);
    region.stop();
    return ['The region is shutting down.'];
  }
  const type = requireWord(
    resource?.keyword === 'DA' ? 'FILE' : resource?.keyword,
    Object.keys(ENTRIES),
  );
  const words = rest.map(({ keyword }) => keyword).filter((word) => word !== 'ALL');
  const patterns = (resource.value ?? '*')
    .split(/[\s,]+/)
    .map((pattern) => (type === 'TASK' ? pattern.replace(/^0+/, '') : pattern));
  const entries = ENTRIES[type](region, patterns).filter(({ name }) =>
    patterns.some((pattern) => matchesPattern(name, pattern)),
  );
  entries.sort((left, right) => left.name.localeCompare(right.name, 'en', { numeric: true }));
  if (entries.length === 0) return [`${type}(${resource.value ?? '*'}) NOT FOUND`];
  if (verb === 'INQUIRE') {
    const shows = (line: string): boolean =>
      words.every((word) => line.toUpperCase().includes(` ${word.slice(0, 3)}`));
    return entries.map((entry) => entry.line()).filter(shows);
  }
  if (!entries[0].actions) throw new CommandError(`A ${type} has nothing that can be set.`);
  if (words.length === 0 || (!resource.value && words.length === rest.length)) {
    throw new CommandError(
      `SET takes a name or ALL, and one of ${Object.keys(entries[0].actions).join(', ')}.`,
    );
  }
  const lines: string[] = [];
  for (const entry of entries) lines.push(...(yield* apply(entry, words)));
  return lines;
}
