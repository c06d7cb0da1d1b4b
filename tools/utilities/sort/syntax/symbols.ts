/**
 * SYMNAMES: names for fields and constants. A field's symbol becomes `p,m,{f}`. The braces tell
 * the parser that nobody coded the format there, so it does not ask for the field to be edited.
 */
import { SortError, symbolError } from '../messages.ts';

export type Symbols = ReadonlyMap<string, string>;

const NAME = '[A-Z@#$_][A-Z0-9@#$_-]*';
const STATEMENT = new RegExp(`^ *(${NAME})[,;]((?:'[^']*'|[^ '])+)`, 'i');
const FIELD = /^(\d+|\*|=)(?:,(\d+|=))?(?:,([A-Z0-9]+|=))?$/;
const CONSTANT = /^([CXB]?'.*'|[+-]\d+|%\d+)$/i;
const BOUNDARIES: Record<string, number> = { H: 2, F: 4, D: 8 };
/** Strings and edit patterns hold no symbols, and a word before an equal sign is a keyword. */
const PIECE = new RegExp(`[CXB]?'[^']*'|EDIT=\\([^)]*\\)|\\d[A-Z0-9]*|(${NAME})([:=]?)`, 'g');

/** `system` has the values for S'&LYYMMDD', and `given` the symbols that are there already. */
export function readSymbols(cards: readonly string[], system: Symbols, given: Symbols): Symbols {
  const symbols = new Map(given);
  const last = { position: 1, length: '', format: '' };
  let next = 1;
  for (const card of cards.filter((one) => one.trim() !== '' && !one.startsWith('*'))) {
    const [, label, coded = ''] = STATEMENT.exec(card) ?? [];
    const name = label?.toUpperCase();
    const value = /^S'/i.test(coded) ? withSystemSymbols(coded, system) : coded;
    const upper = value.toUpperCase();
    const [, position, length, format] = FIELD.exec(upper) ?? [];
    if (name === 'POSITION' && parseInt(symbols.get(upper) ?? upper) > 0) {
      next = last.position = parseInt(symbols.get(upper) ?? upper);
    } else if (name === 'SKIP' && /^\d+$/.test(value)) {
      next += Number(value);
    } else if (name === 'ALIGN' && BOUNDARIES[upper]) {
      next = Math.ceil((next - 1) / BOUNDARIES[upper]) * BOUNDARIES[upper] + 1;
    } else if (CONSTANT.test(value)) {
      symbols.set(
        name,
        value.replace(/^[cxb]/, (type) => type.toUpperCase()),
      );
    } else if (position !== undefined && !symbols.has(name)) {
      if (position !== '=') last.position = position === '*' ? next : Number(position);
      if (length !== '=') last.length = length ?? '';
      if (format !== '=') last.format = format ?? '';
      next = last.position + Number(last.length || 1);
      symbols.set(
        name,
        [last.position, last.length, last.format && `{${last.format}}`].filter(Boolean).join(','),
      );
    } else {
      throw new SortError(symbolError.line(card.trim()));
    }
  }
  return symbols;
}

function withSystemSymbols(coded: string, system: Symbols): string {
  const text = coded
    .slice(1)
    .replace(/&([A-Z0-9]+)\.?/g, (whole, name) => system.get(name) ?? whole);
  return `C${text}`;
}

/** JP0"text" to JP9"text" in a PARM make symbols. Returns those, and the rest of the PARM. */
export function takeParmSymbols(parm: string): { symbols: Symbols; rest: string } {
  const symbols = new Map<string, string>();
  const rest = parm.replace(/\b(JP\d)"([^"]*)",?/g, (_whole, name: string, text: string) => {
    symbols.set(name, `C'${text.replaceAll("'", "''")}'`);
    return '';
  });
  return { symbols, rest };
}

/** In front of a colon, a symbol stands for its position alone. */
export function replaceSymbols(operands: string, symbols: Symbols): string {
  return operands.replace(PIECE, (piece, name?: string, after?: string) => {
    const value = after === '=' ? undefined : symbols.get(name ?? '');
    if (value === undefined) return piece;
    return after === ':' ? `${parseInt(value)}:` : value;
  });
}
