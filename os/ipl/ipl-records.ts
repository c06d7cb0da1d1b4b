/** The records that make a volume IPLable. os/nucleus/ipl/IEAIPL00.asm tells the rest. */
import { concatBytes, writeUnsigned } from '../../cpu/encoding/bytes.ts';
import { toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import type { CkdVolume } from '../../devices/disk/volume.ts';

const SECOND_RECORD_ADDRESS = 0x2000;
const SECOND_RECORD_LENGTH = 144;
/** HERE in the IPL text. */
const TEXT_ADDRESS = 0x3000;
const LABEL_RECORD = 3;
const TEXT_RECORD = 4;

const Command = { readData: 0x06, seek: 0x07, transfer: 0x08, searchId: 0x31 } as const;
const CHAIN = 0x40;
/** An ESA/390 PSW: disabled, key 0, supervisor state, 31-bit addresses. */
const IPL_PSW = [0x00, 0x08, 0x00, 0x00, 0x80, 0x00, TEXT_ADDRESS >> 8, 0x00];

function ccw(command: number, address: number, flags: number, count: number): Uint8Array {
  const bytes = Uint8Array.of(command, 0, 0, 0, flags, 0, 0, 0);
  writeUnsigned(bytes, 1, 3, address);
  writeUnsigned(bytes, 6, 2, count);
  return bytes;
}

/** The hardware reads this to address 0, runs the CCW at 8, and at the end loads the PSW. */
function firstRecord(): Uint8Array {
  return concatBytes([
    Uint8Array.from(IPL_PSW),
    ccw(Command.readData, SECOND_RECORD_ADDRESS, CHAIN, SECOND_RECORD_LENGTH),
    ccw(Command.transfer, SECOND_RECORD_ADDRESS, 0, 0),
  ]);
}

/** Four CCWs that find and read the IPL text, then its disk address as BBCCHHR. */
function secondRecord(textLength: number): Uint8Array {
  const search = SECOND_RECORD_ADDRESS + 8;
  const diskAddress = SECOND_RECORD_ADDRESS + 32;
  const record = new Uint8Array(SECOND_RECORD_LENGTH);
  const parts = [
    ccw(Command.seek, diskAddress, CHAIN, 6),
    ccw(Command.searchId, diskAddress + 2, CHAIN, 5),
    ccw(Command.transfer, search, 0, 0),
    ccw(Command.readData, TEXT_ADDRESS, 0, textLength),
    Uint8Array.of(0, 0, 0, 0, 0, 0, TEXT_RECORD),
  ];
  record.set(concatBytes(parts));
  return record;
}

/** The volume must have its label already. */
export function writeIplRecords(volume: CkdVolume, text: Uint8Array): void {
  const label = volume.readRecord(0, LABEL_RECORD);
  if (!label) throw new Error('A volume needs a label before it can have IPL text');
  volume.writeTrack(0, [
    { key: toEbcdic('IPL1'), data: firstRecord() },
    { key: toEbcdic('IPL2'), data: secondRecord(text.length) },
    { key: label.key.slice(), data: label.data.slice() },
    { data: text },
  ]);
}
