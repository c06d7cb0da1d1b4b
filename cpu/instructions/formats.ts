/** Instruction formats: where each field lies, and how the operands are written. Bit 0 is leftmost. */

export type FieldKind =
  | 'register'
  | 'mask'
  | 'unsigned'
  | 'signed'
  /** A distance in bytes from the instruction, held as a signed count of halfwords. */
  | 'relative'
  /** A length in bytes, held as one less. */
  | 'length'
  | 'displacement'
  /** Signed, 20 bits: the low 12 come first, then the high 8. */
  | 'long-displacement';

export interface Field {
  readonly kind: FieldKind;
  readonly bit: number;
  readonly width: number;
}

/** One operand as written. The strings are names of fields. */
export type Operand =
  | { readonly kind: 'value'; readonly field: string; readonly optional: boolean }
  | {
      readonly kind: 'address';
      readonly displacement: string;
      readonly base: string;
      /** At most one of these two: the first item in the parentheses. */
      readonly index?: string;
      readonly length?: string;
    };

export interface Format {
  /** As in the Principles of Operation, such as RX. */
  readonly name: string;
  readonly length: 2 | 4 | 6;
  /** Such as `r1,d2(x2,b2)`. An operand in brackets may be left out, and is then zero. */
  readonly syntax: string;
  readonly operands: readonly Operand[];
  readonly fields: Readonly<Record<string, Field>>;
}

function operandsOf(syntax: string): Operand[] {
  const parts = syntax.matchAll(/(\[,)?(\w+)(?:\((?:(\w+),)?(\w+)\))?/g);
  return Array.from(parts, ([, bracket, field, inner, base]): Operand => {
    if (!base) return { kind: 'value', field, optional: bracket !== undefined };
    if (!inner) return { kind: 'address', displacement: field, base };
    const role = inner.startsWith('l') ? 'length' : 'index';
    return { kind: 'address', displacement: field, base, [role]: inner };
  });
}

function format(name: string, length: 2 | 4 | 6, syntax: string, fields: Format['fields']): Format {
  return { name, length, syntax, operands: operandsOf(syntax), fields };
}

const register = (bit: number): Field => ({ kind: 'register', bit, width: 4 });
const mask = (bit: number): Field => ({ kind: 'mask', bit, width: 4 });
const unsigned = (bit: number, width: number): Field => ({ kind: 'unsigned', bit, width });
const signed = (bit: number, width: number): Field => ({ kind: 'signed', bit, width });
const relative = (bit: number, width: number): Field => ({ kind: 'relative', bit, width });
const length = (bit: number, width: number): Field => ({ kind: 'length', bit, width });
const displacement = (bit: number): Field => ({ kind: 'displacement', bit, width: 12 });
const LONG_DISPLACEMENT: Field = { kind: 'long-displacement', bit: 20, width: 20 };

const r1 = register(8);
const m1 = mask(8);
const r2 = register(12);
const r3 = register(12);
const m3 = mask(12);
const x2 = register(12);
const first = { b1: register(16), d1: displacement(20) };
const firstLong = { b1: register(16), d1: LONG_DISPLACEMENT };
const second = { b2: register(16), d2: displacement(20) };
const secondLong = { b2: register(16), d2: LONG_DISPLACEMENT };
const both = { ...first, b2: register(32), d2: displacement(36) };
const fourth = { b4: register(16), d4: displacement(20) };
const lastPair = { r1: register(24), r2: register(28) };
const ri4 = relative(16, 16);

// A suffix marks a variant: U has an unsigned immediate, S a signed one, M a mask, REL a relative
// address, R1 one register and NONE no operand.
export const E = format('E', 2, '', {});
export const I = format('I', 2, 'i1', { i1: unsigned(8, 8) });
export const RR = format('RR', 2, 'r1,r2', { r1, r2 });
export const RR_M = format('RR', 2, 'm1,r2', { m1, r2 });
export const RR_R1 = format('RR', 2, 'r1', { r1 });
export const RRE = format('RRE', 4, 'r1,r2', { ...lastPair });
export const RRE_R1 = format('RRE', 4, 'r1', { r1: register(24) });
export const RRE_NONE = format('RRE', 4, '', {});
export const RRF = format('RRF', 4, 'r1,r2,r3', { ...lastPair, r3: register(16) });
export const RRF_M = format('RRF', 4, 'r1,r2,m3', { ...lastPair, m3: mask(16) });
export const RRF_ROUND = format('RRF', 4, 'r1,m3,r2', { ...lastPair, m3: mask(16) });
export const RX = format('RX', 4, 'r1,d2(x2,b2)', { r1, x2, ...second });
export const RX_M = format('RX', 4, 'm1,d2(x2,b2)', { m1, x2, ...second });
export const RXE = format('RXE', 6, 'r1,d2(x2,b2)', { r1, x2, ...second });
export const RXY = format('RXY', 6, 'r1,d2(x2,b2)', { r1, x2, ...secondLong });
export const RXY_M = format('RXY', 6, 'm1,d2(x2,b2)', { m1, x2, ...secondLong });
export const RS = format('RS', 4, 'r1,r3,d2(b2)', { r1, r3, ...second });
export const RS_M = format('RS', 4, 'r1,m3,d2(b2)', { r1, m3, ...second });
export const RS_R1 = format('RS', 4, 'r1,d2(b2)', { r1, ...second });
export const RSY = format('RSY', 6, 'r1,r3,d2(b2)', { r1, r3, ...secondLong });
export const RSY_M = format('RSY', 6, 'r1,m3,d2(b2)', { r1, m3, ...secondLong });
export const RSY_CONDITION = format('RSY', 6, 'r1,d2(b2),m3', { r1, m3, ...secondLong });
export const RSI = format('RSI', 4, 'r1,r3,ri2', { r1, r3, ri2: relative(16, 16) });
export const RSL = format('RSL', 6, 'd1(l1,b1)', { l1: length(8, 4), ...first });
export const RI = format('RI', 4, 'r1,i2', { r1, i2: signed(16, 16) });
export const RI_U = format('RI', 4, 'r1,i2', { r1, i2: unsigned(16, 16) });
export const RI_REL = format('RI', 4, 'r1,ri2', { r1, ri2: relative(16, 16) });
export const RI_M = format('RI', 4, 'm1,ri2', { m1, ri2: relative(16, 16) });
export const RIL = format('RIL', 6, 'r1,i2', { r1, i2: signed(16, 32) });
export const RIL_U = format('RIL', 6, 'r1,i2', { r1, i2: unsigned(16, 32) });
export const RIL_REL = format('RIL', 6, 'r1,ri2', { r1, ri2: relative(16, 32) });
export const RIL_M = format('RIL', 6, 'm1,ri2', { m1, ri2: relative(16, 32) });
export const RIE_A = format('RIE', 6, 'r1,i2,m3', { r1, i2: signed(16, 16), m3: mask(32) });
export const RIE_AU = format('RIE', 6, 'r1,i2,m3', { r1, i2: unsigned(16, 16), m3: mask(32) });
export const RIE_B = format('RIE', 6, 'r1,r2,m3,ri4', { r1, r2, ri4, m3: mask(32) });
export const RIE_C = format('RIE', 6, 'r1,i2,m3,ri4', { r1, m3, ri4, i2: signed(32, 8) });
export const RIE_CU = format('RIE', 6, 'r1,i2,m3,ri4', { r1, m3, ri4, i2: unsigned(32, 8) });
export const RIE_D = format('RIE', 6, 'r1,r3,i2', { r1, r3, i2: signed(16, 16) });
export const RIE_E = format('RIE', 6, 'r1,r3,ri2', { r1, r3, ri2: relative(16, 16) });
export const RIE_F = format('RIE', 6, 'r1,r2,i3,i4[,i5]', {
  r1,
  r2,
  i3: unsigned(16, 8),
  i4: unsigned(24, 8),
  i5: unsigned(32, 8),
});
export const RRS = format('RRS', 6, 'r1,r2,m3,d4(b4)', { r1, r2, ...fourth, m3: mask(32) });
export const RIS = format('RIS', 6, 'r1,i2,m3,d4(b4)', { r1, m3, ...fourth, i2: signed(32, 8) });
export const RIS_U = format('RIS', 6, 'r1,i2,m3,d4(b4)', {
  r1,
  m3,
  ...fourth,
  i2: unsigned(32, 8),
});
export const S = format('S', 4, 'd2(b2)', { ...second });
export const S_NONE = format('S', 4, '', {});
export const SI = format('SI', 4, 'd1(b1),i2', { i2: unsigned(8, 8), ...first });
export const SIY = format('SIY', 6, 'd1(b1),i2', { i2: unsigned(8, 8), ...firstLong });
export const SIY_S = format('SIY', 6, 'd1(b1),i2', { i2: signed(8, 8), ...firstLong });
export const SIL = format('SIL', 6, 'd1(b1),i2', { ...first, i2: signed(32, 16) });
export const SIL_U = format('SIL', 6, 'd1(b1),i2', { ...first, i2: unsigned(32, 16) });
export const SS_A = format('SS', 6, 'd1(l1,b1),d2(b2)', { l1: length(8, 8), ...both });
export const SS_B = format('SS', 6, 'd1(l1,b1),d2(l2,b2)', {
  l1: length(8, 4),
  l2: length(12, 4),
  ...both,
});
export const SS_C = format('SS', 6, 'd1(l1,b1),d2(b2),i3', {
  l1: length(8, 4),
  i3: unsigned(12, 4),
  ...both,
});
export const SS_D = format('SS', 6, 'd1(r1,b1),d2(b2),r3', { r1, r3, ...both });
export const SS_E = format('SS', 6, 'r1,r3,d2(b2),d4(b4)', {
  r1,
  r3,
  ...second,
  b4: register(32),
  d4: displacement(36),
});
export const SS_F = format('SS', 6, 'd1(b1),d2(l2,b2)', { l2: length(8, 8), ...both });
export const SSE = format('SSE', 6, 'd1(b1),d2(b2)', { ...both });
