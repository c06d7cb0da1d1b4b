import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { disassemble, disassembleOne } from '../../../cpu/disassembler.ts';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import { bytesOfHex, hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { decode, encode, fieldRange } from '../../../cpu/instructions/encode.ts';
import { EXTENDED_MNEMONICS } from '../../../cpu/instructions/extended-mnemonics.ts';
import type { Format } from '../../../cpu/instructions/formats.ts';
import { instructionReference } from '../../../cpu/instructions/reference.ts';
import { byMnemonic, byOpcode, INSTRUCTIONS } from '../../../cpu/instructions/table.ts';
import { testWith } from '../../support/outside-tools.ts';
import { seededRandom } from '../support/rig.ts';

/** Registers are multiples of four, which every instruction accepts. */
function sampleFields({ fields }: Format, seed: number) {
  const random = seededRandom(seed);
  const entries = Object.entries(fields).map(([name, field]) => {
    const { min, max } = fieldRange(field);
    const step = { register: 4, relative: 2, mask: 2 }[field.kind as string] ?? 1;
    const value = min + step * random.below((max - min) / step);
    return [name, value || step] as const;
  });
  return Object.fromEntries(entries);
}

test('no two rows share a mnemonic or an opcode, and no extended mnemonic hides a row', () => {
  expect([byMnemonic.size, byOpcode.size]).toEqual([INSTRUCTIONS.length, INSTRUCTIONS.length]);
  expect([...EXTENDED_MNEMONICS.keys()].filter((name) => byMnemonic.has(name))).toEqual([]);
});

test('every instruction decodes to what was encoded', () => {
  INSTRUCTIONS.forEach((instruction, index) => {
    const fields = sampleFields(instruction.format, index);
    expect(decode(encode(instruction.mnemonic, fields))).toEqual({ instruction, fields });
  });
});

test('encode refuses what it cannot represent', () => {
  expect(() => encode('NOSUCH')).toThrow('no instruction NOSUCH');
  expect(() => encode('LR', { d2: 1 })).toThrow('no field d2');
  expect(() => encode('L', { d2: 4096 })).toThrow('does not fit');
  expect(() => encode('MVC', { l1: 257 })).toThrow('does not fit');
  expect(() => encode('J', { ri2: 3 })).toThrow('does not fit');
});

testWith('s390x-linux-gnu-as')(
  "the GNU assembler makes the same bytes from the disassembler's text",
  () => {
    // It has no S/370 instructions.
    const known = INSTRUCTIONS.filter(({ architectures }) => architectures.includes('z'));
    const codes = known.map(({ mnemonic, format }, index) =>
      encode(mnemonic, sampleFields(format, index)),
    );
    const lines = codes.map((code) =>
      disassembleOne(code)
        .text.toLowerCase()
        .replace(/x'(\w+)'/, '0x$1')
        .replace('*', '.')
        .replace(/^jl(n?[hlezpmo]) /, 'jg$1 '),
    );
    const folder = mkdtempSync(join(tmpdir(), 'greenbar-table-'));
    try {
      const object = join(folder, 'all.o');
      const assembly = spawnSync('s390x-linux-gnu-as', ['-m64', '-march=z196', '-o', object], {
        input: `${lines.join('\n')}\n`,
        encoding: 'utf8',
      });
      expect(assembly.stderr).toBe('');
      execFileSync('s390x-linux-gnu-objcopy', ['-O', 'binary', object]);
      const expected = concatBytes(codes);
      expect(disassemble(new Uint8Array(readFileSync(object)).slice(0, expected.length))).toEqual(
        disassemble(expected),
      );
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
);

test.each([
  ['D207D0481000', 'MVC   72(8,13),0(1)'],
  ['58F0F010', 'L     15,16(,15)'],
  ['47800008', 'BE    8'],
  ['07FE', 'BR    14'],
  ['A7F4FFFE', 'J     *-4'],
  ['9180100C', "TM    12(1),X'80'"],
  ['E3102FF8FF04', 'LG    1,-8(,2)'],
  ['9C00000E', 'SIO   14'],
  ['0000', "DC    X'0000'"],
  ['58F0', "DC    X'58F0'"],
])('%s disassembles as %s', (digits, text) => {
  const [instruction] = disassemble(bytesOfHex(digits));
  expect([hexOfBytes(instruction.bytes), instruction.text]).toEqual([digits, text]);
});

test('docs/instructions.md is current (vitest -u writes it)', async () => {
  await expect(instructionReference()).toMatchFileSnapshot('../../../docs/instructions.md');
});
