/** Reads and checks what stands between EXEC CICS and END-EXEC. */
import { isWord, type TextWord } from '../../cobol/source/member.ts';
import type { Reporter } from '../../cobol/source/reporter.ts';
import {
  ARGUMENT_OPTIONAL,
  COMMANDS,
  EXCLUSIVE,
  SYNONYMS,
  type CommandSyntax,
  type OptionKind,
} from '../language/commands.ts';
import { invalidCommand, unknownCommand, unknownOption } from './messages.ts';
import { wordsAt } from './words.ts';

interface WrittenOption {
  name: string;
  word: TextWord;
  argument?: TextWord[];
}

export interface ParsedCommand {
  /** The word EXEC. */
  origin: TextWord;
  /** As it was written, on one line. */
  text: string;
  syntax: CommandSyntax;
  options: (WrittenOption & { kind: OptionKind })[];
}

function readOptions(words: TextWord[], reporter: Reporter): WrittenOption[] {
  const options: WrittenOption[] = [];
  for (let index = 0; index < words.length;) {
    const word = words[index++];
    if (word.kind !== 'word')
      reporter.fail(invalidCommand, word.span, `"${word.text}" stands where an option should`);
    const option: WrittenOption = { name: word.text, word };
    options.push(option);
    if (!isWord(words[index], '(')) continue;
    const start = index + 1;
    let depth = 0;
    do {
      if (index >= words.length)
        reporter.fail(
          invalidCommand,
          word.span,
          `the parenthesis after ${word.text} is not closed`,
        );
      if (isWord(words[index], '(')) depth++;
      if (isWord(words[index++], ')')) depth--;
    } while (depth > 0);
    option.argument = words.slice(start, index - 1);
    if (option.argument.length === 0)
      reporter.fail(invalidCommand, word.span, `the parentheses after ${word.text} are empty`);
  }
  return options;
}

/** The verb, and the option that tells it from its kin, as MAP does in SEND MAP. */
function identify(
  [verb, ...rest]: WrittenOption[],
  reporter: Reporter,
): { syntax: CommandSyntax; written: WrittenOption[] } {
  for (const option of rest) {
    const syntax = COMMANDS.get(`${verb.name} ${SYNONYMS[option.name] ?? option.name}`);
    if (syntax)
      return { syntax, written: rest.filter((other) => other !== option || option.argument) };
  }
  const syntax = COMMANDS.get(verb.name) ?? COMMANDS.get(`${verb.name} TS`);
  if (syntax && !verb.argument) return { syntax, written: rest };
  const hasKin = [...COMMANDS.keys()].some((name) => name.startsWith(`${verb.name} `));
  const command = hasKin && rest.length > 0 ? `${verb.name} ${rest[0].name}` : verb.name;
  return reporter.fail(unknownCommand, verb.word.span, {
    command,
    hint: reporter.suggest(command, () => COMMANDS.keys()),
  });
}

/** A map named by a literal implies its symbolic map: the name with an O to send, an I to receive. */
function impliedMapArea({ syntax, options }: ParsedCommand): ParsedCommand['options'] {
  const literal = options.find(({ name }) => name === 'MAP')?.argument?.[0];
  const hasArea = options.some(({ name }) => ['FROM', 'INTO', 'SET', 'MAPONLY'].includes(name));
  if (literal?.kind !== 'literal' || hasArea) return [];
  const [name, suffix] = syntax.name === 'SEND MAP' ? ['FROM', 'O'] : ['INTO', 'I'];
  return [
    {
      name,
      word: literal,
      kind: 'area',
      argument: wordsAt(literal, literal.text.trim().toUpperCase() + suffix),
    },
  ];
}

function spelling({ kind, text, gap }: TextWord): string {
  return (gap === 'none' ? '' : ' ') + (kind === 'literal' ? `'${text}'` : text);
}

export function parseCommand(
  origin: TextWord,
  words: TextWord[],
  reporter: Reporter,
): ParsedCommand {
  const all = readOptions(words, reporter);
  if (all.length === 0) reporter.fail(invalidCommand, origin.span, 'it names no command');
  const { syntax, written } = identify(all, reporter);
  const command: ParsedCommand = {
    origin,
    text: `EXEC CICS${words.map(spelling).join('')}`,
    syntax,
    options: [],
  };
  const has = (name: string): boolean => command.options.some((option) => option.name === name);

  for (const option of written) {
    const name = SYNONYMS[option.name] ?? option.name;
    const { span } = option.word;
    const kind = syntax.options.get(name);
    if (!kind) {
      const hint = reporter.suggest(name, () => syntax.options.keys());
      return reporter.fail(unknownOption, span, {
        option: option.name,
        command: syntax.name,
        hint,
      });
    }
    const mayBeBare = kind === 'flag' || kind === 'label' || ARGUMENT_OPTIONAL.includes(name);
    if (has(name)) reporter.fail(invalidCommand, span, `${name} is given twice`);
    if (kind === 'flag' && option.argument)
      reporter.fail(invalidCommand, span, `${name} takes no argument`);
    if (!mayBeBare && !option.argument)
      reporter.fail(invalidCommand, span, `${name} needs an argument in parentheses`);
    command.options.push({ ...option, name, kind });
  }
  command.options.push(...impliedMapArea(command));

  const verb = all[0].word.span;
  const missing = syntax.required.find((choices) => !choices.some(has));
  if (missing) reporter.fail(invalidCommand, verb, `${syntax.name} needs ${missing.join(' or ')}`);
  const clash = EXCLUSIVE.find((pair) => pair.every(has));
  if (clash) reporter.fail(invalidCommand, verb, `${clash.join(' and ')} cannot be used together`);
  return command;
}
