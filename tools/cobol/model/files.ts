/** Files, from their SELECT and FD entries. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { DataItem } from './data.ts';
import type { Reference } from './operands.ts';

export type OpenMode = 'input' | 'output' | 'i-o' | 'extend';

export interface RecordKey {
  item: DataItem;
  /** From the start of the record. */
  offset: number;
  length: number;
  duplicates: boolean;
}

/** LINAGE and reports do not appear here: they come down to WRITE with ADVANCING. */
export interface CobolFile {
  name: string;
  span: Span;
  ddname: string;
  /** `sequential` is QSAM; `entry-sequenced` (ASSIGN TO AS-name) and the next two are VSAM. */
  organization: 'sequential' | 'entry-sequenced' | 'indexed' | 'relative' | 'sort';
  /** Of an indexed or relative file whose ASSIGN clause is OS/VS COBOL's, such as DA-I-name. */
  osVsMethod?: 'indexed' | 'relative' | 'direct';
  access: 'sequential' | 'random' | 'dynamic';
  optional: boolean;
  external: boolean;
  recordingMode: 'F' | 'V' | 'U' | 'S';
  /** In bytes, without a record descriptor or a control character that ADV adds. */
  minimumLength: number;
  maximumLength: number;
  /** A count of 0 leaves the block size to the system. */
  block?: { count: number; unit: 'records' | 'characters' };
  /**
   * Set if some WRITE has ADVANCING: the ASA character is `added` before the record (ADV), or
   * takes its `first-byte` (NOADV, AFTER POSITIONING).
   */
  carriageControl?: 'added' | 'first-byte';
  /** The whole record area, `maximumLength` bytes. */
  recordArea: Reference;
  records: DataItem[];
  /** A native fullword that a successful READ or RETURN sets to the record's length. */
  lengthRead: Reference;
  /** Two bytes. */
  status?: Reference;
  /** Six bytes: VSAM's return, function and feedback codes. */
  vsamStatus?: Reference;
  /** Of an indexed file: the prime key, then the alternate keys. */
  keys: RecordKey[];
  /** Of a relative file: an integer item of any usage. */
  relativeKey?: Reference;
  /** CODE-SET: the data set holds ASCII. */
  ascii: boolean;
}
