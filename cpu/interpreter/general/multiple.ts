/** Loads and stores of several registers. The range R1 to R3 wraps from 15 to 0. */
import type { Cpu } from '../../cpu.ts';
import { CROSSES } from '../../storage/logical-storage.ts';
import type { Handlers } from '../handler.ts';
import { aligned, bd, bdy, even, r1, r3, rxy } from '../operands.ts';

export function registerCount(text: number): number {
  return ((r3(text) - r1(text)) & 0xf) + 1;
}

/** Fills a range of registers from words that are `stride` bytes apart. */
function fromWords(
  registers: Int32Array,
  text: number,
  view: DataView,
  start: number,
  stride: number,
): void {
  const count = registerCount(text);
  for (let index = 0; index < count; index++) {
    registers[(r1(text) + index) & 0xf] = view.getInt32(start + stride * index);
  }
}

function toWords(
  registers: Int32Array,
  text: number,
  view: DataView,
  start: number,
  stride: number,
): void {
  const count = registerCount(text);
  for (let index = 0; index < count; index++) {
    view.setInt32(start + stride * index, registers[(r1(text) + index) & 0xf]);
  }
}

/** With `high`, each register takes a doubleword. No register changes unless all can. */
export function loadMultiple(
  cpu: Cpu,
  text: number,
  address: number,
  low: Int32Array,
  high?: Int32Array,
): void {
  const stride = high ? 8 : 4;
  const length = stride * registerCount(text);
  let { view } = cpu.storage;
  let start = cpu.memory.locateFetch(address, length);
  if (start === CROSSES) {
    view = new DataView(cpu.memory.read(address, length).buffer);
    start = 0;
  }
  if (high) fromWords(high, text, view, start, stride);
  fromWords(low, text, view, start + stride - 4, stride);
}

export function storeMultiple(
  cpu: Cpu,
  text: number,
  address: number,
  low: Int32Array,
  high?: Int32Array,
): void {
  const stride = high ? 8 : 4;
  const length = stride * registerCount(text);
  const absolute = cpu.memory.locateStore(address, length);
  const crosses = absolute === CROSSES;
  const view = crosses ? new DataView(new ArrayBuffer(length)) : cpu.storage.view;
  const start = crosses ? 0 : absolute;
  if (high) toWords(high, text, view, start, stride);
  toWords(low, text, view, start + stride - 4, stride);
  if (crosses) cpu.memory.write(address, new Uint8Array(view.buffer));
}

export const MULTIPLE = {
  LM: (cpu, text) => loadMultiple(cpu, text, bd(cpu, text), cpu.gr),
  LMY: (cpu, text, tail) => loadMultiple(cpu, text, bdy(cpu, text, tail), cpu.gr),
  LMH: (cpu, text, tail) => loadMultiple(cpu, text, bdy(cpu, text, tail), cpu.grHigh),
  LMG: (cpu, text, tail) => loadMultiple(cpu, text, bdy(cpu, text, tail), cpu.gr, cpu.grHigh),
  LAM: (cpu, text) => loadMultiple(cpu, text, aligned(bd(cpu, text), 4), cpu.ar),
  LAMY: (cpu, text, tail) => loadMultiple(cpu, text, aligned(bdy(cpu, text, tail), 4), cpu.ar),
  LMD(cpu, text, tail) {
    const highWords = cpu.memory.read(bd(cpu, text), 4 * registerCount(text));
    loadMultiple(cpu, text, bd(cpu, tail), cpu.gr);
    fromWords(cpu.grHigh, text, new DataView(highWords.buffer), 0, 4);
  },
  LPQ(cpu, text, tail) {
    const pair = even(r1(text));
    const address = aligned(rxy(cpu, text, tail), 16);
    cpu.setLong(pair, cpu.memory.fetchLong(address));
    cpu.setLong(pair + 1, cpu.memory.fetchLong(address + 8));
  },

  STM: (cpu, text) => storeMultiple(cpu, text, bd(cpu, text), cpu.gr),
  STMY: (cpu, text, tail) => storeMultiple(cpu, text, bdy(cpu, text, tail), cpu.gr),
  STMH: (cpu, text, tail) => storeMultiple(cpu, text, bdy(cpu, text, tail), cpu.grHigh),
  STMG: (cpu, text, tail) => storeMultiple(cpu, text, bdy(cpu, text, tail), cpu.gr, cpu.grHigh),
  STAM: (cpu, text) => storeMultiple(cpu, text, aligned(bd(cpu, text), 4), cpu.ar),
  STAMY: (cpu, text, tail) => storeMultiple(cpu, text, aligned(bdy(cpu, text, tail), 4), cpu.ar),
  STPQ(cpu, text, tail) {
    const pair = even(r1(text));
    const address = aligned(rxy(cpu, text, tail), 16);
    cpu.memory.storeLong(address, cpu.long(pair));
    cpu.memory.storeLong(address + 8, cpu.long(pair + 1));
  },
} satisfies Handlers;
