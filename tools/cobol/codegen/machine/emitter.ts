/** Collects instructions and labels. Operands are given in the order that an assembler takes. */
import type { Format } from '../../../../cpu/instructions/formats.ts';
import { byMnemonic, type Mnemonic } from '../../../../cpu/instructions/table.ts';
import type { Paragraph, Program } from '../../model/program.ts';
import type { SourceStatement } from '../../model/statements.ts';
import type { Address, Field } from './address.ts';
import { INSTANCE_BASE, INSTANCE_BASE_COUNT, R14, R15, type Register } from './registers.ts';

export class CodeLabel {
  /** From the start of the control section, once the code is laid out. */
  offset = 0;

  constructor(readonly name: string) {}
}

/** A register or an immediate value, a storage operand, or the target of a relative address. */
export type MachineOperand = number | Address | Field | CodeLabel;

export interface MachineInstruction {
  kind: 'instruction';
  mnemonic: Mnemonic;
  operands: MachineOperand[];
  offset: number;
}

/** Where the code of something in the source begins. */
export type Marker =
  | { kind: 'program'; program: Program }
  | { kind: 'paragraph'; paragraph: Paragraph }
  | { kind: 'statement'; statement: SourceStatement; resumed: boolean };

export type CodeItem =
  | MachineInstruction
  | { kind: 'label'; label: CodeLabel; offset: number }
  | (Marker & { offset: number });

/** Branch masks, named for the condition codes of a comparison. */
export const When = {
  equal: 8,
  low: 4,
  high: 2,
  /** Condition code 3: overflow, or all ones after TM. */
  overflow: 1,
  notEqual: 7,
  notLow: 11,
  notHigh: 13,
  notOverflow: 14,
  always: 15,
} as const;

export function opposite(mask: number): number {
  return When.always - mask;
}

const PAGE = 4096;
const LONG_DISPLACEMENT_LIMIT = 2 ** 19;

export function formatOf(mnemonic: Mnemonic): Format {
  return byMnemonic.get(mnemonic)!.format;
}

export function isAddress(operand: MachineOperand): operand is Address {
  return typeof operand === 'object' && 'base' in operand;
}

function fitsShort({ offset }: Address): boolean {
  return offset >= 0 && offset < PAGE;
}

function fitsLong({ offset }: Address): boolean {
  return Math.abs(offset) < LONG_DISPLACEMENT_LIMIT;
}

function hasLongDisplacement(mnemonic: Mnemonic): boolean {
  const { d1, d2 } = formatOf(mnemonic).fields;
  return (d1 ?? d2).kind === 'long-displacement';
}

/** Chooses among the base registers of the instance. */
function nearestBase(address: Address): Address {
  const page = Math.floor(address.offset / PAGE);
  if (address.base !== INSTANCE_BASE || page < 1 || page >= INSTANCE_BASE_COUNT) return address;
  return { ...address, base: INSTANCE_BASE + page, offset: address.offset - page * PAGE };
}

export class Emitter {
  readonly items: CodeItem[] = [];
  private labelCount = 0;

  /**
   * An operand beyond 4K of its base gets the long-displacement form of the instruction, or an
   * address worked out in R14 (R15 for the second operand). The condition code is not disturbed.
   */
  emit(mnemonic: Mnemonic, ...operands: MachineOperand[]): void {
    let chosen = mnemonic;
    let scratch = R14;
    const reachable = operands.map((operand) => {
      if (!isAddress(operand) || fitsShort(operand)) return operand;
      const address = nearestBase(operand);
      if (fitsShort(address)) return address;
      if (fitsLong(address)) {
        if (hasLongDisplacement(mnemonic)) return address;
        const longForm = byMnemonic.get(`${mnemonic}Y`);
        if (longForm) {
          chosen = longForm.mnemonic;
          return address;
        }
      }
      return this.through(scratch++ === R14 ? R14 : R15, address);
    });
    this.items.push({ kind: 'instruction', mnemonic: chosen, operands: reachable, offset: 0 });
  }

  private through(register: Register, address: Address): Address {
    const { base, offset } = address;
    if (fitsLong(address)) {
      this.emit('LAY', register, { base, offset });
    } else {
      this.emit('IILF', register, offset);
      this.emit('LA', register, { base, offset: 0, index: register });
    }
    return { ...address, base: register, offset: 0 };
  }

  /** LA, which borrows no other register. */
  loadAddress(register: Register, address: Address): void {
    if (fitsLong(address) || register === 0 || address.index !== undefined) {
      this.emit('LA', register, address);
    } else if (register === address.base) {
      this.emit('AFI', register, address.offset);
    } else {
      this.through(register, address);
    }
  }

  /** Any 32-bit value, leaving the condition code alone. */
  loadNumber(register: Register, value: number): void {
    this.emit(fitsHalfword(value) ? 'LHI' : 'IILF', register, value);
  }

  newLabel(name = `L${++this.labelCount}`): CodeLabel {
    return new CodeLabel(name);
  }

  place(label: CodeLabel): void {
    this.items.push({ kind: 'label', label, offset: 0 });
  }

  mark(marker: Marker): void {
    this.items.push({ ...marker, offset: 0 });
  }

  branch(mask: number, target: CodeLabel): void {
    this.emit('BRC', mask, target);
  }

  jump(target: CodeLabel): void {
    this.branch(When.always, target);
  }

  /** Emits `work` so that it runs only if the condition code is one that `mask` selects. */
  when(mask: number, work: () => void): void {
    const skip = this.newLabel();
    this.branch(opposite(mask), skip);
    work();
    this.place(skip);
  }
}

export function fitsHalfword(value: number | bigint): boolean {
  return value >= -0x8000 && value <= 0x7fff;
}
