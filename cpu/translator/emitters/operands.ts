/** Finds an instruction's operands from its format, so that one emitter serves all its forms. */
import type { Mnemonic } from '../../instructions/table.ts';
import {
  constant,
  type Expression,
  type InstructionWriter,
} from '../generator/instruction-writer.ts';

export type Emitter = (out: InstructionWriter) => void;
export type Emitters = Partial<Record<Mnemonic, Emitter>>;

/** The same emitter for several instructions. */
export function each(mnemonics: readonly Mnemonic[], emitter: Emitter): Emitters {
  return Object.fromEntries(mnemonics.map((mnemonic) => [mnemonic, emitter]));
}

/** How an operand of up to four bytes becomes a word. */
export interface Size {
  readonly length: number;
  readonly load: (absolute: Expression) => Expression;
  readonly store: (absolute: Expression, value: string) => string;
  readonly extend: (register: Expression) => Expression;
}

export const WORD: Size = {
  length: 4,
  load: (at) => `view.getInt32(${at})`,
  store: (at, value) => `view.setInt32(${at}, ${value});`,
  extend: (register) => register,
};
export const HALF: Size = {
  length: 2,
  load: (at) => `view.getInt16(${at})`,
  store: (at, value) => `view.setInt16(${at}, ${value});`,
  extend: (register) => `(${register} << 16 >> 16)`,
};
export const BYTE: Size = {
  length: 1,
  load: (at) => `bytes[${at}]`,
  store: (at, value) => `bytes[${at}] = ${value};`,
  extend: (register) => `(${register} & 255)`,
};
export const UNSIGNED_HALF: Size = {
  ...HALF,
  load: (at) => `view.getUint16(${at})`,
  extend: (register) => `(${register} & 65535)`,
};
export const SIGNED_BYTE: Size = {
  ...BYTE,
  load: (at) => `view.getInt8(${at})`,
  extend: (register) => `(${register} << 24 >> 24)`,
};

/** The absolute address of an instruction's only storage operand, whichever it is. */
export function locateOnly(out: InstructionWriter, length: number, isStore: boolean): Expression {
  if (!('ri2' in out.fields))
    return out.locate(out.operand('d2' in out.fields ? 2 : 1), length, isStore);
  const displacement = out.relativeAddress('ri2');
  if (displacement % length !== 0) out.interpretIf('true');
  return out.locate({ index: 0, base: 0, displacement }, length, isStore);
}

export function fetched(out: InstructionWriter, size: Size): Expression {
  return out.hold(size.load(locateOnly(out, size.length, false)));
}

/** The second operand: a register, an immediate or storage. */
export function second(out: InstructionWriter, size: Size): Expression {
  const { fields } = out;
  if ('i2' in fields) return constant(fields.i2);
  return 'r2' in fields ? size.extend(out.get(fields.r2)) : fetched(out, size);
}

/** The registers that an operation works on. With distinct operands, R1 is only the target. */
function operandRegisters({
  fields,
  format,
}: InstructionWriter): [first: number, second: number | undefined] {
  if (format.name === 'RRF' && 'r3' in fields) return [fields.r2, fields.r3];
  return [format.name === 'RIE' ? (fields.r3 ?? fields.r1) : fields.r1, undefined];
}

export function bothWords(out: InstructionWriter, size: Size): [Expression, Expression] {
  const [first, other] = operandRegisters(out);
  return [out.get(first), other === undefined ? second(out, size) : out.get(other)];
}

/** R1 as the even register of a pair. An odd one is an exception, for the interpreter to find. */
export function pairOf(out: InstructionWriter): number {
  if (out.fields.r1 & 1) out.interpretIf('true');
  return out.fields.r1 & ~1;
}

/** Turns a word into one that compares, signed, as the original does unsigned. */
export function unsignedOrder(word: Expression): Expression {
  return `(${word} ^ -2147483648)`;
}

// Doublewords

export interface Wide {
  readonly high: Expression;
  readonly low: Expression;
}

/** Gives the second operand of a 64-bit instruction. */
export type WideSource = (out: InstructionWriter) => Wide;

export function wideRegister(out: InstructionWriter, register: number): Wide {
  return { high: out.hold(out.high(register)), low: out.get(register) };
}

export function wideAt(out: InstructionWriter, absolute: Expression): Wide {
  return { high: out.hold(WORD.load(absolute)), low: out.hold(WORD.load(`${absolute} + 4`)) };
}

export function storeWideAt(
  out: InstructionWriter,
  absolute: Expression,
  { high, low }: Wide,
): void {
  out.line(WORD.store(absolute, high));
  out.line(WORD.store(`${absolute} + 4`, low));
}

export const doubleword: WideSource = (out) =>
  'r2' in out.fields ? wideRegister(out, out.fields.r2) : wideAt(out, locateOnly(out, 8, false));

export function signed(size: Size): WideSource {
  return (out) => {
    const low = second(out, size);
    return { high: `(${low} >> 31)`, low };
  };
}

export function unsigned(size: Size): WideSource {
  return (out) => ({ high: '0', low: second(out, size) });
}

export function bothWide(out: InstructionWriter, source: WideSource): [Wide, Wide] {
  const [first, other] = operandRegisters(out);
  return [wideRegister(out, first), other === undefined ? source(out) : wideRegister(out, other)];
}

/** Works out both halves, so that either can then be stored without upsetting the other. */
export function held(out: InstructionWriter, { high, low }: Wide): Wide {
  return { high: out.hold(high), low: out.hold(low) };
}

export function setWide(out: InstructionWriter, register: number, value: Wide): Wide {
  const result = held(out, value);
  out.setHigh(register, result.high);
  out.set(register, result.low);
  return result;
}

/** A word that has the sign of a doubleword, and is zero only if that is. */
export function signOfWide({ high, low }: Wide): Expression {
  return `(${high} | (${low} | 0 - ${low}) >>> 31)`;
}
