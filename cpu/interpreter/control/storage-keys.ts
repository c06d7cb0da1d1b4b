/** Storage keys, and access by real address. */
import Long from 'long';
import type { Cpu } from '../../cpu.ts';
import { PAGE_SIZE } from '../../encoding/sizes.ts';
import {
  isTranslationFault,
  programCheck,
  ProgramCheck,
  ProgramCode,
} from '../../interruptions/program-check.ts';
import { MASK_31 } from '../../psw.ts';
import { checkAccess } from '../../storage/access-check.ts';
import { translate } from '../../storage/dat.ts';
import { KEY_BLOCK_SIZE, KeyBit } from '../../storage/real-storage.ts';
import { PAGE_OFFSET } from '../../storage/store-guards.ts';
import { VirtualStorage } from '../../storage/virtual-storage.ts';
import type { Handlers } from '../handler.ts';
import {
  addressIn,
  aligned,
  bd,
  lowBitsOf,
  r1,
  r2,
  rre1,
  rre2,
  rreWord,
  setAddress,
} from '../operands.ts';
import { requireExtractionAuthority, requireSetting } from './authority.ts';

/** The key without its reference and change bits. */
const PROTECTION_BITS = 0xf8;

export function absoluteOf(cpu: Cpu, real: number): number {
  if (!cpu.storage.contains(real)) programCheck(ProgramCode.ADDRESSING);
  return cpu.absolute(real);
}

/** The page that R2 names. On S/370 too, the extended instructions take 31 bits. */
function page(cpu: Cpu, text: number): number {
  const isS370 = cpu.architecture === 's370';
  return absoluteOf(cpu, isS370 ? rreWord(cpu, text) & MASK_31 : addressIn(cpu, rre2(text)));
}

/** The 2 KB block that R2 of SSK or ISK names. */
function block(cpu: Cpu, text: number): number {
  return absoluteOf(cpu, aligned(addressIn(cpu, r2(text)), 16));
}

function insertKey(cpu: Cpu, target: number, key: number): void {
  cpu.gr[target] = (cpu.gr[target] & ~0xff) | key;
}

/** The reference and change bits, side by side, are the condition code. */
function usageCode(key: number): number {
  return (key >> 1) & 3;
}

/** 0 if `key` may store, 1 if it may only fetch, 2 if neither, 3 if there is no translation. */
function testProtection(cpu: Cpu, address: number, key: number): number {
  const { designation } = cpu.currentSpace();
  const permits = (isStore: boolean): boolean => {
    try {
      checkAccess(cpu, designation, key, address, 1, isStore);
      return true;
    } catch (thrown) {
      if (thrown instanceof ProgramCheck && thrown.code === ProgramCode.PROTECTION) return false;
      throw thrown;
    }
  };
  if (designation !== undefined && isTranslationFault(translate(cpu, designation, address).fault))
    return 3;
  if (permits(true)) return 0;
  return permits(false) ? 1 : 2;
}

/** The absolute address of the aligned operand whose real address is in R2. */
function realOperand(cpu: Cpu, text: number, length: number, isStore: boolean): number {
  const address = aligned(addressIn(cpu, rre2(text)), length);
  const absolute = new VirtualStorage(cpu, undefined, cpu.psw.key).locate(address, length, isStore);
  if (isStore) cpu.storage.willStore(absolute, length);
  return absolute;
}

export const STORAGE_KEYS = {
  SSK: (cpu, text) => cpu.storage.setBlockKey(block(cpu, text), cpu.gr[r1(text)]),
  ISK(cpu, text) {
    const key = cpu.storage.blockKey(block(cpu, text));
    insertKey(cpu, r1(text), cpu.psw.isBasicMode ? key & PROTECTION_BITS : key);
  },
  RRB(cpu, text) {
    const absolute = absoluteOf(cpu, bd(cpu, text));
    const key = cpu.storage.blockKey(absolute);
    cpu.storage.setBlockKey(absolute, key & ~KeyBit.REFERENCED);
    cpu.psw.cc = usageCode(key);
  },

  SSKE: (cpu, text) => cpu.storage.setKey(page(cpu, text), cpu.gr[rre1(text)]),
  ISKE: (cpu, text) => insertKey(cpu, rre1(text), cpu.storage.key(page(cpu, text))),
  RRBE(cpu, text) {
    const { storage } = cpu;
    const absolute = page(cpu, text);
    cpu.psw.cc = usageCode(storage.key(absolute));
    for (const half of [absolute, absolute ^ KEY_BLOCK_SIZE]) {
      storage.setBlockKey(half, storage.blockKey(half) & ~KeyBit.REFERENCED);
    }
  },
  IVSK(cpu, text) {
    requireSetting(cpu.psw.translates);
    requireExtractionAuthority(cpu);
    const { space } = cpu.psw;
    const absolute = checkAccess(
      cpu,
      cpu.designation(space),
      0,
      addressIn(cpu, rre2(text)),
      1,
      false,
      space,
    );
    insertKey(cpu, rre1(text), cpu.storage.blockKey(absolute) & PROTECTION_BITS);
  },
  TPROT(cpu, text, tail) {
    cpu.psw.cc = testProtection(cpu, bd(cpu, text), lowBitsOf(cpu, tail, 0xff) >> 4);
  },

  /** Clears a page, and finds it usable. */
  TB(cpu, text) {
    const real = addressIn(cpu, rre2(text));
    new VirtualStorage(cpu, undefined).fill(real - (real & PAGE_OFFSET), PAGE_SIZE, 0);
    setAddress(cpu, 0, 0);
    cpu.psw.cc = 0;
  },
  LURA(cpu, text) {
    cpu.gr[rre1(text)] = cpu.storage.view.getInt32(realOperand(cpu, text, 4, false));
  },
  STURA: (cpu, text) =>
    cpu.storage.view.setInt32(realOperand(cpu, text, 4, true), cpu.gr[rre1(text)]),
  LURAG(cpu, text) {
    const value = cpu.storage.view.getBigInt64(realOperand(cpu, text, 8, false));
    cpu.setLong(rre1(text), Long.fromBigInt(value));
  },
  STURG(cpu, text) {
    cpu.storage.view.setBigInt64(realOperand(cpu, text, 8, true), cpu.long(rre1(text)).toBigInt());
  },
} satisfies Handlers;
