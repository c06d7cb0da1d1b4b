/**
 * How a translated command calls CICS. Load modules hold this format, so it is only ever added to.
 *
 * The program calls DFHEI1. The first parameter is text that ends with X'00', such as
 * `READ FILE() INTO() UPDATE;120;1`: the command, its source line and the version of this format.
 * For each option with empty parentheses, two more parameters follow: an address and a length.
 * Numbers travel as eight bytes of packed decimal. `NOTFND(2)` names the program's second label.
 *
 * R15 comes back as 0, as the number of the label to go to, or as END_PROGRAM.
 */
import { COMMANDS, type CommandSyntax } from './commands.ts';

export const STUB_NAME = 'DFHEI1';
export const NUMBER_LENGTH = 8;
export const END_PROGRAM = -1;
const VERSION = '1';

export interface CallOption {
  name: string;
  hasArgument: boolean;
  label?: number;
}

export interface CallText {
  command: CommandSyntax;
  line: number;
  options: CallOption[];
}

export function encodeCall({ command, line, options }: CallText): string {
  const words = options.map(
    ({ name, hasArgument, label }) => name + (hasArgument || label ? `(${label ?? ''})` : ''),
  );
  return [[command.name.replace(' ', '-'), ...words].join(' '), line, VERSION].join(';');
}

/** Undefined if the text is not a command of this release. */
export function decodeCall(text: string): CallText | undefined {
  const [body, line, version] = text.split(';');
  const [name, ...words] = body.split(' ');
  const command = COMMANDS.get(name.replace('-', ' '));
  const options = words.map((word) => {
    const [option, argument] = word.split(/[()]/);
    return {
      name: option,
      hasArgument: argument === '',
      label: argument ? Number(argument) : undefined,
    };
  });
  const isKnown =
    version === VERSION && command && options.every((option) => command.options.has(option.name));
  return isKnown ? { command, line: Number(line), options } : undefined;
}
