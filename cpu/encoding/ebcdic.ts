/**
 * Text to and from EBCDIC.
 *
 * Inside Greenbar a string stands for bytes in code page 037, which maps all 256 values, so
 * `toEbcdic(fromEbcdic(bytes))` loses nothing. Other code pages matter only at the edges, where
 * a user's file or terminal meets the system.
 */
import { CODE_PAGE_037, DIFFERENCES_FROM_037 } from './code-pages.ts';
import { bytesOfHex } from './hex.ts';

export type CodePageName = keyof typeof DIFFERENCES_FROM_037;
export const CODE_PAGE_NAMES = Object.keys(DIFFERENCES_FROM_037) as CodePageName[];

export const EBCDIC_BLANK = 0x40;
const EBCDIC_SUBSTITUTE = 0x3f;

export class CodePage {
  private readonly characters = [...CODE_PAGE_037];
  private readonly bytesByCharCode: number[] = [];

  constructor(readonly name: CodePageName) {
    const differences = DIFFERENCES_FROM_037[name];
    bytesOfHex(differences.bytes).forEach((byte, index) => {
      this.characters[byte] = differences.characters[index];
    });
    this.characters.forEach((character, byte) => {
      this.bytesByCharCode[character.charCodeAt(0)] = byte;
    });
  }

  /** The byte for a character, or undefined if this code page lacks it. */
  byteOf(character: string): number | undefined {
    return this.bytesByCharCode[character.charCodeAt(0)];
  }

  characterOf(byte: number): string {
    return this.characters[byte];
  }

  /** Cuts or pads with blanks to `length`. A character that the page lacks becomes SUB. */
  encode(text: string, length = text.length): Uint8Array {
    const bytes = new Uint8Array(length);
    const used = Math.min(length, text.length);
    for (let index = 0; index < used; index++) {
      bytes[index] = this.bytesByCharCode[text.charCodeAt(index)] ?? EBCDIC_SUBSTITUTE;
    }
    return bytes.fill(EBCDIC_BLANK, used);
  }

  decode(bytes: Uint8Array): string {
    let text = '';
    for (let index = 0; index < bytes.length; index++) text += this.characters[bytes[index]];
    return text;
  }
}

export const DEFAULT_CODE_PAGE = new CodePage('037');

/** From a name such as 37, cp500 or IBM-1047. */
export function codePageNamed(text: string): CodePage | undefined {
  const number = Number(text.replace(/^(ibm|cp)-?/i, ''));
  const name = CODE_PAGE_NAMES.find((candidate) => Number(candidate) === number);
  return name && new CodePage(name);
}

/** Cuts or pads with blanks to `length`. */
export function toEbcdic(text: string, length = text.length): Uint8Array {
  return DEFAULT_CODE_PAGE.encode(text, length);
}

export function fromEbcdic(bytes: Uint8Array): string {
  return DEFAULT_CODE_PAGE.decode(bytes);
}

/** A blank-padded field, such as a name, without its padding. */
export function trimmedFromEbcdic(bytes: Uint8Array): string {
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === EBCDIC_BLANK) end--;
  return fromEbcdic(bytes.subarray(0, end));
}

/** Orders text as the mainframe does: blanks, then letters, then digits. */
export function compareAsEbcdic(left: string, right: string): number {
  const common = Math.min(left.length, right.length);
  for (let index = 0; index < common; index++) {
    if (left[index] === right[index]) continue;
    const leftByte = DEFAULT_CODE_PAGE.byteOf(left[index]) ?? EBCDIC_SUBSTITUTE;
    const rightByte = DEFAULT_CODE_PAGE.byteOf(right[index]) ?? EBCDIC_SUBSTITUTE;
    return leftByte - rightByte;
  }
  return left.length - right.length;
}

/** As a dump shows bytes: a period stands for each that does not print. */
export function printableText(bytes: Uint8Array): string {
  return fromEbcdic(bytes).replace(/[^ -~]/g, '.');
}
