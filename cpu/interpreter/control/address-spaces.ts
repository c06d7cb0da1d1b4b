/** Translation tables, and work between the primary and secondary address spaces. */
import Long from 'long';
import { Cr, Cr0 } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import {
  isTranslationFault,
  programCheck,
  ProgramCode,
  specify,
} from '../../interruptions/program-check.ts';
import { MASK_24, MASK_31, MASK_64, Space, WORD_RANGE } from '../../psw.ts';
import {
  ESA390_PAGE_TABLE_ORIGIN,
  PageEntry,
  pageIndex,
  s370Format,
  translate,
  Z_PAGE_TABLE_ORIGIN,
} from '../../storage/dat.ts';
import { VirtualStorage } from '../../storage/virtual-storage.ts';
import { compareAndSwap } from '../general/interlocked.ts';
import type { Handlers } from '../handler.ts';
import {
  addressIn,
  addressOfLong,
  bd,
  even,
  lowBitsOf,
  r1,
  r3,
  rre1,
  rre2,
  rreWord,
  rx,
  rxy,
  unsignedHalf,
} from '../operands.ts';
import {
  authorizedKey,
  requireAuthority,
  requireExtractionAuthority,
  requireSetting,
} from './authority.ts';
import { absoluteOf } from './storage-keys.ts';

const LONGEST_MOVE = 256;
/** The `Space` for each code of SAC and IAC. The list is its own inverse. */
const SPACE_CODES: readonly number[] = [
  Space.PRIMARY,
  Space.SECONDARY,
  Space.ACCESS_REGISTER,
  Space.HOME,
];

/**
 * Gives the real address with condition code 0, or the address of the table entry that is invalid
 * (1 for a segment, 2 for a page) or beyond its table (3). Failing those, 3 and an exception code.
 */
function loadRealAddress(cpu: Cpu, target: number, address: number, isWide: boolean): void {
  const { psw } = cpu;
  const { fault, real, entryAddress, exceedsLength } = translate(
    cpu,
    cpu.designation(psw.space),
    address,
  );
  if (fault && !isTranslationFault(fault)) programCheck(fault);
  const result = fault ? entryAddress : real;
  const fits = result <= MASK_31 || (isWide && !exceedsLength);
  requireSetting(fits || fault !== 0);

  if (fault >= ProgramCode.ASCE_TYPE || !fits) {
    cpu.gr[target] = ~MASK_31 | fault;
    psw.cc = 3;
  } else if (exceedsLength) {
    cpu.gr[target] = result;
    psw.cc = 3;
  } else {
    if (isWide) cpu.grHigh[target] = result / WORD_RANGE;
    cpu.gr[target] = result;
    if (fault === 0) psw.cc = 0;
    else psw.cc = fault === ProgramCode.SEGMENT_TRANSLATION ? 1 : 2;
  }
}

/** Where the page-table entry for `address` lies, how long it is, and its invalid bit. */
function pageTableEntry(
  cpu: Cpu,
  table: Long,
  address: number,
): [at: number, length: number, invalid: number] {
  if (cpu.architecture === 'z') {
    const origin = addressOfLong(new Long(table.low & Z_PAGE_TABLE_ORIGIN, table.high));
    return [origin + 8 * pageIndex(address) + 4, 4, PageEntry.INVALID];
  }
  if (cpu.architecture === 'esa390') {
    return [(table.low & ESA390_PAGE_TABLE_ORIGIN) + 4 * pageIndex(address), 4, PageEntry.INVALID];
  }
  const { pageShift, segmentShift, invalidBit } =
    s370Format(cpu) ?? programCheck(ProgramCode.TRANSLATION_SPECIFICATION);
  const index = (address & ((1 << segmentShift) - 1)) >>> pageShift;
  return [(table.low & MASK_24 & ~7) + 2 * index, 2, invalidBit];
}

function invalidatePage(cpu: Cpu, table: Long, address: number): void {
  const { storage } = cpu;
  const [real, length, invalid] = pageTableEntry(cpu, table, address);
  const absolute = absoluteOf(cpu, real);
  storage.writeUnsigned(absolute, length, storage.readUnsigned(absolute, length) | invalid);
  cpu.purgeTlb();
}

function requireSecondarySpace(cpu: Cpu): void {
  requireSetting(cpu.psw.translates && (cpu.cr[Cr.CONTROLS] & Cr0.SECONDARY_SPACE) !== 0);
}

function inSpace(cpu: Cpu, space: number, key: number): VirtualStorage {
  return new VirtualStorage(cpu, cpu.designation(space), key, space);
}

function moveBetween(
  cpu: Cpu,
  text: number,
  tail: number,
  length: number,
  to: VirtualStorage,
  from: VirtualStorage,
): void {
  const sources = Array.from({ length }, (_, index) =>
    from.locate(cpu.psw.wrap(bd(cpu, tail) + index), 1, false),
  );
  const targets = Array.from({ length }, (_, index) =>
    to.locate(cpu.psw.wrap(bd(cpu, text) + index), 1, true),
  );
  targets.forEach((target, index) =>
    cpu.storage.writeUnsigned(target, 1, cpu.storage.bytes[sources[index]]),
  );
}

/** R1 holds the length. Condition code 3 says that only the first 256 bytes were moved. */
function moveUpTo256(
  cpu: Cpu,
  text: number,
  tail: number,
  to: VirtualStorage,
  from: VirtualStorage,
): void {
  const isWide = cpu.psw.addressMask === MASK_64;
  const length = isWide ? addressIn(cpu, r1(text)) : cpu.gr[r1(text)] >>> 0;
  moveBetween(cpu, text, tail, Math.min(length, LONGEST_MOVE), to, from);
  cpu.psw.cc = length > LONGEST_MOVE ? 3 : 0;
}

/** The secondary space, with the key in R3. */
function secondarySpace(cpu: Cpu, text: number): VirtualStorage {
  requireSecondarySpace(cpu);
  requireSetting(cpu.psw.space !== Space.HOME);
  return inSpace(cpu, Space.SECONDARY, authorizedKey(cpu, cpu.gr[r3(text)]));
}

function extractAsn(cpu: Cpu, target: number, controlRegister: number): void {
  requireSetting(cpu.psw.translates);
  requireExtractionAuthority(cpu);
  cpu.gr[target] = unsignedHalf(cpu.cr[controlRegister]);
}

export const ADDRESS_SPACES = {
  LRA: (cpu, text) =>
    loadRealAddress(cpu, r1(text), rx(cpu, text), cpu.psw.addressMask === MASK_64),
  LRAY: (cpu, text, tail) =>
    loadRealAddress(cpu, r1(text), rxy(cpu, text, tail), cpu.psw.addressMask === MASK_64),
  LRAG: (cpu, text, tail) => loadRealAddress(cpu, r1(text), rxy(cpu, text, tail), true),

  IPTE: (cpu, text) => invalidatePage(cpu, cpu.long(rre1(text)), rreWord(cpu, text)),
  PTLB: (cpu) => cpu.purgeTlb(),
  // Without access-register mode there is no such buffer to purge.
  PALB: () => {},
  CSP(cpu, text) {
    const pair = even(rre1(text));
    const purges = rreWord(cpu, text) & 1;
    const address = addressIn(cpu, rre2(text));
    compareAndSwap(cpu, pair, pair + 1, address - (address & 3), 1);
    if (purges && cpu.psw.cc === 0) cpu.purgeTlb();
  },

  SAC(cpu, text) {
    requireSecondarySpace(cpu);
    const code = lowBitsOf(cpu, text, 0xfff) >> 8;
    specify(code < (cpu.architecture === 's370' ? 2 : 4));
    requireAuthority(cpu, SPACE_CODES[code] !== Space.HOME);
    requireSetting(SPACE_CODES[code] !== Space.ACCESS_REGISTER);
    cpu.psw.space = SPACE_CODES[code];
    cpu.pswChanged();
  },
  IAC(cpu, text) {
    requireSetting(cpu.psw.translates);
    requireExtractionAuthority(cpu);
    cpu.psw.cc = SPACE_CODES[cpu.psw.space];
    cpu.gr[rre1(text)] = (cpu.gr[rre1(text)] & ~0xff00) | (cpu.psw.cc << 8);
  },
  EPAR: (cpu, text) => extractAsn(cpu, rre1(text), Cr.PRIMARY_ASN),
  ESAR: (cpu, text) => extractAsn(cpu, rre1(text), Cr.KEY_MASK_AND_SECONDARY_ASN),

  MVCP: (cpu, text, tail) =>
    moveUpTo256(
      cpu,
      text,
      tail,
      inSpace(cpu, Space.PRIMARY, cpu.psw.key),
      secondarySpace(cpu, text),
    ),
  MVCS: (cpu, text, tail) =>
    moveUpTo256(
      cpu,
      text,
      tail,
      secondarySpace(cpu, text),
      inSpace(cpu, Space.PRIMARY, cpu.psw.key),
    ),
  MVCK(cpu, text, tail) {
    const from = cpu.currentSpace(authorizedKey(cpu, cpu.gr[r3(text)]));
    moveUpTo256(cpu, text, tail, cpu.currentSpace(cpu.psw.key), from);
  },
  MVCSK(cpu, text, tail) {
    const from = cpu.currentSpace(authorizedKey(cpu, cpu.gr[1]));
    moveBetween(cpu, text, tail, (cpu.gr[0] & 0xff) + 1, cpu.currentSpace(cpu.psw.key), from);
  },
  MVCDK(cpu, text, tail) {
    const to = cpu.currentSpace(authorizedKey(cpu, cpu.gr[1]));
    moveBetween(cpu, text, tail, (cpu.gr[0] & 0xff) + 1, to, cpu.currentSpace(cpu.psw.key));
  },
} satisfies Handlers;
