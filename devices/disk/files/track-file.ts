/** What the two kinds of CKD file share: their duties, and their first 512 bytes. */
import { MediumError, readExactly, type RandomAccessFile } from '../../host.ts';
import { GEOMETRIES, type Geometry } from '../geometry.ts';
import { trackImageSize, type Track } from '../track.ts';

/** Keeps a volume's tracks in a host file. Every method may throw a `MediumError`. */
export interface TrackFile {
  readonly geometry: Geometry;
  readonly cylinders: number;
  read(number: number): Track;
  write(number: number, track: Track): void;
  /** Makes the writes so far part of the volume. */
  commit(): void;
  /** Leaves the file tidy, after a last commit. */
  finish(): void;
}

export const DEVICE_HEADER_LENGTH = 512;
export const PLAIN_MAGIC = 'CKD_P370';
export const COMPRESSED_MAGIC = 'CKD_C370';
const SHADOW_MAGIC = 'CKD_S370';
const MAGIC_LENGTH = 8;

/** Numbers in this header are little-endian. */
const Field = { heads: 8, trackSize: 12, deviceType: 16, fileSequence: 17 } as const;

export interface DeviceHeader {
  compressed: boolean;
  geometry: Geometry;
  trackSize: number;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** The header names a device by its last two digits, read as hexadecimal. */
function typeByte(geometry: Geometry): number {
  return parseInt(geometry.type.slice(2), 16);
}

export function buildDeviceHeader(magic: string, geometry: Geometry): Uint8Array {
  const bytes = new Uint8Array(DEVICE_HEADER_LENGTH);
  bytes.set(new TextEncoder().encode(magic));
  viewOf(bytes).setUint32(Field.heads, geometry.heads, true);
  viewOf(bytes).setUint32(Field.trackSize, trackImageSize(geometry), true);
  bytes[Field.deviceType] = typeByte(geometry);
  return bytes;
}

export function readDeviceHeader(file: RandomAccessFile): DeviceHeader {
  const refusal = (problem: string): MediumError => new MediumError(file.name, problem);
  if (file.size() < DEVICE_HEADER_LENGTH) throw refusal('is too short to be a CKD disk file');
  const bytes = readExactly(file, 0, DEVICE_HEADER_LENGTH);
  const magic = String.fromCharCode(...bytes.subarray(0, MAGIC_LENGTH));
  if (magic === SHADOW_MAGIC) {
    throw refusal('is a shadow file; merge it into its base file with Hercules first');
  }
  if (magic !== PLAIN_MAGIC && magic !== COMPRESSED_MAGIC) {
    throw refusal(
      `is not a CKD disk file: it starts with neither ${PLAIN_MAGIC} nor ${COMPRESSED_MAGIC}`,
    );
  }
  if (bytes[Field.fileSequence] !== 0) {
    throw refusal('is one part of a volume in several files; join them with dasdcopy -lfs');
  }
  const geometry = Object.values(GEOMETRIES).find(
    (each) => typeByte(each) === bytes[Field.deviceType],
  );
  if (!geometry) throw refusal('is not a 3330, 3350, 3380 or 3390');
  const trackSize = viewOf(bytes).getUint32(Field.trackSize, true);
  const heads = viewOf(bytes).getUint32(Field.heads, true);
  if (heads !== geometry.heads || trackSize !== trackImageSize(geometry)) {
    throw refusal(
      `is damaged: a ${geometry.type} has not ${heads} heads and ${trackSize}-byte tracks`,
    );
  }
  return { compressed: magic === COMPRESSED_MAGIC, geometry, trackSize };
}

export function damagedTrack(
  file: RandomAccessFile,
  cylinder: number,
  head: number,
  cause: unknown,
): MediumError {
  const problem = `is damaged at cylinder ${cylinder} head ${head}: ${(cause as Error).message}`;
  return new MediumError(file.name, problem);
}
