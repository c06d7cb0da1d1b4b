/** NUMVAL and its relatives: numbers as people write them. */
import { type Scaled, whole } from '../scaled.ts';
import { ArgumentError, type FunctionCall, type FunctionTable } from './call.ts';

const MOST_DIGITS = 31;
const MOST_EXPONENT_DIGITS = 4;

type Dialect = 'plain' | 'currency' | 'floating';

/** The number, or the position from 1 of the first character that is wrong. */
type Reading = { number: Scaled } | { wrongAt: number };

class NumberReader {
  private at = 0;
  private digits = '';

  constructor(private readonly text: string) {}

  read(dialect: Dialect, point: string, currency: string): Reading {
    let sign = this.sign('+', '-');
    if (dialect === 'currency' && this.take(currency.trim())) sign ??= this.sign('+', '-');
    this.skipBlanks();
    const separator = point === ',' ? '.' : ',';
    this.takeDigits();
    while (dialect === 'currency' && this.digits && this.take(separator)) {
      if (this.takeDigits() === 0) return this.wrong();
    }
    let scale = this.take(point) ? this.takeDigits() : 0;
    if (!this.digits) return this.wrong();
    const value = BigInt(this.digits);

    if (dialect !== 'floating') {
      sign ??= this.sign('+', '-', 'CR', 'DB');
    } else if (this.sign('E')) {
      const exponentSign = this.sign('+', '-');
      this.digits = '';
      if (this.takeDigits(MOST_EXPONENT_DIGITS) === 0) return this.wrong();
      scale += (exponentSign === '-' ? 1 : -1) * Number(this.digits);
    }
    this.skipBlanks();
    if (this.at < this.text.length) return this.wrong();
    return { number: { value: sign && sign !== '+' ? -value : value, scale } };
  }

  private wrong(): Reading {
    return { wrongAt: this.at + 1 };
  }

  private skipBlanks(): void {
    while (this.text[this.at] === ' ') this.at++;
  }

  private take(word: string): boolean {
    const found =
      this.text.slice(this.at, this.at + word.length).toUpperCase() === word.toUpperCase();
    if (found) this.at += word.length;
    return found;
  }

  /** One of the words, with any blanks around it. */
  private sign(...words: string[]): string | undefined {
    this.skipBlanks();
    const found = words.find((word) => this.take(word));
    this.skipBlanks();
    return found;
  }

  private takeDigits(limit = MOST_DIGITS): number {
    const start = this.at;
    while (this.digits.length < limit && /\d/.test(this.text[this.at] ?? '')) {
      this.digits += this.text[this.at++];
    }
    return this.at - start;
  }
}

/** The arguments are the text, the decimal point and the currency sign. */
function read(call: FunctionCall, dialect: Dialect): Reading {
  return new NumberReader(call.text(0)).read(dialect, call.text(1), call.text(2));
}

/** An argument that is all blanks is zero, though the test refuses it. */
function valueOf(call: FunctionCall, dialect: Dialect): Scaled {
  const reading = read(call, dialect);
  if ('number' in reading) return reading.number;
  if (/^ *$/.test(call.text(0))) return whole(0);
  throw new ArgumentError(
    `'${call.text(0).trimEnd()}' stops being a number at position ${reading.wrongAt}`,
  );
}

function test(call: FunctionCall, dialect: Dialect): Scaled {
  const reading = read(call, dialect);
  return whole('wrongAt' in reading ? reading.wrongAt : 0);
}

export const NUMVAL: FunctionTable = {
  NUMVAL: (call) => valueOf(call, 'plain'),
  'NUMVAL-C': (call) => valueOf(call, 'currency'),
  'NUMVAL-F': (call) => valueOf(call, 'floating'),
  'TEST-NUMVAL': (call) => test(call, 'plain'),
  'TEST-NUMVAL-C': (call) => test(call, 'currency'),
  'TEST-NUMVAL-F': (call) => test(call, 'floating'),
};
