/**
 * A channel's place in a channel program, and the path of the data: fetches and checks CCWs,
 * follows TICs, data chains and indirect addresses, and applies storage protection.
 */
import { KEY_BLOCK_SIZE, KeyBit, type RealStorage } from '../../cpu/storage/real-storage.ts';
import type { Transfer } from '../device.ts';
import {
  CCW_LENGTH,
  CcwFlag,
  ChannelStatus,
  decodeCcw,
  isInvalidCommand,
  isTic,
  TIC,
  type Ccw,
  type CcwFormat,
} from './ccw.ts';

/** What the CAW or the ORB says about a channel program. */
export interface ProgramOptions {
  address: number;
  key: number;
  format: CcwFormat;
  maySuspend: boolean;
  /** An IDAW is a word, or with 64-bit addresses a doubleword, and covers a block of storage. */
  idawLength: 4 | 8;
  idawBlockSize: number;
  /** Data must lie in this range of addresses. */
  lowestAddress: number;
  addressLimit: number;
}

export const CLASSIC_OPTIONS: ProgramOptions = {
  address: 0,
  key: 0,
  format: 0,
  maySuspend: false,
  idawLength: 4,
  idawBlockSize: 2048,
  lowestAddress: 0,
  addressLimit: 0x8000_0000,
};

/** Thrown through a device when not one byte of its command's data can be fetched. */
export class DataUnreachable {}

type Direction = 'fetch' | 'store' | 'storeBackward';

export class CcwChain implements Transfer {
  /** The CCW in control. Its address and count run on as data moves. */
  ccw: Ccw = { command: 0, address: 0, flags: 0, count: 0 };
  /** 8 past the CCW in control, as the CSW shows it. */
  nextAddress: number;
  /** Program check and protection check. */
  checks = 0;
  /** A CCW with the PCI flag has taken control. */
  wantsInterruption = false;
  ccwsFetched = 0;
  // These describe the current command.
  bytesMoved = 0;
  deviceAskedForData = false;
  /** The device had more data, or wanted more, than the counts allowed. */
  countWasShort = false;

  /** The piece of storage that `nextPiece` found. -1 if the data is being skipped. */
  private pieceAddress = 0;
  private indirectAddress = 0;
  private indirectBytesLeft = 0;
  private isFirstIdaw = true;

  constructor(
    private readonly storage: RealStorage,
    readonly options: ProgramOptions,
  ) {
    this.nextAddress = options.address;
  }

  get chainsCommand(): boolean {
    return (this.ccw.flags & (CcwFlag.chainCommand | CcwFlag.chainData)) === CcwFlag.chainCommand;
  }

  /** Fetches the CCW of the next command. Returns false, with `checks` set, if it is unusable. */
  fetchCommand(): boolean {
    this.bytesMoved = 0;
    this.deviceAskedForData = false;
    this.countWasShort = false;
    return this.fetch(false);
  }

  send(bytes: Uint8Array): void {
    this.move('store', bytes.length, (address, done, length) => {
      this.storage.write(
        address,
        length === bytes.length ? bytes : bytes.subarray(done, done + length),
      );
    });
  }

  sendBackward(bytes: Uint8Array): void {
    this.move('storeBackward', bytes.length, (address, done, length) => {
      const end = bytes.length - done;
      this.storage.write(address, bytes.subarray(end - length, end));
    });
  }

  receive(field: Uint8Array): number {
    return this.move('fetch', field.length, (address, done, length) => {
      field.set(this.storage.bytes.subarray(address, address + length), done);
    });
  }

  receiveUpTo(limit: number): Uint8Array {
    let bytes = this.storage.bytes.subarray(0, 0);
    let gathered: Uint8Array | undefined;
    const { countWasShort } = this;
    const total = this.move('fetch', limit, (address, done, length) => {
      const piece = this.storage.bytes.subarray(address, address + length);
      if (done === 0) {
        bytes = piece; // Data that lies in one piece needs no copy.
        return;
      }
      if (!gathered) (gathered = new Uint8Array(limit)).set(bytes);
      gathered.set(piece, done);
    });
    this.countWasShort = countWasShort;
    return gathered?.subarray(0, total) ?? bytes;
  }

  /** Calls `copy` for each piece of storage in turn, and gives the number of bytes in all. */
  private move(
    direction: Direction,
    wanted: number,
    copy: (address: number, done: number, length: number) => void,
  ): number {
    this.deviceAskedForData = true;
    let done = 0;
    while (done < wanted && this.ccw.count > 0 && this.checks === 0) {
      const length = this.nextPiece(direction, Math.min(wanted - done, this.ccw.count));
      if (length === 0) break;
      if (this.pieceAddress >= 0) copy(this.pieceAddress, done, length);
      done += length;
      this.ccw.count -= length;
      // The next CCW takes over as soon as this one is used up, whether or not more data comes.
      if (this.ccw.count === 0 && this.ccw.flags & CcwFlag.chainData) this.fetch(true);
    }
    this.bytesMoved += done;
    if (this.checks && direction === 'fetch' && this.bytesMoved === 0) throw new DataUnreachable();
    if (done < wanted) this.countWasShort = true;
    return done;
  }

  /** Finds the next contiguous piece, and gives its length: 0 after a check. */
  private nextPiece(direction: Direction, most: number): number {
    const { ccw } = this;
    if (direction !== 'fetch' && ccw.flags & CcwFlag.skip) {
      this.pieceAddress = -1;
      return most;
    }
    const backward = direction === 'storeBackward';
    const indirect = (ccw.flags & CcwFlag.indirect) !== 0;
    if (indirect && this.indirectBytesLeft === 0 && !this.fetchIdaw(backward)) return 0;
    const first = indirect ? this.indirectAddress : ccw.address;
    let length = indirect ? Math.min(most, this.indirectBytesLeft) : most;

    if (this.dataCheck(direction, first, length)) {
      // Data moves up to the block that is at fault.
      const offset = first % KEY_BLOCK_SIZE;
      length = Math.min(length, backward ? offset + 1 : KEY_BLOCK_SIZE - offset);
      this.checks =
        first < 0 ? ChannelStatus.programCheck : this.dataCheck(direction, first, length);
      if (this.checks) return 0;
    }
    this.pieceAddress = backward ? first - length + 1 : first;
    if (direction === 'fetch') this.storage.recordUse(first, length, KeyBit.REFERENCED);
    if (indirect) {
      this.indirectAddress += backward ? -length : length;
      this.indirectBytesLeft -= length;
    } else {
      ccw.address += backward ? -length : length;
    }
    return length;
  }

  private dataCheck(direction: Direction, first: number, length: number): number {
    const start = direction === 'storeBackward' ? first - length + 1 : first;
    const { lowestAddress, addressLimit } = this.options;
    if (start < lowestAddress || start + length > addressLimit) return ChannelStatus.programCheck;
    return this.accessCheck(start, length, direction !== 'fetch');
  }

  private accessCheck(address: number, length: number, isStore: boolean): number {
    if (!this.storage.contains(address, length)) return ChannelStatus.programCheck;
    return this.storage.permits(this.options.key, address, length, isStore)
      ? 0
      : ChannelStatus.protectionCheck;
  }

  /** CCWs and IDAWs lie on a boundary of their own length. */
  private canFetchWord(address: number, length: number): boolean {
    this.checks =
      address % length ? ChannelStatus.programCheck : this.accessCheck(address, length, false);
    if (this.checks === 0) this.storage.recordUse(address, length, KeyBit.REFERENCED);
    return this.checks === 0;
  }

  /** Each IDAW but the first must point to the edge of a block. */
  private fetchIdaw(backward: boolean): boolean {
    const { ccw, storage } = this;
    const { idawLength, idawBlockSize } = this.options;
    if (!this.canFetchWord(ccw.address, idawLength)) return false;
    const { view } = storage;
    const address =
      idawLength === 4 ? view.getUint32(ccw.address) : Number(view.getBigUint64(ccw.address));
    const offset = address % idawBlockSize;
    const length = backward ? offset + 1 : idawBlockSize - offset;
    if (!this.isFirstIdaw && length !== idawBlockSize) return this.programCheck();
    ccw.address += idawLength;
    this.isFirstIdaw = false;
    this.indirectAddress = address;
    this.indirectBytesLeft = length;
    return true;
  }

  private fetch(dataChained: boolean): boolean {
    const { format } = this.options;
    for (let afterTic = false; ; afterTic = true) {
      const address = this.nextAddress;
      this.nextAddress += CCW_LENGTH;
      this.ccwsFetched++;
      if (!this.canFetchWord(address, CCW_LENGTH)) return false;
      const ccw = decodeCcw(this.storage.view, address, format);
      if (!isTic(ccw.command)) return this.takeControl(ccw, dataChained);
      const hasStrayBits =
        format === 1 && (ccw.command !== TIC || ccw.flags !== 0 || ccw.count !== 0);
      if (afterTic || hasStrayBits || ccw.address % CCW_LENGTH) return this.programCheck();
      this.nextAddress = ccw.address;
    }
  }

  private takeControl(ccw: Ccw, dataChained: boolean): boolean {
    const { format, maySuspend } = this.options;
    if (dataChained) ccw.command = this.ccw.command;
    this.ccw = ccw;
    this.indirectBytesLeft = 0;
    this.isFirstIdaw = true;
    if (ccw.flags & CcwFlag.suspend) return (maySuspend && !dataChained) || this.programCheck();

    const needsCount = format === 0 || dataChained || (ccw.flags & CcwFlag.chainData) !== 0;
    const isFaulty =
      isInvalidCommand(ccw.command) ||
      (ccw.count === 0 && needsCount) ||
      (ccw.flags & CcwFlag.reserved) !== 0 ||
      ccw.address >= CLASSIC_OPTIONS.addressLimit;
    if (isFaulty) return this.programCheck();
    if (ccw.flags & CcwFlag.programControlledInterruption) this.wantsInterruption = true;
    return true;
  }

  private programCheck(): false {
    this.checks = ChannelStatus.programCheck;
    return false;
  }
}
