/** Channel command words: their flags, and the status that a channel adds to a device's. */
import { writeUnsigned } from '../../cpu/encoding/bytes.ts';

export const CCW_LENGTH = 8;
/** Transfer in channel: the branch of a channel program. */
export const TIC = 0x08;

export const CcwFlag = {
  chainData: 0x80,
  chainCommand: 0x40,
  suppressLength: 0x20,
  skip: 0x10,
  programControlledInterruption: 0x08,
  indirect: 0x04,
  suspend: 0x02,
  reserved: 0x01,
} as const;

export const ChannelStatus = {
  programControlledInterruption: 0x80,
  incorrectLength: 0x40,
  programCheck: 0x20,
  protectionCheck: 0x10,
} as const;

export interface Ccw {
  command: number;
  address: number;
  flags: number;
  count: number;
}

/** Format 0 has a 24-bit address after the command; format 1 ends with a 31-bit one. */
export type CcwFormat = 0 | 1;

export function encodeCcw(
  { command, address, flags, count }: Ccw,
  format: CcwFormat = 0,
): Uint8Array {
  const bytes = new Uint8Array(CCW_LENGTH);
  bytes[0] = command;
  if (format === 0) {
    writeUnsigned(bytes, 1, 3, address);
    bytes[4] = flags;
    writeUnsigned(bytes, 6, 2, count);
  } else {
    bytes[1] = flags;
    writeUnsigned(bytes, 2, 2, count);
    writeUnsigned(bytes, 4, 4, address);
  }
  return bytes;
}

export function decodeCcw(view: DataView, at: number, format: CcwFormat): Ccw {
  const first = view.getUint32(at);
  const second = view.getUint32(at + 4);
  const command = first >>> 24;
  return format === 0
    ? { command, address: first & 0xff_ffff, flags: second >>> 24, count: second & 0xffff }
    : { command, address: second, flags: (first >>> 16) & 0xff, count: first & 0xffff };
}

/** A channel knows a command only by its low bits. */
export const isTic = (command: number): boolean => (command & 0x0f) === TIC;
export const isInvalidCommand = (command: number): boolean => (command & 0x0f) === 0;
export const isControl = (command: number): boolean => (command & 0x03) === 0x03;
