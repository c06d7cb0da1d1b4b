/** Everything that translated code can name. */
import * as binary from '../../operations/binary.ts';
import * as characters from '../../operations/characters.ts';
import * as decimal from '../../operations/decimal.ts';
import * as zoned from '../../operations/zoned.ts';
import type { Cpu } from '../../cpu.ts';
import { edit } from '../../operations/edit.ts';
import { conditionCode } from './lazy-condition.ts';

export function runtimeFor(cpu: Cpu, outcome: Int32Array): Record<string, unknown> {
  const { storage } = cpu;
  return {
    psw: cpu.psw,
    gr: cpu.gr,
    high: cpu.grHigh,
    ar: cpu.ar,
    cr: cpu.cr,
    fpr: cpu.fpr,
    tlb: cpu.memory.tlb.entries,
    storage,
    bytes: storage.bytes,
    view: storage.view,
    nearness: storage.guards.nearness,
    outcome,
    imul: Math.imul,
    conditionCode,
    edit,
    ...binary,
    ...characters,
    ...decimal,
    ...zoned,
  };
}
