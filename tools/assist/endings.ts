/** The ways in which a program under ASSIST can fail. */
import { hex } from '../../cpu/encoding/hex.ts';
import { ProgramCode } from '../../cpu/interruptions/program-check.ts';

/** Thrown to end the program. */
export class Failure {
  constructor(
    /** As the completion dump shows it. */
    readonly completion: string,
    /** The cause in plain words. */
    readonly cause: string,
    readonly interruptionCode = 0,
  ) {}
}

const PROGRAM_CHECKS: Record<number, [name: string, cause: string]> = {
  [ProgramCode.OPERATION]: [
    'OPERATION',
    'These bytes are no instruction. Has the program run on into its data?',
  ],
  [ProgramCode.PRIVILEGED_OPERATION]: [
    'PRIVILEGED OPERATION',
    'Only the operating system may use this instruction.',
  ],
  [ProgramCode.EXECUTE]: ['EXECUTE', 'The target of EX is another EX.'],
  [ProgramCode.PROTECTION]: ['PROTECTION', 'An operand lies beyond the end of the program.'],
  [ProgramCode.ADDRESSING]: [
    'ADDRESSING',
    'An operand lies far outside the program. A register that was never set holds F4F4F4F4.',
  ],
  [ProgramCode.SPECIFICATION]: [
    'SPECIFICATION',
    'An operand is not on its boundary, or a register or length does not suit the instruction.',
  ],
  [ProgramCode.DATA]: [
    'DATA',
    'An operand is not a valid packed number. Storage that was never set holds F5.',
  ],
  [ProgramCode.FIXED_OVERFLOW]: [
    'FIXED-POINT OVERFLOW',
    'The result does not fit in the register.',
  ],
  [ProgramCode.FIXED_DIVIDE]: [
    'FIXED-POINT DIVIDE',
    'The divisor is zero, or the quotient is too large. Was the even register set?',
  ],
  [ProgramCode.DECIMAL_OVERFLOW]: ['DECIMAL OVERFLOW', 'The result does not fit in the field.'],
  [ProgramCode.DECIMAL_DIVIDE]: [
    'DECIMAL DIVIDE',
    'The divisor is zero, or the quotient does not fit.',
  ],
  [ProgramCode.EXPONENT_OVERFLOW]: ['EXPONENT OVERFLOW', 'The result is too large.'],
  [ProgramCode.EXPONENT_UNDERFLOW]: ['EXPONENT UNDERFLOW', 'The result is too small.'],
  [ProgramCode.SIGNIFICANCE]: ['SIGNIFICANCE', 'The fraction of the result is zero.'],
  [ProgramCode.FLOATING_DIVIDE]: ['FLOATING-POINT DIVIDE', 'The divisor is zero.'],
};

export function programFailure(code: number, cause?: string): Failure {
  const [name, usualCause] = PROGRAM_CHECKS[code] ?? [
    'PROGRAM CHECK',
    'The CPU refused the instruction.',
  ];
  return new Failure(`SYSTEM = ${hex(0xc0 + code, 3)} ${name}`, cause ?? usualCause, code);
}

export const readPastEnd = (): Failure =>
  new Failure(
    'ASSIST = 220 ATTEMPTED READ PAST ENDFILE',
    'XREAD has already given condition code 1 for the end of the data.',
  );

export const tooManyInstructions = (limit: number): Failure =>
  new Failure(
    'ASSIST = 221 INSTRUCTION LIMIT EXCEEDED',
    `${limit} instructions have run. Look for an endless loop, or raise the limit with PARM='I=n'.`,
  );

export const tooManyRecords = (limit: number): Failure =>
  new Failure(
    'ASSIST = 222 RECORD LIMIT EXCEEDED',
    `${limit} lines have been written. Look for an endless loop, or raise the limit with PARM='R=n'.`,
  );

export const branchOutside = (address: number): Failure =>
  new Failure(
    'ASSIST = 224 BRANCH OUT OF PROGRAM AREA',
    `The next instruction would be at ${hex(address, 6)}. Was the return address in R14 kept?`,
  );
