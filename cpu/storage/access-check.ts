/** Everything that stands between a logical address and a byte of storage, in the manual's order. */
import { Cr, Cr0 } from '../control-registers.ts';
import type { Cpu } from '../cpu.ts';
import { PAGE_SIZE } from '../encoding/sizes.ts';
import { ProgramCheck, ProgramCode } from '../interruptions/program-check.ts';
import { translate } from './dat.ts';

export const LOW_ADDRESS_LIMIT = 512;
const FETCH_OVERRIDE_LIMIT = 2048;
const PUBLIC_KEY = 9;
const PRIVATE_SPACE = 0x100;

/** The two protections of low addresses apply everywhere but in a private space. */
function lowAddressControl(cpu: Cpu, designation: number | undefined, control: number): boolean {
  if ((cpu.cr[Cr.CONTROLS] & control) === 0) return false;
  return designation === undefined || cpu.architecture === 's370' || !(designation & PRIVATE_SPACE);
}

/** Low-address protection covers the first 512 bytes of page 0, and in z/Architecture of page 1. */
export function isLowAddressProtected(
  cpu: Cpu,
  designation: number | undefined,
  address: number,
): boolean {
  const inSecondPage = cpu.architecture === 'z' && address >= PAGE_SIZE;
  if (address - (inSecondPage ? PAGE_SIZE : 0) >= LOW_ADDRESS_LIMIT) return false;
  return lowAddressControl(cpu, designation, Cr0.LOW_ADDRESS_PROTECTION);
}

/** Whether the storage key lets `key` at every byte of its block. */
export function keyPermits(cpu: Cpu, key: number, absolute: number, isStore: boolean): boolean {
  if (cpu.storage.permits(key, absolute, 1, isStore)) return true;
  const isOverridden =
    cpu.architecture !== 's370' && cpu.cr[Cr.CONTROLS] & Cr0.STORAGE_PROTECTION_OVERRIDE;
  return Boolean(isOverridden) && cpu.storage.blockKey(absolute) >> 4 === PUBLIC_KEY;
}

/**
 * The absolute address of `length` bytes that lie in one block, or a thrown ProgramCheck. With no
 * `designation` the address is real. `space` is only passed on, to be stored with a fault.
 */
export function checkAccess(
  cpu: Cpu,
  designation: number | undefined,
  key: number,
  address: number,
  length: number,
  isStore: boolean,
  space = 0,
): number {
  if (isStore && isLowAddressProtected(cpu, designation, address)) {
    throw new ProgramCheck(ProgramCode.PROTECTION, address, space);
  }
  let real = address;
  if (designation !== undefined) {
    const translation = translate(cpu, designation, address);
    if (translation.fault) throw new ProgramCheck(translation.fault, address, space);
    if (isStore && translation.isProtected)
      throw new ProgramCheck(ProgramCode.PROTECTION, address, space);
    real = translation.real;
  }
  if (!cpu.storage.contains(real)) throw new ProgramCheck(ProgramCode.ADDRESSING, address, space);
  const absolute = cpu.absolute(real);
  if (keyPermits(cpu, key, absolute, isStore)) return absolute;

  const mayOverride =
    !isStore && cpu.architecture !== 's370' && address + length <= FETCH_OVERRIDE_LIMIT;
  if (mayOverride && lowAddressControl(cpu, designation, Cr0.FETCH_PROTECTION_OVERRIDE))
    return absolute;
  throw new ProgramCheck(ProgramCode.PROTECTION, address, space);
}
