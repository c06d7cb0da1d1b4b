import type { Architecture } from '../../../cpu/architecture.ts';
import { Cpu, type CpuOptions } from '../../../cpu/cpu.ts';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import { bytesOfHex, hex, hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { encode } from '../../../cpu/instructions/encode.ts';
import { PswPairs } from '../../../cpu/interruptions/low-storage.ts';
import { MEGABYTE, RealStorage } from '../../../cpu/storage/real-storage.ts';
import { CountedTime } from '../../../cpu/time/time-source.ts';

export const ORIGIN = 0x4000;
/** Ends a test program. */
export const END = encode('SVC');

/** The first word of a PSW in ESA/390's layout, without the format bit. */
export const Controls = {
  NONE: 0,
  DAT: 0x0400_0000,
  IO: 0x0200_0000,
  EXTERNAL: 0x0100_0000,
  MACHINE_CHECK: 0x4_0000,
  WAIT: 0x2_0000,
  PROBLEM: 0x1_0000,
  KEY_8: 0x80_0000,
};

export function pswBytes(architecture: Architecture, address: number, controls = 0, mode = 31) {
  const modeBit = mode === 24 || architecture === 's370' ? 0 : 0x8000_0000;
  if (architecture !== 'z') return bytesOfHex(hex(controls | 0x8_0000) + hex(modeBit + address));
  return bytesOfHex(hex(controls | (mode === 64 ? 1 : 0)) + hex(modeBit) + hex(address, 16));
}

/** A CPU on counted time, in which every interruption leads to a disabled wait. */
export class Rig {
  readonly cpu: Cpu;
  readonly storage: RealStorage;
  readonly time = new CountedTime(Date.UTC(2030, 0, 1) * 1000);
  /** Such as `program 0004`. */
  readonly events: string[] = [];
  /** The address in the last old PSW. */
  interruptedAt = 0;
  cc = 0;

  constructor(
    architecture: Architecture,
    options: Partial<CpuOptions> & { megabytes?: number } = {},
  ) {
    this.storage = new RealStorage((options.megabytes ?? 1) * MEGABYTE);
    this.cpu = new Cpu({ architecture, storage: this.storage, time: this.time, ...options });
    for (const pair of Object.values(PswPairs)) this.setNewPsw(pair, 0, Controls.WAIT);
    this.cpu.onInterruption = (kind, code) => {
      this.events.push(`${kind} ${hex(code, 4)}`);
      this.interruptedAt = this.cpu.psw.address;
      this.cc = this.cpu.psw.cc;
    };
  }

  setNewPsw(pair: { new: number; newZ: number }, address: number, controls = 0) {
    const { architecture } = this.cpu;
    this.put(
      architecture === 'z' ? pair.newZ : pair.new,
      pswBytes(architecture, address, controls),
    );
  }

  /** Strings are hexadecimal. */
  put(address: number, ...parts: (Uint8Array | string)[]) {
    this.storage.write(
      address,
      concatBytes(parts.map((part) => (typeof part === 'string' ? bytesOfHex(part) : part))),
    );
  }

  get(address: number, length: number) {
    return hexOfBytes(this.storage.read(address, length));
  }

  start(address = ORIGIN, controls = 0, mode = 31) {
    this.cpu.psw.load(
      new DataView(pswBytes(this.cpu.architecture, address, controls, mode).buffer),
      0,
    );
    this.cpu.start();
  }

  /** Runs until the CPU waits or stops, and gives the last interruption. */
  finish(limit = 5_000_000) {
    const end = this.cpu.instructions + limit;
    while (this.cpu.state === 'running' && this.cpu.instructions < end)
      this.cpu.run(end - this.cpu.instructions);
    return this.events.at(-1);
  }

  run(code: Uint8Array[], controls = 0, mode = 31) {
    this.put(ORIGIN, ...code, END);
    this.start(ORIGIN, controls, mode);
    return this.finish();
  }

  /** Makes ESA/390 tables at `tables` that map the first megabyte to itself. Gives their designation. */
  makeSpace(tables: number) {
    this.put(tables, hex(tables + 0x400 + 15), '00000020'.repeat(15));
    for (let page = 0; page < 256; page++) this.map(tables, page << 12, page << 12);
    this.cpu.setControl(0, this.cpu.cr[0] | 0x00b0_0000);
    return tables;
  }

  map(tables: number, address: number, entry: number) {
    this.put(tables + 0x400 + 4 * (address >> 12), hex(entry));
  }
}

/** A seeded source of whole numbers below a limit. */
export function seededRandom(seed: number) {
  let state = Math.imul(seed, 0x9e37_79b9) | 1;
  const below = (limit: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
  return { below, pick: <Item>(items: readonly Item[]) => items[below(items.length)] };
}
