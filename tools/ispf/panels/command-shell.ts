/** Option 6, and the command TSO. */
import type { Service } from '../../../os/services/service.ts';
import { textRow } from '../engine/form.ts';
import type { Row } from '../engine/panel.ts';
import type { Screen } from '../engine/screen.ts';

const HELP = [
  'Type a TSO command, such as LISTCAT, STATUS or TIME. TSO HELP lists them all.',
  'When *** appears, press Enter to go on.',
];
const FIELD = 'tso';
const KEPT = 10;
/** The rows above the first earlier command. */
const HISTORY_ROW = 6;

export function* commandShell(screen: Screen): Service {
  const { host, tsoHistory: history } = screen.session;
  let typed = '';
  const run = function* (command: string): Service {
    history.splice(0, Infinity, ...[...new Set([command, ...history])].slice(0, KEPT));
    typed = '';
    yield* host.runCommand(command);
  };
  yield* screen.show({
    title: 'ISPF Command Shell',
    help: HELP,
    body: ({ columns }) => {
      const width = columns - 6;
      const line = (index: number): Row => [
        { text: index === 0 ? '===>' : '', width: 4, color: 'green' },
        {
          text: typed.slice(index * width),
          width,
          input: FIELD + index,
          color: 'turquoise',
          highlight: 'underscore',
        },
      ];
      return [
        textRow('Enter TSO commands below:'),
        line(0),
        line(1),
        line(2),
        [],
        textRow(
          history.length > 0 ? '#Place the cursor on a command and press Enter to retrieve it' : '',
        ),
        ...history.map((command): Row => [{ text: `=> ${command}`, color: 'turquoise' }]),
      ];
    },
    cursor: () => ({ field: `${FIELD}0`, offset: 0 }),
    *enter({ command, changes, cursor }) {
      const width = host.size.columns - 6;
      const lines = [0, 1, 2].map(
        (index) => changes.get(FIELD + index) ?? typed.slice(index * width, (index + 1) * width),
      );
      const text =
        command ||
        lines
          .map((line) => (line.length < width ? `${line.trimEnd()} ` : line))
          .join('')
          .trim();
      const pointedAt = cursor && history[cursor.row - HISTORY_ROW];
      if (pointedAt && !command) typed = pointedAt;
      else if (text) yield* run(text);
    },
  });
}

export function* tsoCommand(screen: Screen, command: string): Service {
  yield* command ? screen.session.host.runCommand(command) : commandShell(screen);
}
