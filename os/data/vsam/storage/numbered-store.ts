/** Relative record data sets, whose records go by their numbers, from 1. */
import { concatBytes } from '../../../../cpu/encoding/bytes.ts';
import type { DiskDataSet } from '../../disk/disk-data-set.ts';
import { type ClusterDefinition, NUMBER_LENGTH } from '../definition.ts';
import { Feedback, VsamError } from '../feedback.ts';
import { Component } from './component.ts';
import { SlotInterval, slotsPerInterval } from './interval.ts';
import { KeyedStore } from './keyed-store.ts';
import {
  bytesOfKey,
  isForward,
  keyOfNumber,
  numberOfKey,
  type Relation,
  startingNumber,
} from './keys.ts';
import { Store, type Stored } from './store.ts';

const HIGHEST_NUMBER = 0x7fffffff;

function keyOfRecordNumber(number = 0): string {
  if (number >= 1 && number <= HIGHEST_NUMBER) return keyOfNumber(number);
  throw new VsamError(Feedback.badNumber, `${number} is not a valid relative record number.`);
}

/** With records of one length, a number says by itself which slot of which interval. */
export class SlotStore extends Store {
  protected readonly components;
  private readonly data: Component<SlotInterval>;
  private readonly slots: number;

  constructor(definition: ClusterDefinition, data: DiskDataSet) {
    super(definition, data);
    const { intervalSize, maxRecordSize } = definition;
    this.data = new Component(
      data,
      intervalSize,
      (bytes) => new SlotInterval(bytes, maxRecordSize),
    );
    this.components = [this.data];
    this.slots = slotsPerInterval(intervalSize, maxRecordSize);
  }

  seek(key: string, relation: Relation): Stored | undefined {
    const last = this.statistics.usedIntervals * this.slots;
    const start = startingNumber(key, relation);
    const step = isForward(relation) ? 1 : -1;
    for (
      let number = step > 0 ? Math.max(start, 1) : Math.min(start, last);
      number >= 1 && number <= last;
      number += step
    ) {
      const found = this.at(number);
      if (found) return found;
    }
    return undefined;
  }

  override get(key: string): Stored | undefined {
    const number = numberOfKey(key);
    return number >= 1 && number <= this.statistics.usedIntervals * this.slots
      ? this.at(number)
      : undefined;
  }

  keyFor(_data: Uint8Array, number?: number): string {
    return keyOfRecordNumber(number);
  }

  insert(key: string, data: Uint8Array): number {
    if (this.get(key))
      throw new VsamError(Feedback.duplicateKey, `There is already a record ${numberOfKey(key)}.`);
    const { statistics, definition } = this;
    const needed = Math.ceil(numberOfKey(key) / this.slots);
    if (needed > statistics.usedIntervals) {
      this.data.reserve(needed);
      // Nothing reads these until the statistics say that they exist, so they need no buffers.
      const empty = SlotInterval.empty(definition.intervalSize, definition.maxRecordSize).encode();
      while (statistics.usedIntervals < needed) this.data.write(statistics.usedIntervals++, empty);
    }
    return this.replace(key, data);
  }

  replace(key: string, data: Uint8Array | undefined): number {
    const { number, slot, rba } = this.placeOf(numberOfKey(key));
    const interval = this.data.get(number);
    interval.set(slot, data);
    this.data.put(number, interval);
    return rba;
  }

  remove(key: string): void {
    this.replace(key, undefined);
  }

  private at(recordNumber: number): Stored | undefined {
    const { number, slot, rba } = this.placeOf(recordNumber);
    const data = this.data.get(number).get(slot);
    return data && { key: keyOfNumber(recordNumber), data: data.slice(), rba };
  }

  private placeOf(recordNumber: number): { number: number; slot: number; rba: number } {
    const number = Math.floor((recordNumber - 1) / this.slots);
    const slot = (recordNumber - 1) % this.slots;
    return {
      number,
      slot,
      rba: number * this.data.intervalSize + slot * this.definition.maxRecordSize,
    };
  }
}

/** With records of many lengths there are no slots: each is kept behind its number, as its key. */
export class VariableNumberedStore extends KeyedStore {
  constructor(definition: ClusterDefinition, data: DiskDataSet, index: DiskDataSet) {
    super(definition, data, index, 0, NUMBER_LENGTH);
  }

  override seek(key: string, relation: Relation): Stored | undefined {
    const found = super.seek(key, relation);
    return found && { ...found, data: found.data.subarray(NUMBER_LENGTH) };
  }

  override keyFor(_data: Uint8Array, number?: number): string {
    return keyOfRecordNumber(number);
  }

  override insert(key: string, data: Uint8Array): number {
    return super.insert(key, concatBytes([bytesOfKey(key), data]));
  }

  override replace(key: string, data: Uint8Array): number {
    return super.replace(key, concatBytes([bytesOfKey(key), data]));
  }
}
