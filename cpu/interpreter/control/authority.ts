/** What a semiprivileged instruction asks of the control registers. */
import { Cr, Cr0 } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { programCheck, ProgramCode } from '../../interruptions/program-check.ts';

export function requireAuthority(cpu: Cpu, isGranted: boolean): void {
  if (cpu.psw.isProblemState && !isGranted) programCheck(ProgramCode.PRIVILEGED_OPERATION);
}

export function requireExtractionAuthority(cpu: Cpu): void {
  requireAuthority(cpu, (cpu.cr[Cr.CONTROLS] & Cr0.EXTRACTION_AUTHORITY) !== 0);
}

/** The key in bits 24 to 27 of a word. A problem program may name only those in its PSW-key mask. */
export function authorizedKey(cpu: Cpu, word: number): number {
  const key = (word >>> 4) & 0xf;
  requireAuthority(cpu, cpu.cr[Cr.KEY_MASK_AND_SECONDARY_ASN] << key < 0);
  return key;
}

export function requireSetting(isSet: boolean): void {
  if (!isSet) programCheck(ProgramCode.SPECIAL_OPERATION);
}
