/** Gives the emitter's instructions their offsets, their bytes and their text. */
import { encode } from '../../../../cpu/instructions/encode.ts';
import { hex } from '../../../../cpu/encoding/hex.ts';
import type { Mnemonic } from '../../../../cpu/instructions/table.ts';
import type { CodeLine } from '../generated-code.ts';
import type { Field } from './address.ts';
import {
  type CodeItem,
  CodeLabel,
  formatOf,
  isAddress,
  type MachineInstruction,
  When,
} from './emitter.ts';

const SHORT_BRANCH_REACH = 0xfffe;
const LONG_BRANCHES: Partial<Record<Mnemonic, Mnemonic>> = { BRC: 'BRCL', BRAS: 'BRASL' };

function assignOffsets(items: CodeItem[]): number {
  let offset = 0;
  for (const item of items) {
    item.offset = offset;
    if (item.kind === 'label') item.label.offset = offset;
    if (item.kind === 'instruction') offset += formatOf(item.mnemonic).length;
  }
  return offset;
}

/** Returns whether any branch had to grow. */
function lengthenBranches(items: CodeItem[]): boolean {
  let grew = false;
  for (const item of items) {
    if (item.kind !== 'instruction') continue;
    const longForm = LONG_BRANCHES[item.mnemonic];
    if (!longForm) continue;
    const target = item.operands[1] as CodeLabel;
    if (Math.abs(target.offset - item.offset) > SHORT_BRANCH_REACH) {
      item.mnemonic = longForm;
      grew = true;
    }
  }
  return grew;
}

/** Every branch starts short, and grows if it cannot reach. Returns the length of the code. */
export function layOutCode(items: CodeItem[]): number {
  let length = assignOffsets(items);
  while (length > SHORT_BRANCH_REACH && lengthenBranches(items)) length = assignOffsets(items);
  return length;
}

function bytesOf({ mnemonic, operands, offset }: MachineInstruction): Uint8Array {
  const fields: Record<string, number> = {};
  formatOf(mnemonic).operands.forEach((form, position) => {
    const operand = operands[position];
    if (form.kind === 'value') {
      fields[form.field] =
        operand instanceof CodeLabel ? operand.offset - offset : (operand as number);
      return;
    }
    const address = operand as Field;
    fields[form.base] = address.base;
    fields[form.displacement] = address.offset;
    if (form.index) fields[form.index] = address.index ?? 0;
    if (form.length) fields[form.length] = address.length;
  });
  return encode(mnemonic, fields);
}

export function writeCode(items: CodeItem[], text: Uint8Array): void {
  for (const item of items) {
    if (item.kind === 'instruction') text.set(bytesOf(item), item.offset);
  }
}

const MASK_NAMES: Record<number, string> = {
  [When.equal]: 'E',
  [When.low]: 'L',
  [When.high]: 'H',
  [When.overflow]: 'O',
  [When.notEqual]: 'NE',
  [When.notLow]: 'NL',
  [When.notHigh]: 'NH',
  [When.notOverflow]: 'NO',
  [When.always]: '',
};

/** As a programmer writes a branch: JNE for BRC 7. */
function extendedMnemonic({ mnemonic, operands }: MachineInstruction): string | undefined {
  const condition = MASK_NAMES[operands[0] as number];
  if (condition === undefined) return undefined;
  if (mnemonic === 'BRC') return `J${condition}`;
  if (mnemonic === 'BRCL') return `JL${condition || 'U'}`;
  return mnemonic === 'BCR' ? `B${condition}R` : undefined;
}

function operandTexts({ mnemonic, operands }: MachineInstruction): string[] {
  const format = formatOf(mnemonic);
  return format.operands.map((form, position) => {
    const operand = operands[position];
    if (operand instanceof CodeLabel) return operand.name;
    if (form.kind === 'value') {
      const isByte = form.field === 'i2' && format.fields.i2.kind === 'unsigned';
      return isByte ? `X'${hex(operand as number, 2)}'` : String(operand);
    }
    const { base, offset, index, length } = operand as Field;
    if (form.length) return `${offset}(${length},${base})`;
    if (base === 0) return String(offset);
    return form.index ? `${offset}(${index ?? ''},${base})` : `${offset}(${base})`;
  });
}

function instructionLine(instruction: MachineInstruction): CodeLine {
  const extended = extendedMnemonic(instruction);
  const names = instruction.operands.filter(isAddress).flatMap(({ name }) => name ?? []);
  return {
    kind: 'instruction',
    offset: instruction.offset,
    bytes: bytesOf(instruction),
    mnemonic: extended ?? instruction.mnemonic,
    operands: operandTexts(instruction)
      .slice(extended ? 1 : 0)
      .join(','),
    remark: [...new Set(names)].join(', '),
  };
}

/** Labels that nothing names, and statements resumed only to end, would be clutter. */
function worthShowing(items: CodeItem[]): CodeItem[] {
  const named = new Set(
    items.flatMap((item) => (item.kind === 'instruction' ? item.operands : [])),
  );
  const kept = items.filter((item) => item.kind !== 'label' || named.has(item.label));
  return kept.filter((item, index) => {
    if (item.kind !== 'statement' || !item.resumed) return true;
    let next = index + 1;
    while (kept[next]?.kind === 'label') next++;
    return kept[next]?.kind === 'instruction';
  });
}

export function codeLines(items: CodeItem[]): CodeLine[] {
  return worthShowing(items).map((item) => {
    if (item.kind === 'instruction') return instructionLine(item);
    if (item.kind === 'label') return { kind: 'label', name: item.label.name, offset: item.offset };
    return item;
  });
}
