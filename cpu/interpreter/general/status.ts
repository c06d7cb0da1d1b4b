/** What a problem program may do to the PSW and the flow of control. */
import { Cr } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { LowStorage } from '../../interruptions/low-storage.ts';
import { programCheck, ProgramCode, specify } from '../../interruptions/program-check.ts';
import { MASK_24, MASK_31, MASK_64, WORD_RANGE } from '../../psw.ts';
import type { Handlers } from '../handler.ts';
import { executeFrom, fetchInstructionHalfword } from '../interpreter.ts';
import { aligned, bd, r1, relativeLong, rre1, rre2, rx, secondByte } from '../operands.ts';

const EXECUTE_OPCODE = 0x44;
/** The first halfword of EXRL, without its R1. */
const EXECUTE_RELATIVE = 0xc600;

/** Executes the instruction at `target`, with its second byte ORed with the low byte of R1. */
function execute(cpu: Cpu, register: number, target: number): void {
  const modifier = register === 0 ? 0 : cpu.gr[register] & 0xff;
  const head = fetchInstructionHalfword(cpu, aligned(target, 2)) | modifier;
  const isRelative = (head & 0xff0f) === EXECUTE_RELATIVE && cpu.architecture === 'z';
  if (head >>> 8 === EXECUTE_OPCODE || isRelative) programCheck(ProgramCode.EXECUTE);
  executeFrom(cpu, target, head);
}

/** The next instruction's address must suit the new mode. */
function setMode(cpu: Cpu, mask: number): void {
  specify(mask === MASK_64 || cpu.psw.address <= mask);
  cpu.psw.addressMask = mask;
}

/** Interrupts if control register 8 has this monitor class on. */
function monitorCall(cpu: Cpu, monitorClass: number, code: number): void {
  specify(monitorClass < 16);
  if (!(cpu.cr[Cr.MONITOR_MASKS] & (0x8000 >> monitorClass))) return;
  const { view } = cpu.storage;
  view.setUint16(cpu.prefix + LowStorage.MONITOR_CLASS, monitorClass);
  if (cpu.architecture === 'z') {
    cpu.interruptions.storeWord(LowStorage.MONITOR_CODE_Z, code / WORD_RANGE);
    cpu.interruptions.storeWord(LowStorage.MONITOR_CODE_Z + 4, code);
  } else {
    cpu.interruptions.storeWord(LowStorage.MONITOR_CODE, code);
  }
  programCheck(ProgramCode.MONITOR_EVENT);
}

export const STATUS = {
  SVC: (cpu, text) => cpu.interruptions.supervisorCall(secondByte(text), cpu.instructionLength),
  MC: (cpu, text) => monitorCall(cpu, secondByte(text), bd(cpu, text)),
  EX: (cpu, text) => execute(cpu, r1(text), rx(cpu, text)),
  EXRL: (cpu, text, tail) => execute(cpu, r1(text), relativeLong(cpu, text, tail)),

  SPM({ psw, gr }, text) {
    psw.cc = (gr[r1(text)] >>> 28) & 3;
    psw.programMask = (gr[r1(text)] >>> 24) & 0xf;
  },
  IPM({ psw, gr }, text) {
    gr[rre1(text)] = (psw.cc << 28) | (psw.programMask << 24) | (gr[rre1(text)] & MASK_24);
  },
  EPSW({ psw, gr }, text) {
    gr[rre1(text)] = psw.firstWord;
    if (rre2(text) !== 0) gr[rre2(text)] = psw.modeBit;
  },

  SAM24: (cpu) => setMode(cpu, MASK_24),
  SAM31: (cpu) => setMode(cpu, MASK_31),
  SAM64: (cpu) => setMode(cpu, MASK_64),
  TAM({ psw }) {
    psw.cc = { 24: 0, 31: 1, 64: 3 }[psw.addressingMode];
  },
} satisfies Handlers;
