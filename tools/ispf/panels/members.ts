/** The member list of a library. */
import { hex } from '../../../cpu/encoding/hex.ts';
import { decodeDirectoryEntry } from '../../../loader/load-module/directory-entry.ts';
import { zeroPadded } from '../../../loader/text/digits.ts';
import { recordKind } from '../../../os/data/attributes.ts';
import type { DirectoryEntry } from '../../../os/data/disk/directory-entry.ts';
import { nameMatcher } from '../../../os/data/names.ts';
import type { Service } from '../../../os/services/service.ts';
import { deleteMember, renameMember } from '../data/changes.ts';
import { checkMember, type Target, titleOf } from '../data/names.ts';
import { dayText, readStatistics, type Statistics, timeText } from '../data/statistics.ts';
import { Store } from '../data/store.ts';
import { submit } from '../data/submit.ts';
import { confirm, formPanel } from '../engine/form.ts';
import { Refusal, unknownCommand } from '../engine/panel.ts';
import type { Screen } from '../engine/screen.ts';
import { type Column, TablePanel } from '../engine/table.ts';
import { askWhereTo } from './move-copy.ts';

export type Mode = 'EDIT' | 'VIEW' | 'BROWSE';
export const MODES: Record<string, Mode | undefined> = { E: 'EDIT', V: 'VIEW', B: 'BROWSE' };

const HELP = [
  '#Type a letter before a member',
  ' S  select    E  edit      V  view    B  browse    J  submit as a job',
  ' D  delete    R  rename    C  copy    M  move      =  the same again',
  '',
  '#Commands',
  ' S name       opens a member. In Edit, a new name makes a new member.',
  ' E name       edits a member, new or old',
  ' LOCATE name  scrolls to it',
  ' SORT column  such as SORT CHANGED',
];

interface Member extends DirectoryEntry {
  statistics: Statistics | undefined;
}

function fromStatistics(
  heading: string,
  width: number,
  value: (statistics: Statistics) => string | number,
): Column<Member> {
  return { heading, width, value: ({ statistics }) => statistics && value(statistics) };
}

const twoDigits = (value: number): string => zeroPadded(value, 2);

const TEXT_COLUMNS = [
  fromStatistics('Size', 5, ({ lines }) => lines),
  fromStatistics('Created', 10, ({ created }) => dayText(created)),
  fromStatistics('Changed', 19, ({ changed }) => `${dayText(changed)} ${timeText(changed)}`),
  fromStatistics('ID', 8, ({ user }) => user),
  fromStatistics('VV.MM', 5, ({ version, level }) => `${twoDigits(version)}.${twoDigits(level)}`),
  fromStatistics('Init', 5, ({ initialLines }) => initialLines),
  fromStatistics('Mod', 5, ({ changedLines }) => changedLines),
];

const SHORTEST_MODULE_ENTRY = 21;

function fromModule(
  heading: string,
  width: number,
  value: (module: ReturnType<typeof decodeDirectoryEntry>) => string,
): Column<Member> {
  const valueOf = ({ name, alias, userData }: Member): string | undefined =>
    userData.length < SHORTEST_MODULE_ENTRY
      ? undefined
      : value(decodeDirectoryEntry(name, alias, userData));
  return { heading, width, value: valueOf };
}

const MODULE_COLUMNS = [
  fromModule('Alias-of', 8, ({ main, entry }) => (main === entry ? '' : main.name)),
  fromModule('Size', 8, ({ length }) => hex(length)),
  { heading: 'TTR', width: 6, value: ({ ttr }: Member) => hex(ttr, 6) },
  fromModule('AC', 2, ({ attributes }) => hex(attributes.authorizationCode, 2)),
  fromModule('AM', 3, ({ entry }) => String(entry.amode)),
  fromModule('RM', 3, ({ attributes }) => String(attributes.rmode)),
  fromModule(
    'Attributes',
    14,
    ({ attributes: { reenterable, reusable, refreshable, executable } }) =>
      [reenterable && 'RN', reusable && 'RU', refreshable && 'RF', !executable && 'NX']
        .filter(Boolean)
        .join(' '),
  ),
];

/** Returns false if the user backs out. */
export function* askNewName(
  screen: Screen,
  what: string,
  width: number,
  rename: (name: string) => void,
): Service<boolean> {
  const values = { what, name: '' };
  let isDone = false;
  yield* screen.show(
    formPanel({
      title: 'Rename',
      help: ['Type the new name and press Enter. F3 leaves it as it is.'],
      lines: ['', 'Old name . . . {what}', `New name . . . {name:${width}}`],
      values,
      firstField: 'name',
      *enter() {
        rename(values.name);
        isDone = true;
        return 'end';
      },
    }),
  );
  return isDone;
}

export function* showMembers(
  screen: Screen,
  mode: Mode,
  library: Target,
  open: (mode: Mode, target: Target) => Service,
): Service {
  const store = new Store(screen.session);
  const dataSet = store.open(library, 'READ');
  const matches = nameMatcher(library.member ?? '*');
  /** What was last done to a member, or the new name that was typed for it. */
  const prompts = new Map<string, string>();
  const isLoadLibrary = recordKind(dataSet.attributes.recfm) === 'U';
  const usual = isLoadLibrary ? 'BROWSE' : mode;

  function* act(command: string, member: string): Service<string | undefined> {
    const target = { ...library, member };
    const as = command === 'S' || command === '/' ? usual : MODES[command];
    if (as) {
      yield* open(as, target);
      return { EDIT: '*Edited', VIEW: '*Viewed', BROWSE: '*Browsed' }[as];
    }
    if (command === 'J' || command === 'SUB' || command === 'SUBMIT') {
      submit(screen, store.readLines(target));
      return '*Submit';
    }
    if (command === 'D') {
      if (!(yield* confirm(screen, 'Confirm Member Delete', [`#Delete ${titleOf(target)}?`])))
        return undefined;
      deleteMember(store, target);
      screen.say(`Member ${member} deleted`);
    } else if (command === 'R') {
      const rename = (name: string): void => renameMember(store, target, checkMember(name));
      const typed = prompts.get(member) ?? '*';
      if (/^[^*]/.test(typed)) rename(typed);
      else if (!(yield* askNewName(screen, member, 8, rename))) return undefined;
      screen.say(`Member ${member} renamed`);
    } else if (command === 'C' || command === 'M')
      yield* askWhereTo(screen, target, command === 'M');
    else throw new Refusal(`${command} is not a line command. Use S, E, V, B, J, D, R, C or M.`);
    return undefined;
  }

  const prompt: Column<Member> = {
    heading: 'Prompt',
    width: 8,
    value: ({ name }) => prompts.get(name),
    change: ({ name }, text) => prompts.set(name, text),
  };
  yield* screen.show(
    new TablePanel<Member>(screen, {
      title: `${usual}  ${titleOf(library)}`,
      help: HELP,
      action: { heading: '', width: 3 },
      items: () =>
        store
          .membersOf(library)
          .filter(({ name }) => matches(name))
          .map((entry) => ({ ...entry, statistics: readStatistics(entry.userData) })),
      key: ({ name }) => name,
      columns: [
        { heading: 'Name', width: 8, value: ({ name }) => name },
        prompt,
        ...(isLoadLibrary ? MODULE_COLUMNS : TEXT_COLUMNS),
      ],
      whenEmpty: () => 'There are no members. To make one, type E and its name as a command.',
      *lineCommand(command, { name }) {
        const done = yield* act(command, name);
        if (done) prompts.set(name, done);
        else prompts.delete(name);
      },
      *command(reply) {
        const verb = reply.verb
          .replace(/^SEL(ECT)?$/, 'S')
          .replace(/^(EDIT|VIEW|BROWSE)$/, (word) => word[0]);
        if (!/^(S|E|V|B|SUB|SUBMIT)$/.test(verb)) throw unknownCommand(reply);
        const member = checkMember(reply.operands.toUpperCase());
        const isNew = !store.membersOf(library).some(({ name }) => name === member);
        yield* act(verb === 'S' && isNew && !isLoadLibrary ? 'E' : verb, member);
      },
    }),
  );
}
