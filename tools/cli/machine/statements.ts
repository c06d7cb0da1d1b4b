/** Splits a Hercules configuration file into statements: comments, quotes, symbols and INCLUDE. */
import { UserError } from '../../system/user-error.ts';

export interface Statement {
  /** File and line. */
  place: string;
  words: string[];
}

export interface ConfigurationHost {
  readLines(path: string): string[];
  environment: Readonly<Record<string, string | undefined>>;
}

const DEEPEST_INCLUDE = 8;
/** These stand for the device number, which is known only later. */
const DEVICE_SYMBOL = /^(C?CUU|DEVN)$/i;

/** A word that starts with # begins a comment; quotes keep blanks in a word. */
export function splitWords(line: string): string[] {
  const words: string[] = [];
  for (const [whole, doubleQuoted, singleQuoted] of line.matchAll(/"([^"]*)"?|'([^']*)'?|\S+/g)) {
    if (whole.startsWith('#')) break;
    words.push(doubleQuoted ?? singleQuoted ?? whole);
  }
  return words;
}

export function readStatements(path: string, host: ConfigurationHost): Statement[] {
  const statements: Statement[] = [];
  const symbols = new Map<string, string>();

  /** `$(NAME)` and `${NAME}` come from DEFSYM or the environment; `${NAME:=TEXT}` has a default. */
  const substitute = (line: string): string =>
    line.replace(/\$\((\w+)\)|\$\{(\w+)(?::?=([^}]*))?\}/g, (whole, symbol, variable, fallback) => {
      const name: string = symbol ?? variable;
      if (DEVICE_SYMBOL.test(name)) return whole;
      return symbols.get(name) ?? host.environment[name] ?? fallback ?? '';
    });

  const readFile = (name: string, depth: number): void => {
    host.readLines(name).forEach((line, index) => {
      const place = `${name}:${index + 1}`;
      const words = line.trimStart().startsWith('*') ? [] : splitWords(substitute(line));
      const keyword = words[0]?.toUpperCase();
      if (keyword === 'DEFSYM') {
        symbols.set(words[1], words[2] ?? '');
      } else if (keyword === 'INCLUDE') {
        if (!words[1]) throw new UserError(`${place}: INCLUDE needs a file name`);
        if (depth === DEEPEST_INCLUDE)
          throw new UserError(`${place}: INCLUDE is nested too deeply`);
        readFile(words[1], depth + 1);
      } else if (keyword !== undefined) {
        statements.push({ place, words });
      }
    });
  };
  readFile(path, 0);
  return statements;
}
