/** JCL symbols and system symbols, and their replacement in operands and in-stream data. */

/** `&&` is no symbol. A period after a name only ends it. System symbols take (start:length). */
const SYMBOL = /&&|&([A-Z@#$][A-Z0-9@#$]{0,7})(?![A-Z0-9@#$])(?:\((-?\d+)(?::(\d+))?\))?(\.?)/g;

/** Inside apostrophes, symbols are replaced only in these parameters. */
const REPLACED_IN_QUOTES = /^(PARM|ACCT|AMP|PATH|SUBSYS)[.=]/;

/** Keeps a chain of symbols that each double the one before from filling memory. */
const LONGEST_VALUE = 1024;

/** The symbols of the job, or of one call of a procedure. */
export class SymbolTable {
  private readonly values = new Map<string, string>();
  readonly used = new Set<string>();

  /** The outermost table, which has no parent, holds the system symbols. */
  constructor(
    private readonly parent?: SymbolTable,
    values: Iterable<[string, string]> = [],
  ) {
    for (const [name, value] of values) this.define(name, value);
  }

  define(name: string, value: string): void {
    this.values.set(name, value.slice(0, LONGEST_VALUE));
  }

  /** SET changes a procedure's own symbol if there is one, and else the job's. */
  set(name: string, value: string): void {
    if (this.values.has(name) || !this.parent?.parent) this.define(name, value);
    else this.parent.set(name, value);
  }

  definesItself(name: string): boolean {
    return this.values.has(name);
  }

  isSystemSymbol(name: string): boolean {
    const owner = this.owner(name);
    return owner !== undefined && owner.parent === undefined;
  }

  names(): string[] {
    return [...this.values.keys(), ...(this.parent?.names() ?? [])];
  }

  /** Replaces each symbol that has a value and that `allows`. The others stay as written. */
  replace(text: string, allows: (name: string) => boolean = () => true): string {
    if (!text.includes('&')) return text;
    return text.replace(SYMBOL, (whole, name?: string, start?: string, length?: string) => {
      const owner = name !== undefined && allows(name) ? this.owner(name) : undefined;
      if (name === undefined || owner === undefined) return whole;
      owner.used.add(name);
      // A value may name symbols that were defined after it, but not itself.
      const allowsInner = (inner: string): boolean => inner !== name && allows(inner);
      const value = this.replace(owner.values.get(name)!, allowsInner).slice(0, LONGEST_VALUE);
      if (start === undefined) return value;
      if (owner.parent) return value + whole.slice(name.length + 1);
      const first = Number(start) > 0 ? Number(start) - 1 : value.length + Number(start);
      return value.slice(first, first + Number(length ?? 1));
    });
  }

  private owner(name: string): SymbolTable | undefined {
    return this.values.has(name) ? this : this.parent?.owner(name);
  }
}

/** Replaces symbols in one parameter, given as `KEYWORD=value` or as a positional value. */
export function replaceInParameter(source: string, symbols: SymbolTable): string {
  if (REPLACED_IN_QUOTES.test(source)) return symbols.replace(source);
  const pieces = source.split("'");
  return pieces.map((piece, index) => (index % 2 ? piece : symbols.replace(piece))).join("'");
}

/** Replaces symbols in a data card. Later words keep their columns as far as the blanks allow. */
export function replaceInData(
  card: string,
  symbols: SymbolTable,
  allows: (name: string) => boolean,
): string {
  if (!card.includes('&')) return card;
  let result = '';
  for (const word of card.matchAll(/[^ ]+/g)) {
    const column = result === '' ? word.index : Math.max(word.index, result.length + 1);
    const singleBlankBefore = result !== '' && card[word.index - 2] !== ' ';
    result = singleBlankBefore ? `${result} ` : result.padEnd(column);
    result += symbols.replace(word[0], allows);
  }
  return result;
}
