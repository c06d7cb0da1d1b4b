/**
 * The table that ties a unit's code and storage to its source, for abend reports and debuggers.
 * In the load module it is a version byte followed by this structure as deflated JSON. Readers
 * ignore properties that they do not know, so only a change of meaning needs a new version.
 */
import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { concatBytes } from '../../../cpu/encoding/bytes.ts';
import type { NumberFormat } from './number-bytes.ts';

const VERSION = 1;

/** Where an area starts. A `pointer` is a word, in an earlier area, that holds its address. */
export type AreaEntry =
  | { base: 'instance' | 'frame'; offset: number }
  | { base: 'pointer'; area: number; offset: number };

export interface ItemEntry {
  name: string;
  level: number;
  /** Indexes into `programs`, `areas` and `items`. */
  program: number;
  area: number;
  parent?: number;
  offset: number;
  size: number;
  occurs?: number;
  picture?: string;
  /** Absent for an item that is read as characters. */
  format?: NumberFormat | 'float';
}

/** An item as a statement uses it: at `offset` in its area, plus each term's value * factor. */
export type OperandEntry = [
  item: number,
  offset: number,
  ...terms: [item: number, factor: number][],
];

export interface StatementEntry {
  line: number;
  verb: string;
  /** The copybook that it came from. */
  member?: string;
  text?: string;
  operands: OperandEntry[];
}

export interface SourceTable {
  /** Offsets count from the start of the control section, and ascend. */
  programs: { name: string; offset: number }[];
  /** `exit`: the word of the frame that holds a return address while a PERFORM is to end here. */
  paragraphs: { name: string; offset: number; line: number; exit?: number }[];
  statements: StatementEntry[];
  /** From each offset on, the code is that of a statement, or of none (-1). */
  code: [offset: number, statement: number][];
  areas: AreaEntry[];
  items: ItemEntry[];
}

export function encodeSourceTable(table: SourceTable): Uint8Array {
  const deflated = deflateSync(strToU8(JSON.stringify(table)), { level: 3 });
  return concatBytes([Uint8Array.of(VERSION), deflated]);
}

/** Undefined if the table is of a later version, or has been overwritten. */
export function decodeSourceTable(bytes: Uint8Array): SourceTable | undefined {
  if (bytes[0] !== VERSION) return undefined;
  try {
    return JSON.parse(strFromU8(inflateSync(bytes.subarray(1)))) as SourceTable;
  } catch {
    return undefined;
  }
}
