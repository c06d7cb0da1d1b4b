/**
 * An alternate index is a key-sequenced cluster with one record for each alternate key: a flag
 * byte, the length of a pointer, their number, the key's length, the key, and then the pointers.
 * A pointer is a prime key or an RBA. Those of equal keys stand in the order in which they came.
 */
import { concatBytes, writeUnsigned } from '../../../cpu/encoding/bytes.ts';
import { ALTERNATE_KEY_AT, type IndexDefinition } from './definition.ts';
import { Feedback, VsamError } from './feedback.ts';
import { bytesOfKey, keyOf } from './storage/keys.ts';
import type { Store } from './storage/store.ts';

const POINTS_BY_KEY = 0x01;
const POINTER_LENGTH_AT = 1;
const POINTER_COUNT_AT = 2;
const KEY_LENGTH_AT = 4;

/** The pointers of one alternate key. */
export class PointerList {
  private readonly start: number;
  private readonly pointerLength: number;
  readonly count: number;

  constructor(private readonly record: Uint8Array) {
    this.start = ALTERNATE_KEY_AT + record[KEY_LENGTH_AT];
    this.pointerLength = record[POINTER_LENGTH_AT];
    this.count = Math.floor((record.length - this.start) / this.pointerLength);
  }

  at(index: number): string {
    return keyOf(this.record, this.start + index * this.pointerLength, this.pointerLength);
  }

  /** Looks first where it is likely to be. Gives -1 if it is not there. */
  indexOf(pointer: string, likely = 0): number {
    if (likely < this.count && this.at(likely) === pointer) return likely;
    for (let index = 0; index < this.count; index++) if (this.at(index) === pointer) return index;
    return -1;
  }

  with(pointer: string): Uint8Array {
    return counted(concatBytes([this.record, bytesOfKey(pointer)]), this.count + 1);
  }

  without(index: number): Uint8Array {
    const at = this.start + index * this.pointerLength;
    const rest = [this.record.subarray(0, at), this.record.subarray(at + this.pointerLength)];
    return counted(concatBytes(rest), this.count - 1);
  }
}

function counted(record: Uint8Array, count: number): Uint8Array {
  writeUnsigned(record, POINTER_COUNT_AT, 2, count);
  return record;
}

export class AlternateIndex {
  constructor(
    readonly name: string,
    readonly store: Store,
    private readonly pointsByKey: boolean,
  ) {}

  get definition(): IndexDefinition {
    return this.store.definition as IndexDefinition;
  }

  /** Undefined for a record that ends before the key does: it is not in this index. */
  keyIn(baseRecord: Uint8Array): string | undefined {
    const { baseKeyOffset, keyLength } = this.definition;
    return baseRecord.length < baseKeyOffset + keyLength
      ? undefined
      : keyOf(baseRecord, baseKeyOffset, keyLength);
  }

  /** Returns whether another record has the same key. */
  add(key: string, pointer: string): boolean {
    const { store, definition } = this;
    const old = store.get(key)?.data;
    if (old && definition.unique) {
      throw new VsamError(
        Feedback.duplicateKey,
        `The key is already in ${this.name}, whose keys are unique.`,
      );
    }
    const header = Uint8Array.of(
      this.pointsByKey ? POINTS_BY_KEY : 0,
      pointer.length,
      0,
      0,
      key.length,
    );
    const record = new PointerList(old ?? concatBytes([header, bytesOfKey(key)])).with(pointer);
    if (record.length > definition.maxRecordSize) {
      const text = `A record of ${this.name} has no room for another pointer: raise its RECORDSIZE.`;
      throw new VsamError(Feedback.tooManyPointers, text);
    }
    if (old) {
      store.replace(key, record);
    } else {
      store.insert(key, record);
      store.statistics.records++;
    }
    return old !== undefined;
  }

  remove(key: string, pointer: string): void {
    const { store } = this;
    const old = store.get(key);
    const list = old && new PointerList(old.data);
    const index = list?.indexOf(pointer) ?? -1;
    if (!list || index < 0) return;
    if (list.count > 1) {
      store.replace(key, list.without(index));
    } else {
      store.remove(key);
      store.statistics.records--;
    }
  }
}
