/** Tells from a file's bytes how its text is encoded. */

export const ENCODINGS = ['utf-8', 'utf-16le', 'utf-16be', 'windows-1252', 'ebcdic'] as const;
export type Encoding = (typeof ENCODINGS)[number];

const OTHER_NAMES: Record<string, Encoding> = {
  utf8: 'utf-8',
  ascii: 'utf-8',
  'utf-16': 'utf-16le',
  utf16: 'utf-16le',
  utf16le: 'utf-16le',
  utf16be: 'utf-16be',
  cp1252: 'windows-1252',
  latin1: 'windows-1252',
  'iso-8859-1': 'windows-1252',
};

export function encodingNamed(name: string): Encoding | undefined {
  const lowerCase = name.toLowerCase();
  return ENCODINGS.find((encoding) => encoding === lowerCase) ?? OTHER_NAMES[lowerCase];
}

/** Undefined if the bytes are not valid in that encoding. */
export function decode(
  bytes: Uint8Array,
  encoding: Exclude<Encoding, 'ebcdic'>,
): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Without `stream`, some releases of Node read Windows-1252 as Latin-1.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

const SAMPLE_LENGTH = 8000;

function share(bytes: Uint8Array, test: (byte: number, index: number) => boolean): number {
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  return sample.filter(test).length / sample.length;
}

/** The encoding that a byte-order mark declares. */
export function markedEncoding(bytes: Uint8Array): Encoding | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return 'utf-8';
  return undefined;
}

/** For a file without a mark. */
export function guessEncoding(bytes: Uint8Array): Encoding {
  // In UTF-16, every second byte of Latin text is zero, and hardly any other is.
  const zerosAt = (parity: number): number =>
    share(bytes, (byte, at) => byte === 0 && at % 2 === parity);
  const [evenZeros, oddZeros] = [zerosAt(0), zerosAt(1)];
  if (oddZeros > 0.4 && evenZeros < 0.02) return 'utf-16le';
  if (evenZeros > 0.4 && oddZeros < 0.02) return 'utf-16be';
  if (decode(bytes, 'utf-8') !== undefined) return 'utf-8';
  // EBCDIC has its blank at X'40', and its letters and digits in the upper half.
  const looksEbcdic = share(bytes, (byte) => byte === 0x40 || byte > 0x80) > 0.6;
  return looksEbcdic ? 'ebcdic' : 'windows-1252';
}
