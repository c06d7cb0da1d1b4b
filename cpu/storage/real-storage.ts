/** Main storage and its keys. Addresses here are absolute: prefixing has been applied. */
import { readUnsigned, writeUnsigned } from '../encoding/bytes.ts';
import { PAGE_SIZE } from '../encoding/sizes.ts';
import { ProgramCheck, ProgramCode } from '../interruptions/program-check.ts';
import { Guard, PAGE_OFFSET, PAGE_SHIFT, StoreGuards } from './store-guards.ts';

/** The low bits of a storage key. Its high four bits are the access-control bits. */
export const KeyBit = { FETCH_PROTECTED: 0x08, REFERENCED: 0x04, CHANGED: 0x02 } as const;

export const MEGABYTE = 2 ** 20;
export const MAX_STORAGE_SIZE = 2047 * MEGABYTE;

/** S/370 has a key for each 2 KB. The later architectures set the two keys of a page alike. */
export const KEY_BLOCK_SIZE = 2048;
const KEY_BLOCK_SHIFT = 11;
/** Lets a short field at the very end be read as the start of a whole word. */
const SLACK = 8;
const USAGE_BITS = KeyBit.REFERENCED | KeyBit.CHANGED;

/** Who must hear of changes: the CPU, for its TLB, its translations and its debugger. */
export interface StorageObserver {
  keyChanged(frame: number): void;
  codeChanged(address: number, length: number): void;
  watchedStore(address: number, length: number): void;
}

export class RealStorage {
  /** Read these two freely. Before writing to them, call `willStore`. */
  declare readonly bytes: Uint8Array;
  declare readonly view: DataView;
  declare readonly guards: StoreGuards;
  observer: StorageObserver | undefined;
  /** While this is set, the TLB lets no store past it. */
  beforeStore: ((address: number, length: number) => void) | undefined;
  declare private readonly keys: Uint8Array;

  constructor(readonly size: number) {
    if (size <= 0 || size > MAX_STORAGE_SIZE || size % PAGE_SIZE !== 0) {
      throw new RangeError(`Storage cannot have ${size} bytes: it is whole pages, under 2 GB`);
    }
    this.view = new DataView(new ArrayBuffer(size + SLACK));
    this.bytes = new Uint8Array(this.view.buffer, 0, size);
    this.guards = new StoreGuards(size);
    this.keys = new Uint8Array(size / KEY_BLOCK_SIZE);
  }

  contains(address: number, length = 1): boolean {
    return address >= 0 && address + length <= this.size;
  }

  /** A copy. This and the methods below throw an addressing ProgramCheck beyond the end. */
  read(address: number, length: number): Uint8Array {
    this.checkRange(address, length);
    return this.bytes.slice(address, address + length);
  }

  /** Reads up to six bytes. */
  readUnsigned(address: number, length: number): number {
    this.checkRange(address, length);
    return readUnsigned(this.bytes, address, length);
  }

  write(address: number, data: Uint8Array): void {
    this.willStore(address, data.length);
    this.bytes.set(data, address);
  }

  writeUnsigned(address: number, length: number, value: number): void {
    this.willStore(address, length);
    writeUnsigned(this.bytes, address, length, value);
  }

  fill(address: number, length: number, byte: number): void {
    this.willStore(address, length);
    this.bytes.fill(byte, address, address + length);
  }

  /** Announces a store: sets reference and change bits, and drops translations of these bytes. */
  willStore(address: number, length: number): void {
    this.checkRange(address, length);
    this.beforeStore?.(address, length);
    this.recordUse(address, length, USAGE_BITS);
    const end = address + length;
    for (let at = address; at < end; at = (at | PAGE_OFFSET) + 1) {
      const inPage = Math.min(end, (at | PAGE_OFFSET) + 1) - at;
      const guards = this.guards.on(at, inPage);
      if (guards & Guard.CODE) this.observer?.codeChanged(at, inPage);
      if (guards & Guard.WATCH) this.observer?.watchedStore(at, inPage);
    }
  }

  /** Turns on reference or change bits. */
  recordUse(address: number, length: number, bits: number): void {
    if (length === 0) return;
    const last = (address + length - 1) >>> KEY_BLOCK_SHIFT;
    for (let block = address >>> KEY_BLOCK_SHIFT; block <= last; block++) this.keys[block] |= bits;
  }

  /** The key of the 4 KB page at `address`, as ISKE gives it. */
  key(address: number): number {
    const first = address & ~PAGE_OFFSET;
    return this.blockKey(first) | (this.blockKey(first + KEY_BLOCK_SIZE) & USAGE_BITS);
  }

  /** Sets the key of a 4 KB page, such as 0x88 for key 8, fetch-protected. The TLB follows. */
  setKey(address: number, key: number): void {
    const first = address & ~PAGE_OFFSET;
    this.setBlockKey(first, key);
    this.setBlockKey(first + KEY_BLOCK_SIZE, key);
  }

  blockKey(address: number): number {
    return this.keys[address >>> KEY_BLOCK_SHIFT];
  }

  setBlockKey(address: number, key: number): void {
    this.checkRange(address, 1);
    this.keys[address >>> KEY_BLOCK_SHIFT] = key & 0xfe;
    this.observer?.keyChanged(address >>> PAGE_SHIFT);
  }

  /** Whether access key `key` (0 to 15) may fetch from, or store into, all of these bytes. */
  permits(key: number, address: number, length: number, isStore: boolean): boolean {
    if (key === 0 || length === 0) return true;
    const last = (address + length - 1) >>> KEY_BLOCK_SHIFT;
    for (let block = address >>> KEY_BLOCK_SHIFT; block <= last; block++) {
      const held = this.keys[block];
      if (held >> 4 !== key && (isStore || held & KeyBit.FETCH_PROTECTED)) return false;
    }
    return true;
  }

  /** Sets storage and keys to zero, as a clear reset does. */
  clear(): void {
    this.fill(0, this.size, 0);
    for (let address = 0; address < this.size; address += PAGE_SIZE) this.setKey(address, 0);
  }

  private checkRange(address: number, length: number): void {
    if (!this.contains(address, length)) throw new ProgramCheck(ProgramCode.ADDRESSING, address);
  }
}
