/**
 * The linkage stack of z/Architecture, with one section and branch state entries. Each entry ends
 * with a descriptor, and control register 15 points to that of the newest.
 */
import Long from 'long';
import { Cr } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { programCheck, ProgramCode, specify } from '../../interruptions/program-check.ts';
import { MASK_31, MASK_64, PswBit } from '../../psw.ts';
import { branchInMode } from '../general/branch.ts';
import type { Handlers } from '../handler.ts';
import { addressIn, even, rre1, rre2 } from '../operands.ts';
import { requireSetting } from './authority.ts';

export const StackEntry = {
  GENERAL_REGISTERS: 0,
  AUTHORITY: 128,
  PSW_CONTROLS: 136,
  BRANCH_ADDRESS: 144,
  MODIFIABLE: 152,
  PSW_ADDRESS: 168,
  ACCESS_REGISTERS: 224,
  DESCRIPTOR: 288,
  LENGTH: 296,
} as const;

export const Descriptor = { TYPE: 0, SECTION: 1, FREE_SPACE: 2, NEXT_SIZE: 4, LENGTH: 8 } as const;
export const EntryType = { HEADER: 0x09, BRANCH: 0x0c } as const;

const TYPE_MASK = 0x7f;
/** What ESTA extracts, by the code in R2. */
const STATE_FIELDS = [
  StackEntry.AUTHORITY,
  StackEntry.PSW_CONTROLS,
  StackEntry.BRANCH_ADDRESS,
  StackEntry.MODIFIABLE,
];
const SHORT_PSW_CODE = 1;
const WHOLE_PSW_CODE = 4;

/** Storage keys do not apply to the stack, so a program can use one that it cannot overwrite. */
function onStack<Result>(cpu: Cpu, access: (top: number) => Result): Result {
  const { psw, memory } = cpu;
  requireSetting(psw.translates);
  const { key, addressMask } = psw;
  psw.key = 0;
  psw.addressMask = MASK_31;
  memory.pswChanged();
  try {
    return access(cpu.cr[Cr.LINKAGE_STACK] & MASK_31 & -Descriptor.LENGTH);
  } finally {
    psw.key = key;
    psw.addressMask = addressMask;
    memory.pswChanged();
  }
}

function newestEntry(cpu: Cpu): { address: number; entry: DataView } {
  return onStack(cpu, (top) => {
    const type = cpu.memory.fetchByte(top + Descriptor.TYPE) & TYPE_MASK;
    if (type !== EntryType.BRANCH) programCheck(ProgramCode.STACK_EMPTY);
    const address = top - StackEntry.DESCRIPTOR;
    const bytes = cpu.memory.read(address, StackEntry.LENGTH);
    return { address, entry: new DataView(bytes.buffer, bytes.byteOffset) };
  });
}

function push(cpu: Cpu, entry: DataView): void {
  const { memory } = cpu;
  onStack(cpu, (top) => {
    const free = (memory.fetchHalf(top + Descriptor.FREE_SPACE) & 0xffff) - StackEntry.LENGTH;
    if (free < 0) programCheck(ProgramCode.STACK_FULL);
    entry.setUint8(StackEntry.DESCRIPTOR + Descriptor.TYPE, EntryType.BRANCH);
    entry.setUint8(
      StackEntry.DESCRIPTOR + Descriptor.SECTION,
      memory.fetchByte(top + Descriptor.SECTION),
    );
    entry.setUint16(StackEntry.DESCRIPTOR + Descriptor.FREE_SPACE, free);
    memory.write(top + Descriptor.LENGTH, new Uint8Array(entry.buffer));
    memory.storeHalf(top + Descriptor.NEXT_SIZE, StackEntry.LENGTH);
    cpu.setControl(Cr.LINKAGE_STACK, top + StackEntry.LENGTH);
  });
}

/** From `first` on, going round from 15 to 0. */
function loadRegisters(
  cpu: Cpu,
  entry: DataView,
  first: number,
  count: number,
  isWide: boolean,
): void {
  for (let index = 0; index < count; index++) {
    const register = (first + index) & 0xf;
    const at = StackEntry.GENERAL_REGISTERS + 8 * register;
    if (isWide) cpu.grHigh[register] = entry.getInt32(at);
    cpu.gr[register] = entry.getInt32(at + 4);
    cpu.ar[register] = entry.getInt32(StackEntry.ACCESS_REGISTERS + 4 * register);
  }
}

function extractRegisters(cpu: Cpu, text: number, isWide: boolean): void {
  const count = ((rre2(text) - rre1(text)) & 0xf) + 1;
  loadRegisters(cpu, newestEntry(cpu).entry, rre1(text), count, isWide);
}

/** The PSW to come back to: that of the next instruction, or the address and mode in a register. */
function storeReturn(cpu: Cpu, entry: DataView, link: number): void {
  const { psw } = cpu;
  const { address, addressMask } = psw;
  if (link !== 0) branchInMode(cpu, cpu.grHigh[link], cpu.gr[link]);
  const stored = new DataView(psw.toBytes().buffer);
  Object.assign(psw, { address, addressMask });
  entry.setBigUint64(StackEntry.PSW_CONTROLS, stored.getBigUint64(0));
  entry.setBigUint64(StackEntry.PSW_ADDRESS, stored.getBigUint64(8));
}

export const LINKAGE_STACK = {
  BAKR(cpu, text) {
    const { psw, cr } = cpu;
    const entry = new DataView(new ArrayBuffer(StackEntry.LENGTH));
    for (let register = 0; register < 16; register++) {
      entry.setInt32(StackEntry.GENERAL_REGISTERS + 8 * register, cpu.grHigh[register]);
      entry.setInt32(StackEntry.GENERAL_REGISTERS + 8 * register + 4, cpu.gr[register]);
      entry.setInt32(StackEntry.ACCESS_REGISTERS + 4 * register, cpu.ar[register]);
    }
    entry.setInt32(StackEntry.AUTHORITY, cr[Cr.KEY_MASK_AND_SECONDARY_ASN]);
    entry.setInt16(StackEntry.AUTHORITY + 6, cr[Cr.PRIMARY_ASN]);
    storeReturn(cpu, entry, rre1(text));
    const target = rre2(text) === 0 ? psw.address : addressIn(cpu, rre2(text));
    const mode = psw.addressMask === MASK_64 ? 1 : psw.modeBit >>> 0;
    entry.setBigUint64(StackEntry.BRANCH_ADDRESS, BigInt(target) | BigInt(mode));
    push(cpu, entry);
    psw.address = target;
  },

  /** Registers 15, 0 and 1 keep what the routine has left in them. */
  PR(cpu) {
    const { address, entry } = newestEntry(cpu);
    const previous = address - Descriptor.LENGTH;
    onStack(cpu, () => cpu.memory.storeHalf(previous + Descriptor.NEXT_SIZE, 0));
    cpu.setControl(Cr.LINKAGE_STACK, previous);
    loadRegisters(cpu, entry, 2, 13, true);
    const psw = new DataView(new ArrayBuffer(16));
    psw.setBigUint64(0, entry.getBigUint64(StackEntry.PSW_CONTROLS));
    psw.setBigUint64(8, entry.getBigUint64(StackEntry.PSW_ADDRESS));
    cpu.psw.load(psw, 0);
    cpu.pswChanged();
  },

  EREG: (cpu, text) => extractRegisters(cpu, text, false),
  EREGG: (cpu, text) => extractRegisters(cpu, text, true),

  ESTA(cpu, text) {
    const pair = even(rre1(text));
    const code = cpu.gr[rre2(text)] & 0xff;
    specify(code <= WHOLE_PSW_CODE);
    const { entry } = newestEntry(cpu);
    const longAt = (at: number): Long => new Long(entry.getInt32(at + 4), entry.getInt32(at));
    cpu.psw.cc = 0;
    if (code === WHOLE_PSW_CODE) {
      cpu.setLong(pair, longAt(StackEntry.PSW_CONTROLS));
      cpu.setLong(pair + 1, longAt(StackEntry.PSW_ADDRESS));
      return;
    }
    const { high, low } = longAt(STATE_FIELDS[code]);
    const isPsw = code === SHORT_PSW_CODE;
    cpu.gr[pair] = isPsw ? high | PswBit.FORMAT : high;
    cpu.gr[pair + 1] = isPsw ? low | (longAt(StackEntry.PSW_ADDRESS).low & MASK_31) : low;
  },

  MSTA(cpu, text) {
    const pair = even(rre1(text));
    const at = newestEntry(cpu).address + StackEntry.MODIFIABLE;
    onStack(cpu, () => cpu.memory.storeLong(at, new Long(cpu.gr[pair + 1], cpu.gr[pair])));
  },
} satisfies Handlers;
