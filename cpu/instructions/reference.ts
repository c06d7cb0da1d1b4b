/** Makes docs/instructions.md from the instruction table. */
import { ARCHITECTURE_TITLES, ARCHITECTURES } from '../architecture.ts';
import { hex } from '../encoding/hex.ts';
import { EXTENDED_MNEMONICS } from './extended-mnemonics.ts';
import { opcodeExtension, splitOpcode } from './opcodes.ts';
import { INSTRUCTIONS, type Category, type Instruction } from './table.ts';

const HEADINGS: Readonly<Record<Category, string>> = {
  general: 'General',
  decimal: 'Decimal',
  'floating-point': 'Hexadecimal floating point',
  semiprivileged: 'Semiprivileged',
  control: 'Control (privileged)',
  io: 'Input and output (privileged)',
};

function opcodeText({ opcode }: Instruction): string {
  const extension = opcodeExtension(splitOpcode(opcode).firstByte);
  return hex(opcode, 2 + (extension?.width ?? 0) / 4);
}

function row(instruction: Instruction): string {
  const { mnemonic, title, format, architectures } = instruction;
  const operands = format.syntax && `\`${format.syntax.toUpperCase()}\``;
  const where =
    architectures.length === ARCHITECTURES.length
      ? 'all'
      : architectures.map((name) => ARCHITECTURE_TITLES[name]).join(', ');
  return `| ${mnemonic} | ${opcodeText(instruction)} | ${format.name} | ${operands} | ${title} | ${where} |`;
}

function section(category: string, heading: string): string[] {
  const instructions = INSTRUCTIONS.filter((instruction) => instruction.category === category);
  instructions.sort((first, second) => (first.mnemonic < second.mnemonic ? -1 : 1));
  return [
    '',
    `## ${heading}`,
    '',
    '| Mnemonic | Opcode | Format | Operands | Name | Architectures |',
    '|---|---|---|---|---|---|',
    ...instructions.map(row),
  ];
}

function extendedRows(): string[] {
  return INSTRUCTIONS.flatMap((instruction) => {
    const names = [...EXTENDED_MNEMONICS.values()].filter(
      (extended) => extended.instruction === instruction,
    );
    return names.length === 0
      ? []
      : [`| ${instruction.mnemonic} | ${names.map(({ mnemonic }) => mnemonic).join(' ')} |`];
  });
}

export function instructionReference(): string {
  return [
    '# Instructions',
    '',
    `The CPU executes these ${INSTRUCTIONS.length} instructions. Any other opcode is an operation exception (abend S0C1).`,
    '[The CPU](cpu.md) says which facilities are missing. This page is generated from `cpu/instructions/table.ts`',
    'by `npx vitest run tests/cpu/instructions/table.test.ts -u`.',
    ...Object.entries(HEADINGS).flatMap(([category, heading]) => section(category, heading)),
    '',
    '## Extended mnemonics',
    '',
    '| Instruction | Other names, most with the mask filled in |',
    '|---|---|',
    ...extendedRows(),
    '',
  ].join('\n');
}
