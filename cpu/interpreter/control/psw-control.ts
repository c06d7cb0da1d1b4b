/** Loading the PSW and its parts, and the control registers. */
import { Cr, Cr0 } from '../../control-registers.ts';
import type { Cpu } from '../../cpu.ts';
import { specify } from '../../interruptions/program-check.ts';
import { CROSSES } from '../../storage/logical-storage.ts';
import { loadMultiple, registerCount, storeMultiple } from '../general/multiple.ts';
import type { Handlers } from '../handler.ts';
import { aligned, bd, bdy, lowBitsOf, r1, secondByte } from '../operands.ts';
import { authorizedKey, requireExtractionAuthority, requireSetting } from './authority.ts';

/** An invalid mask is loaded all the same, and then causes the exception. */
function setSystemMask(cpu: Cpu, mask: number): void {
  cpu.psw.systemMask = mask;
  specify(cpu.psw.isValid);
  cpu.pswChanged();
}

function storeThenSetSystemMask(cpu: Cpu, address: number, mask: number): void {
  cpu.memory.storeByte(address, cpu.psw.systemMask);
  setSystemMask(cpu, mask);
}

function loadControl(cpu: Cpu, text: number, address: number, isWide: boolean): void {
  const low = cpu.cr.slice();
  const high = cpu.crHigh.slice();
  loadMultiple(cpu, text, address, low, isWide ? high : undefined);
  for (let index = 0; index < registerCount(text); index++) {
    const register = (r1(text) + index) & 0xf;
    cpu.setControl(register, low[register], high[register]);
  }
}

export const PSW_CONTROL = {
  LPSW(cpu, text) {
    const { view } = cpu.storage;
    const absolute = cpu.memory.locateFetch(aligned(bd(cpu, text), 8), 8);
    cpu.psw.loadShort(view.getInt32(absolute), view.getInt32(absolute + 4));
    cpu.pswChanged();
  },
  LPSWE(cpu, text) {
    const { memory, psw, storage, workArea } = cpu;
    const address = aligned(bd(cpu, text), 8);
    const absolute = memory.locateFetch(address, 16);
    if (absolute === CROSSES) {
      memory.readInto(address, 16, workArea.bytes, 0);
      psw.load(workArea.view, 0);
    } else {
      psw.load(storage.view, absolute);
    }
    cpu.pswChanged();
  },

  SSM(cpu, text) {
    requireSetting(!(cpu.cr[Cr.CONTROLS] & Cr0.SSM_SUPPRESSION));
    setSystemMask(cpu, cpu.memory.fetchByte(bd(cpu, text)));
  },
  STNSM: (cpu, text) =>
    storeThenSetSystemMask(cpu, bd(cpu, text), cpu.psw.systemMask & secondByte(text)),
  STOSM: (cpu, text) =>
    storeThenSetSystemMask(cpu, bd(cpu, text), cpu.psw.systemMask | secondByte(text)),

  SPKA(cpu, text) {
    cpu.psw.key = authorizedKey(cpu, lowBitsOf(cpu, text, 0xff));
    cpu.pswChanged();
  },
  IPK(cpu) {
    requireExtractionAuthority(cpu);
    cpu.gr[2] = (cpu.gr[2] & ~0xff) | (cpu.psw.key << 4);
  },

  LCTL: (cpu, text) => loadControl(cpu, text, aligned(bd(cpu, text), 4), false),
  LCTLG: (cpu, text, tail) => loadControl(cpu, text, aligned(bdy(cpu, text, tail), 8), true),
  STCTL: (cpu, text) => storeMultiple(cpu, text, aligned(bd(cpu, text), 4), cpu.cr),
  STCTG: (cpu, text, tail) =>
    storeMultiple(cpu, text, aligned(bdy(cpu, text, tail), 8), cpu.cr, cpu.crHigh),
} satisfies Handlers;
