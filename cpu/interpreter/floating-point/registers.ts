/** Floating-point operands in registers and storage. An extended number takes registers N and N+2. */
import { Cr, Cr0 } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { MAX_CHARACTERISTIC } from '../../encoding/hfp.ts';
import {
  DataCode,
  programCheck,
  ProgramCheck,
  ProgramCode,
  specify,
} from '../../interruptions/program-check.ts';
import { MASK_24, ProgramMask } from '../../psw.ts';
import { EXTENDED, LONG, SHORT, trueZero, type Digits, type Hfp } from './arithmetic.ts';

const LONG_FRACTION_BITS = 56n;
const ORIGINAL_REGISTERS = 0b0110;

/** Registers other than 0, 2, 4 and 6 came later, and control register 0 must allow them. */
export function checkedRegister(cpu: Cpu, register: number, digits: Digits): number {
  specify(digits !== EXTENDED || (register & 2) === 0);
  if ((register & ~ORIGINAL_REGISTERS) === 0) return register;
  specify(cpu.architecture !== 's370');
  if (cpu.cr[Cr.CONTROLS] & Cr0.ADDITIONAL_FLOATING_POINT) return register;
  throw new ProgramCheck(ProgramCode.DATA, 0, DataCode.ADDITIONAL_REGISTER);
}

function numberOfWords(left: number, right: number, digits: typeof SHORT | typeof LONG): Hfp {
  const first = BigInt(left & MASK_24);
  const fraction = digits === SHORT ? first : (first << 32n) | BigInt(right >>> 0);
  return {
    isNegative: left < 0,
    characteristic: (left >>> 24) & MAX_CHARACTERISTIC,
    fraction,
    digits,
  };
}

export function hfpRegister(cpu: Cpu, register: number, digits: Digits): Hfp {
  const at = 8 * checkedRegister(cpu, register, digits);
  const high = numberOfWords(
    cpu.fpr.getInt32(at),
    cpu.fpr.getInt32(at + 4),
    digits === SHORT ? SHORT : LONG,
  );
  if (digits !== EXTENDED) return high;
  const low = hfpRegister(cpu, register + 2, LONG);
  return { ...high, fraction: (high.fraction << LONG_FRACTION_BITS) | low.fraction, digits };
}

export function hfpInStorage({ memory }: Cpu, address: number, digits: Digits): Hfp {
  if (digits === SHORT) return numberOfWords(memory.fetchWord(address), 0, SHORT);
  const { high, low } = memory.fetchLong(address);
  return numberOfWords(high, low, LONG);
}

/** The characteristic wraps. A short number leaves the right half of its register alone. */
export function setHfpRegister(cpu: Cpu, register: number, number: Hfp): void {
  const { isNegative, characteristic, fraction, digits } = number;
  const at = 8 * register;
  if (digits === SHORT) {
    cpu.fpr.setInt32(at, Number(fraction));
  } else if (digits === LONG) {
    cpu.fpr.setBigUint64(at, fraction);
  } else {
    const isTrueZero = fraction === 0n && characteristic === 0;
    const lowCharacteristic = isTrueZero ? 0 : characteristic - LONG;
    setHfpRegister(cpu, register + 2, {
      isNegative,
      characteristic: lowCharacteristic,
      fraction,
      digits: LONG,
    });
    cpu.fpr.setBigUint64(at, fraction >> LONG_FRACTION_BITS);
  }
  cpu.fpr.setUint8(at, (isNegative ? 0x80 : 0) | (characteristic & MAX_CHARACTERISTIC));
}

/** What is stored for a result: an underflow that may not interrupt gives a true zero. */
export function afterUnderflow(cpu: Cpu, result: Hfp): Hfp {
  const vanishes =
    result.characteristic < 0 && !(cpu.psw.programMask & ProgramMask.EXPONENT_UNDERFLOW);
  return vanishes ? trueZero(result.digits) : result;
}

/** Stores a result, and then interrupts if its characteristic is out of range. */
export function setHfpResult(cpu: Cpu, register: number, result: Hfp): void {
  const stored = afterUnderflow(cpu, result);
  setHfpRegister(cpu, register, stored);
  if (stored.characteristic < 0) programCheck(ProgramCode.EXPONENT_UNDERFLOW);
  if (stored.characteristic > MAX_CHARACTERISTIC) programCheck(ProgramCode.EXPONENT_OVERFLOW);
}
