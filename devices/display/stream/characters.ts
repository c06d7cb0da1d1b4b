/**
 * Text to and from a terminal.
 *
 * Square brackets are X'BA' and X'BB' in code page 037, but X'AD' and X'BD' in 1047 and in x3270
 * as it comes, and a terminal does not reliably say which it uses. So brackets go out from the
 * alternate character set, where all agree, and both pairs are accepted coming in.
 */
import { DEFAULT_CODE_PAGE, EBCDIC_BLANK, type CodePage } from '../../../cpu/encoding/ebcdic.ts';
import { Order } from './codes.ts';

/** The characters of the alternate (APL) set that screens are drawn with. */
const ALTERNATE_SET: Readonly<Record<number, string | undefined>> = {
  0x85: '│',
  0xa2: '─',
  0xad: '[',
  0xbd: ']',
  0xc4: '└',
  0xc5: '┌',
  0xc6: '├',
  0xc7: '┴',
  0xd3: '┼',
  0xd4: '┘',
  0xd5: '┐',
  0xd6: '┤',
  0xd7: '┬',
};
const OTHER_BRACKETS: Readonly<Record<string, string | undefined>> = { Ý: '[', '¨': ']' };
const EIGHT_ONES = 0xff;
const EBCDIC_PERIOD = 0x4b;
const DUP = 0x1c;
const FIELD_MARK = 0x1e;

export function isGraphic(byte: number): boolean {
  return byte >= EBCDIC_BLANK && byte !== EIGHT_ONES;
}

function alternateCodeOf(character: string): number | undefined {
  if (character !== '[' && character !== ']' && character < '─') return undefined;
  const code = Object.keys(ALTERNATE_SET).find((key) => ALTERNATE_SET[Number(key)] === character);
  return code === undefined ? undefined : Number(code);
}

/** Fills one position. NUL stays a null; what cannot be shown, orders included, is a period. */
export function encodeCharacter(character: string, codePage: CodePage): number[] {
  if (character === '\0') return [0];
  const alternate = alternateCodeOf(character);
  if (alternate !== undefined) return [Order.graphicEscape, alternate];
  const byte = codePage.byteOf(character);
  return [byte !== undefined && isGraphic(byte) ? byte : EBCDIC_PERIOD];
}

/** How a position of the screen looks. */
export function glyphOf(byte: number, alternate: boolean, codePage: CodePage): string {
  if (alternate && isGraphic(byte)) return ALTERNATE_SET[byte] ?? ' ';
  if (byte === DUP) return '*';
  if (byte === FIELD_MARK) return ';';
  return isGraphic(byte) ? codePage.characterOf(byte) : ' ';
}

/** What a user has in a field, one character for each position. */
export function decodeInput(bytes: Uint8Array, codePage: CodePage = DEFAULT_CODE_PAGE): string {
  let text = '';
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] === Order.graphicEscape) {
      text += glyphOf(bytes[++index], true, codePage);
    } else {
      const glyph = glyphOf(bytes[index], false, codePage);
      text += (codePage.name === '037' ? OTHER_BRACKETS[glyph] : undefined) ?? glyph;
    }
  }
  return text;
}
