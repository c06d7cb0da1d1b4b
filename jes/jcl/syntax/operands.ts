/** The operand field of a statement, as a tree of parameters and subparameters. */
import { splitAtCommas } from '../../../loader/text/operands.ts';

export interface Value {
  /** The value as it was written. */
  source: string;
  /** Without enclosing apostrophes. For a list, the same as `source`. */
  text: string;
  quoted: boolean;
  /** The subparameters, if the value is in parentheses or has the form KEYWORD=value. */
  list?: Parameter[];
}

export interface Parameter {
  keyword?: string;
  value: Value;
}

export type OperandFault = 'left-parenthesis' | 'right-parenthesis' | 'apostrophe';

const KEYWORD = /^([A-Z@#$][A-Z0-9@#$.]*)=/;
const DEEPEST_NESTING = 8;

/** What is wrong with the pairing of parentheses and apostrophes, if anything. */
export function findOperandFault(operands: string): OperandFault | undefined {
  let depth = 0;
  let quoted = false;
  for (const character of operands) {
    if (character === "'") quoted = !quoted;
    else if (!quoted && character === '(') depth++;
    else if (!quoted && character === ')' && --depth < 0) return 'right-parenthesis';
  }
  if (quoted) return 'apostrophe';
  return depth > 0 ? 'left-parenthesis' : undefined;
}

/** operands = parameter {"," parameter};  parameter = [keyword "="] value */
export function parseOperands(operands: string, depth = 0): Parameter[] {
  if (operands === '') return [];
  return splitAtCommas(operands).map((source) => {
    const keyword = KEYWORD.exec(source)?.[1];
    const valueSource = keyword === undefined ? source : source.slice(keyword.length + 1);
    return { keyword, value: parseValue(valueSource, depth) };
  });
}

/** value = "'" text "'" | "(" operands ")" | keyword "=" value | text */
export function parseValue(source: string, depth = 0): Value {
  if (/^'([^']|'')*'$/.test(source)) {
    return { source, text: source.slice(1, -1).replaceAll("''", "'"), quoted: true };
  }
  const value: Value = { source, text: source, quoted: false };
  if (depth >= DEEPEST_NESTING) return value;
  if (isParenthesized(source)) value.list = parseOperands(source.slice(1, -1), depth + 1);
  else if (KEYWORD.test(source)) value.list = parseOperands(source, depth + 1);
  return value;
}

/** A value's subparameters. A lone subparameter needs no parentheses. */
export function subparameters(value: Value): Parameter[] {
  return value.list ?? [{ value }];
}

/** The positional subparameters, with an omitted one as the empty string. */
export function positionalTexts(value: Value): string[] {
  return subparameters(value).map(({ keyword, value: { text } }) =>
    keyword === undefined ? text : `${keyword}=${text}`,
  );
}

function isParenthesized(source: string): boolean {
  return source.startsWith('(') && source.endsWith(')') && !findOperandFault(source.slice(1, -1));
}
