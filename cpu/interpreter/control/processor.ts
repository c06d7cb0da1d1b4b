/** The CPU's identity and configuration, signals to it, and DIAGNOSE. */
import Long from 'long';
import { External } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { LowStorage } from '../../interruptions/low-storage.ts';
import { programCheck, ProgramCode } from '../../interruptions/program-check.ts';
import { MASK_24, MASK_31, MASK_64 } from '../../psw.ts';
import type { Handlers } from '../handler.ts';
import { aligned, bd, lowBitsOf, r1, r3, unsignedHalf } from '../operands.ts';

const CPU_ADDRESS = 0;

const Order = {
  SENSE: 0x01,
  EXTERNAL_CALL: 0x02,
  EMERGENCY_SIGNAL: 0x03,
  START: 0x04,
  STOP: 0x05,
  RESTART: 0x06,
  SET_ARCHITECTURE: 0x12,
} as const;
const Status = {
  ACCEPTED: 0,
  INVALID_PARAMETER: 0x100,
  EXTERNAL_CALL_PENDING: 0x80,
  INVALID_ORDER: 0x02,
} as const;

const Facility = {
  Z_INSTRUCTIONS_IN_ESA390: 0,
  Z_INSTALLED: 1,
  Z_ACTIVE: 2,
  STFLE: 7,
  LONG_DISPLACEMENT: 18,
  FAST_LONG_DISPLACEMENT: 19,
  EXTENDED_IMMEDIATE: 21,
  STORE_CLOCK_FAST: 25,
  GENERAL_INSTRUCTIONS_EXTENSION: 34,
  EXECUTE_EXTENSIONS: 35,
  DISTINCT_OPERANDS: 45,
} as const;

function facilityList(cpu: Cpu): Long {
  let installed: number[] = Object.values(Facility);
  if (cpu.model !== 'z') installed = [Facility.Z_INSTRUCTIONS_IN_ESA390];
  else if (cpu.architecture !== 'z')
    installed = [Facility.Z_INSTRUCTIONS_IN_ESA390, Facility.Z_INSTALLED];
  return installed.reduce((list, bit) => list.or(Long.ONE.shiftLeft(63 - bit)), Long.ZERO);
}

/** The parameter is 0 for ESA/390, and 1 or 2 for z/Architecture. */
function setArchitecture(cpu: Cpu, parameter: number): number {
  if (cpu.model !== 'z') return Status.INVALID_ORDER;
  const wanted = parameter === 0 ? 'esa390' : 'z';
  if (parameter > 2 || wanted === cpu.architecture) return Status.INVALID_PARAMETER;
  if (cpu.psw.addressMask === MASK_64) {
    cpu.psw.addressMask = MASK_31;
    cpu.psw.address &= MASK_31;
  }
  cpu.setArchitecture(wanted);
  return Status.ACCEPTED;
}

/** Carries out an order that the CPU has sent to itself, and gives the `Status`. */
function obey(cpu: Cpu, order: number, parameter: number): number {
  const isCallPending = cpu.interruptions.pendingExternal & External.EXTERNAL_CALL;
  const callStatus = isCallPending ? Status.EXTERNAL_CALL_PENDING : Status.ACCEPTED;
  switch (order) {
    case Order.SENSE:
      return callStatus;
    case Order.EXTERNAL_CALL:
      cpu.interruptions.setExternal(External.EXTERNAL_CALL, true);
      return callStatus;
    case Order.EMERGENCY_SIGNAL:
      cpu.interruptions.setExternal(External.EMERGENCY_SIGNAL, true);
      return Status.ACCEPTED;
    case Order.START:
      return Status.ACCEPTED;
    case Order.STOP:
      cpu.stop();
      return Status.ACCEPTED;
    case Order.RESTART:
      cpu.restart();
      return Status.ACCEPTED;
    case Order.SET_ARCHITECTURE:
      return setArchitecture(cpu, parameter);
    default:
      return Status.INVALID_ORDER;
  }
}

export const PROCESSOR = {
  SIGP(cpu, text) {
    const order = lowBitsOf(cpu, text, 0xff);
    if (order !== Order.SET_ARCHITECTURE && unsignedHalf(cpu.gr[r3(text)]) !== CPU_ADDRESS) {
      cpu.psw.cc = 3;
      return;
    }
    // The code is set first, as a restart stores the PSW.
    cpu.psw.cc = 0;
    cpu.endSlice();
    const status = obey(cpu, order, cpu.gr[r1(text) | 1] & 0xff);
    if (status === Status.ACCEPTED) return;
    cpu.gr[r1(text)] = status;
    cpu.psw.cc = 1;
  },
  DIAG(cpu, text) {
    const hook = cpu.onDiagnose ?? programCheck(ProgramCode.SPECIFICATION);
    hook(r1(text), r3(text), bd(cpu, text));
    cpu.pswChanged();
  },

  STIDP: (cpu, text) =>
    cpu.memory.storeLong(aligned(bd(cpu, text), 8), Long.fromBigInt(cpu.identification)),
  STAP: (cpu, text) => cpu.memory.storeHalf(aligned(bd(cpu, text), 2), CPU_ADDRESS),
  STFL: (cpu) => cpu.interruptions.storeWord(LowStorage.FACILITY_LIST, facilityList(cpu).high),
  /** The list is one doubleword long, which register 0 is told by a zero. */
  STFLE(cpu, text) {
    cpu.memory.storeLong(aligned(bd(cpu, text), 8), facilityList(cpu));
    cpu.gr[0] &= ~0xff;
    cpu.psw.cc = 0;
  },

  SPX(cpu, text) {
    const mask = cpu.architecture === 's370' ? MASK_24 : MASK_31;
    const prefix = cpu.memory.fetchWord(aligned(bd(cpu, text), 4)) & mask & -cpu.prefixSize;
    if (!cpu.storage.contains(prefix, cpu.prefixSize)) programCheck(ProgramCode.ADDRESSING);
    cpu.setPrefix(prefix);
  },
  STPX: (cpu, text) => cpu.memory.storeWord(aligned(bd(cpu, text), 4), cpu.prefix),
} satisfies Handlers;
