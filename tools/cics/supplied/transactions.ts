/** The transactions that every region has. */
import { splitBytes } from '../../../cpu/encoding/bytes.ts';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';
import type { Region } from '../region/region.ts';
import { installAll } from '../region/start-up.ts';
import { withCsd } from '../resources/dfhcsdup.ts';
import { CommandError, readTerms } from '../resources/statements.ts';
import { printable } from './cedf.ts';
import { masterTerminal } from './cemt.ts';
import { converse, respond, type Session } from './panel.ts';

const CEDA_HELP = [
  'DEFine type(name) Group(group) attribute(value) ...',
  'ALter type(name) Group(group) attribute(value) ...',
  'DELete [type(name)] Group(group)',
  'Install [type(name)] Group(group), or Install LIST(list)',
  'DIsplay [type(name)] [Group(group)]',
  'ADd Group(group) List(list), and REMove',
  '',
  'The types are TRANSaction, PROGram, Mapset, File, TDqueue and LIBrary.',
];
const CEBR_HELP = 'Type the name of a queue, or Queue name, Hex or Purge.';
const BYTES_PER_LINE = 70;

export interface SuppliedTransaction {
  purpose: string;
  forOperators?: boolean;
  run(session: Session, operands: string): Service;
}

/** CEDA: the commands of DFHCSDUP, and INSTALL. */
function* defineResources(task: Task, region: Region, command: string): Service<string[]> {
  const [first, ...terms] = readTerms(command);
  if (!first) return CEDA_HELP;
  if (!'INSTALL'.startsWith(first.keyword))
    return withCsd(task, true, (csd) => csd.execute(command));
  const definitions = terms.length > 0 ? withCsd(task, false, (csd) => csd.select(terms)) : [];
  if (definitions.length === 0)
    throw new CommandError('No definition matches. Give INSTALL GROUP(name).');
  const failures = yield* installAll(region, definitions);
  return [
    failures.length > 0 ? 'INSTALL UNSUCCESSFUL' : 'INSTALL SUCCESSFUL',
    `${definitions.length - failures.length} installed.`,
    ...failures,
  ];
}

/** CEBR. */
function* browseQueues(session: Session, operands: string): Service {
  const { region } = session;
  let name = '';
  let inHex = false;
  yield* converse(session, 'CEBR', operands, function* (command) {
    const [word, argument] = command.toUpperCase().split(/\s+/);
    const isCommand = (full: string): boolean =>
      word !== '' && full.startsWith(word) && !region.temporaryQueues.has(word);
    const isPurge = word === 'PURGE';
    if (argument && isCommand('QUEUE')) name = argument;
    else if (isCommand('HEX')) inHex = !inHex;
    else if (!isPurge) name = word;
    const queue = region.temporaryQueues.get(name);
    if (!queue) {
      const names = [...region.temporaryQueues].map(
        ([known, { items }]) => `  ${known.padEnd(16)} ${items.length} items`,
      );
      return [name ? `Temporary storage queue ${name} does not exist.` : CEBR_HELP, '', ...names];
    }
    if (isPurge) {
      region.temporaryQueues.delete(name);
      region.queueBytes -= queue.items.reduce((sum, { length }) => sum + length, 0);
      return [`Queue ${name} has been deleted.`];
    }
    const lines = queue.items.flatMap((item, index) =>
      splitBytes(item, inHex ? BYTES_PER_LINE / 2 : BYTES_PER_LINE).map(
        (bytes, part) =>
          `${part === 0 ? String(index + 1).padStart(5, '0') : '     '} ${inHex ? hexOfBytes(bytes) : printable(bytes)}`,
      ),
    );
    return [`TSQ ${name}  ${queue.items.length} ITEMS`, ...lines];
  });
}

export const SUPPLIED_TRANSACTIONS = new Map<string, SuppliedTransaction>([
  [
    'CEMT',
    {
      purpose: 'Inquire about files, programs and tasks, and set them',
      forOperators: true,
      run: (session, operands) =>
        converse(session, 'CEMT', operands, (command) => masterTerminal(session.region, command)),
    },
  ],
  [
    'CEDA',
    {
      purpose: 'Define and install resources',
      forOperators: true,
      run: (session, operands) =>
        converse(session, 'CEDA', operands, (command) =>
          defineResources(session.task, session.region, command),
        ),
    },
  ],
  [
    'CEDF',
    {
      purpose: "Step through the commands of this terminal's next transactions",
      *run({ terminal }, operands) {
        terminal.isDebugging = !/OFF/i.test(operands);
        terminal.showMessage([`THIS TERMINAL: EDF MODE ${terminal.isDebugging ? 'ON' : 'OFF'}`]);
      },
    },
  ],
  ['CEBR', { purpose: 'Browse a temporary storage queue', run: browseQueues }],
  [
    'CESF',
    {
      purpose: 'Sign off',
      *run({ terminal }) {
        terminal.signOff();
      },
    },
  ],
]);

/** MODIFY: CEMT, CEDA, or a transaction to start without a terminal. */
export function* runOperatorCommand(task: Task, region: Region, text: string): Service<string[]> {
  const [, id = '', operands = ''] =
    /^'?\s*(\S{1,4})\s*(.*?)'?$/.exec(text.trim().toUpperCase()) ?? [];
  const { lines } = yield* respond(function* (command) {
    if (id === 'CEMT') return yield* masterTerminal(region, command);
    if (id === 'CEDA') return yield* defineResources(task, region, command);
    if (!region.transactions.has(id))
      throw new CommandError(
        `Transaction '${id}' is not recognized. MODIFY takes CEMT, CEDA or an installed transaction.`,
      );
    region.schedule({ id, due: 0, requestId: '', hadData: false, passed: {} });
    return [`Transaction ${id} has been started.`];
  }, operands);
  return [`${region.applid} ${id} ${operands}`.trimEnd(), ...lines.filter((line) => line !== '')];
}
