/** Panels that are written as lines of text: menus, and forms to fill in. */
import type { Service } from '../../../os/services/service.ts';
import {
  type Outcome,
  type Panel,
  Refusal,
  type Reply,
  type Row,
  unknownCommand,
} from './panel.ts';
import type { Screen } from './screen.ts';

export type Values = Record<string, string>;

export interface Form {
  title: string;
  help: readonly string[];
  prompt?: string;
  /**
   * In a line, `{name:8}` is an input field of 8 characters and `{name}` shows a value.
   * A line that begins with # is a heading.
   */
  lines: readonly string[];
  /** Read for the fields, and changed to what the user types, in upper case. */
  values: Values;
  /** Where the cursor starts. By default it is on the command line. */
  firstField?: string;
  /** Whether the command line holds an option for `enter`. If not, any command is refused. */
  takesOptions?: boolean;
  /** Without it, Enter ends the panel. */
  enter?(option: string): Service<Outcome>;
}

export function textRow(line: string, values: Values = {}): Row {
  if (line.startsWith('#')) return [{ text: line.slice(1), color: 'white' }];
  // Each field's attribute takes the place of the blank before it.
  return line.split(/ ?(\{\w+(?::\d+)?\}) ?/).flatMap((piece): Row => {
    const [, name, width] = /^\{(\w+)(?::(\d+))?\}$/.exec(piece) ?? [];
    if (name === undefined) return piece ? [{ text: piece, color: 'green' }] : [];
    const text = values[name] ?? '';
    if (width === undefined) return [{ text, color: 'turquoise' }];
    return [
      { text, width: Number(width), input: name, color: 'turquoise', highlight: 'underscore' },
    ];
  });
}

export function formPanel(form: Form): Panel {
  const { title, help, prompt, lines, values, firstField } = form;
  let first = 0;
  let page = lines.length;
  return {
    title,
    help,
    prompt,
    body({ rows }) {
      page = rows;
      first = Math.max(0, Math.min(first, lines.length - rows));
      return lines.slice(first).map((line) => textRow(line, values));
    },
    position: () => (first + page < lines.length ? 'More: F8' : ''),
    cursor: () => (firstField ? { field: firstField, offset: 0 } : undefined),
    *enter(reply) {
      for (const [name, text] of reply.changes) values[name] = text.trim().toUpperCase();
      if (reply.verb === 'UP' || reply.verb === 'DOWN') {
        first += reply.verb === 'UP' ? -page : page;
        return undefined;
      }
      if (reply.verb && !form.takesOptions) throw unknownCommand(reply);
      return form.enter ? yield* form.enter(reply.command.toUpperCase()) : 'end';
    },
  };
}

export interface MenuOption {
  /** What selects it. The first is the one shown. */
  keys: readonly string[];
  name: string;
  description: string;
  run(screen: Screen): Service<Outcome>;
}

export interface Menu {
  title: string;
  help: readonly string[];
  prompt?: string;
  options: readonly MenuOption[];
  /** Lines to go under the options. */
  notes?(): string[];
  /** Gets a command that is no option. */
  otherwise?(reply: Reply): Service;
}

const NAME_WIDTH = 12;

/** In an option such as 3.4, what follows the period is passed on to the next panel. */
export function menuPanel(screen: Screen, menu: Menu): Panel {
  const { title, help, prompt = 'Option', options } = menu;
  const keyWidth = Math.max(...options.map(({ keys }) => keys[0].length)) + 1;
  const rowOf = ({ keys, name, description }: MenuOption): Row => [
    { text: ` ${keys[0]}`, width: keyWidth + 1, color: 'white' },
    { text: name, width: NAME_WIDTH, color: 'turquoise' },
    { text: description, color: 'green' },
  ];
  return {
    title,
    help,
    prompt,
    body: () => [
      [],
      ...options.map(rowOf),
      [],
      ...(menu.notes?.() ?? []).map((line) => textRow(line)),
    ],
    *enter(reply) {
      const [key, ...path] = reply.verb.split('.');
      const pointedAt = reply.cursor && options[reply.cursor.row - 1];
      const option = reply.verb ? options.find(({ keys }) => keys.includes(key)) : pointedAt;
      if (!option) {
        if (!reply.verb) return undefined;
        if (menu.otherwise) return yield* menu.otherwise(reply);
        throw new Refusal(
          `${reply.verb} is not an option here. Type one from the left of the list.`,
        );
      }
      const next = `${path.join('.')} ${reply.operands}`.trim();
      if (next) screen.chained.unshift(next);
      return yield* option.run(screen);
    },
  };
}

/** Returns whether the user pressed Enter, and not F3. */
export function* confirm(
  screen: Screen,
  title: string,
  facts: readonly string[],
): Service<boolean> {
  let isConfirmed = false;
  const advice = ['Press Enter to go ahead, or F3 to leave things as they are.'];
  // A key that was meant for an earlier panel must not answer this one.
  screen.chained = [];
  yield* screen.show(
    formPanel({
      title,
      help: advice,
      lines: ['', ...facts, '', ...advice],
      values: {},
      *enter() {
        isConfirmed = true;
        return 'end';
      },
    }),
  );
  return isConfirmed;
}
