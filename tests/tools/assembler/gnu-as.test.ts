import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { fieldRange } from '../../../cpu/instructions/encode.ts';
import { EXTENDED_MNEMONICS } from '../../../cpu/instructions/extended-mnemonics.ts';
import { INSTRUCTIONS } from '../../../cpu/instructions/table.ts';
import { findMnemonic } from '../../../tools/assembler/instructions/machine.ts';
import { testWith } from '../../support/outside-tools.ts';
import { hexOf } from './support.ts';

/** What GNU as lacks: some names, and S/370 instructions, given here by format and opcode. */
const GNU_SPELLINGS: Record<string, string> = {
  JLU: 'jg',
  JC: 'brc',
  JLC: 'brcl',
  JCTH: 'brcth',
  LFI: 'iilf',
  LLGFI: 'llilf',
  LLGHI: 'llill',
  SSK: '.insn rr,0x0800,',
  ISK: '.insn rr,0x0900,',
  RRB: '.insn s,0xb2130000,',
  STIDC: '.insn s,0xb2030000,',
  SIO: '.insn s,0x9c000000,',
  SIOF: '.insn s,0x9c010000,',
  TIO: '.insn s,0x9d000000,',
  CLRIO: '.insn s,0x9d010000,',
  HIO: '.insn s,0x9e000000,',
  HDV: '.insn s,0x9e010000,',
  TCH: '.insn s,0x9f000000,',
  CLRCH: '.insn s,0x9f010000,',
};

/** Operands in which every field has a value of its own. Registers suit pairs of any kind. */
function operandsOf(name: string, here: string) {
  const { instruction, operands } = findMnemonic(name)!;
  const registers = [4, 8, 12, 0];
  const value = (field: string) => {
    const layout = instruction.format.fields[field];
    const { min, max } = fieldRange(layout);
    if (/^[bx]/.test(field)) return 5 + layout.bit / 4;
    if (layout.kind === 'register') return registers.shift();
    if (layout.kind === 'relative') return `${here}-${0x1234}`;
    if (layout.kind === 'length') return layout.bit === 8 ? max - 2 : 3;
    return min < 0 ? min + layout.bit : Math.min(max, 2 ** 31 - 1) - layout.bit / 4;
  };
  return operands.map((operand) => {
    if (operand.kind === 'value') return value(operand.field);
    const inner = [operand.index ?? operand.length, operand.base].flatMap((field) =>
      field ? value(field) : [],
    );
    return `${value(operand.displacement)}(${inner})`;
  });
}

/** GNU as spells the long relative branches JG where IBM has JL. */
function gnuName(name: string) {
  if (name in GNU_SPELLINGS) return GNU_SPELLINGS[name];
  const isLong = findMnemonic(name)!.instruction.mnemonic === 'BRCL';
  return (isLong ? name.replace(/^JL/, 'JG') : name).toLowerCase();
}

function gnuBytes(names: string[], flags: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'greenbar-as-'));
  try {
    const lines = names.map((name) => ` ${gnuName(name)} ${operandsOf(name, '.')}\n .balign 8,0\n`);
    writeFileSync(join(folder, 'a.s'), lines.join(''));
    execFileSync('s390x-linux-gnu-as', [...flags, '-o', 'a.o', 'a.s'], { cwd: folder });
    execFileSync('s390x-linux-gnu-objcopy', ['-O', 'binary', 'a.o', 'a.bin'], { cwd: folder });
    return readFileSync(join(folder, 'a.bin'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

testWith('s390x-linux-gnu-as')(
  'every instruction and extended mnemonic is encoded as GNU as does',
  () => {
    const names = [...INSTRUCTIONS.map(({ mnemonic }) => mnemonic), ...EXTENDED_MNEMONICS.keys()];
    const theirs = gnuBytes(names, ['-march=z16']);
    const ours = names.map(
      (name) => `${name} ${hexOf(` ${name} ${operandsOf(name, '*')}`).padEnd(16, '0')}`,
    );
    expect(ours).toEqual(
      names.map(
        (name, index) => `${name} ${hexOfBytes(theirs.subarray(8 * index, 8 * index + 8))}`,
      ),
    );
  },
);
