/** The first byte of an instruction gives its length, and says where the rest of its opcode is. */

export interface OpcodeExtension {
  readonly bit: number;
  readonly width: number;
}

const SECOND_BYTE: OpcodeExtension = { bit: 8, width: 8 };
const FOURTH_DIGIT: OpcodeExtension = { bit: 12, width: 4 };
const LAST_BYTE: OpcodeExtension = { bit: 40, width: 8 };

const EXTENSIONS: ReadonlyMap<number, OpcodeExtension> = new Map([
  ...[0x01, 0x9c, 0x9d, 0x9e, 0x9f, 0xb2, 0xb3, 0xb9, 0xe5].map(
    (byte) => [byte, SECOND_BYTE] as const,
  ),
  ...[0xa5, 0xa7, 0xc0, 0xc2, 0xc4, 0xc6, 0xcc].map((byte) => [byte, FOURTH_DIGIT] as const),
  ...[0xe3, 0xeb, 0xec, 0xed].map((byte) => [byte, LAST_BYTE] as const),
]);

export function opcodeExtension(firstByte: number): OpcodeExtension | undefined {
  return EXTENSIONS.get(firstByte);
}

/** Takes an opcode of the instruction table apart. */
export function splitOpcode(opcode: number): { firstByte: number; extension: number } {
  if (opcode <= 0xff) return { firstByte: opcode, extension: 0 };
  const hasThreeDigits = opcode <= 0xfff && opcodeExtension(opcode >> 4) === FOURTH_DIGIT;
  if (hasThreeDigits) return { firstByte: opcode >> 4, extension: opcode & 0xf };
  return { firstByte: opcode >> 8, extension: opcode & 0xff };
}

export const LONGEST_INSTRUCTION = 6;

export function instructionLength(firstByte: number): 2 | 4 | 6 {
  if (firstByte < 0x40) return 2;
  return firstByte < 0xc0 ? 4 : 6;
}
