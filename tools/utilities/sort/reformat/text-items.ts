/** What can be done to a field of text as it is moved: HEX, TRAN, CHANGE, JFY and SQZ. */
import { compareBytes } from '../../../../cpu/encoding/bytes.ts';
import { EBCDIC_BLANK, fromEbcdic, toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { bytesOfHex, hexOfBytes } from '../../../../cpu/encoding/hex.ts';
import type { Setting } from '../fields/conditions.ts';
import type { Field } from '../fields/formats.ts';
import { SortError, syntaxError } from '../messages.ts';
import { resized } from '../stream.ts';
import type { Scanner } from '../syntax/scanner.ts';

export interface TextChange {
  length: number;
  apply(bytes: Uint8Array, record: Uint8Array): Uint8Array;
}

/** Reads a constant, or a field of the record. */
export type ReadSource = () => (record: Uint8Array) => Uint8Array;

type Translation = [factor: number, apply: (bytes: Uint8Array, setting: Setting) => Uint8Array];

const onText = (change: (text: string) => string): Translation => [
  1,
  (bytes) => toEbcdic(change(fromEbcdic(bytes))),
];

const TRANSLATIONS: Record<string, Translation> = {
  LTOU: onText((text) => text.replace(/[a-z]+/g, (letters) => letters.toUpperCase())),
  UTOL: onText((text) => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())),
  ALTSEQ: [1, (bytes, { options }) => bytes.map((byte) => options.alternateSequence[byte])],
  ETOA: [1, (bytes) => Uint8Array.from(fromEbcdic(bytes), (character) => character.charCodeAt(0))],
  ATOE: [1, (bytes) => toEbcdic(String.fromCharCode(...bytes))],
  HEX: [2, (bytes) => toEbcdic(hexOfBytes(bytes))],
  UNHEX: [0.5, (bytes) => bytesOfHex(`${fromEbcdic(bytes).replace(/[^0-9A-F]/g, '0')}0`)],
  BIT: [
    8,
    (bytes) => toEbcdic(Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0')).join('')),
  ],
};

/** Undefined if none of them follows the field. */
export function readTextChange(
  scanner: Scanner,
  { length }: Field,
  setting: Setting,
  readSource: ReadSource,
): TextChange | undefined {
  const keyword = scanner.take(/,(HEX\b|TRAN|CHANGE|JFY|SQZ)=?/y)?.[1];
  if (keyword === undefined) return undefined;
  if (keyword === 'CHANGE') return readChange(scanner, length, readSource);
  if (keyword === 'JFY' || keyword === 'SQZ') return readShift(scanner, length, keyword === 'SQZ');
  const [factor, apply] =
    TRANSLATIONS[keyword === 'HEX' ? keyword : scanner.choice(Object.keys(TRANSLATIONS))];
  return { length: Math.ceil(factor * length), apply: (bytes) => apply(bytes, setting) };
}

/** CHANGE=(length,find,set,...),NOMATCH=(set) */
function readChange(scanner: Scanner, fieldLength: number, readSource: ReadSource): TextChange {
  scanner.expect('(');
  const length = scanner.number(1, 64);
  const table: { find: Uint8Array; set: ReturnType<ReadSource> }[] = [];
  while (scanner.comma()) {
    const fill = scanner.peek(/X'/y) ? 0 : EBCDIC_BLANK;
    const find = resized(scanner.requiredConstant(), fieldLength, fill);
    scanner.expect(',');
    table.push({ find, set: readSource() });
  }
  scanner.expect(')');
  const [otherwise] = scanner.take(/,NOMATCH=?/y) ? scanner.list(readSource) : [];
  return {
    length,
    apply(bytes, record) {
      const set = table.find(({ find }) => compareBytes(find, bytes) === 0)?.set ?? otherwise;
      if (set) return resized(set(record), length, EBCDIC_BLANK);
      throw new SortError(
        syntaxError.line(`CHANGE has no entry for "${fromEbcdic(bytes)}", and no NOMATCH.`),
      );
    },
  };
}

/** JFY moves text to one side. SQZ also takes out the blanks inside it, or puts MID in their place. */
function readShift(scanner: Scanner, fieldLength: number, squeezes: boolean): TextChange {
  const texts = { LEAD: '', TRAIL: '', MID: '', PREBLANK: '' };
  let length = fieldLength;
  let side = 'LEFT';
  let quote = '';
  const text = (name: keyof typeof texts) => () =>
    (texts[name] = fromEbcdic(scanner.requiredConstant()));
  scanner.list(() =>
    scanner.keyword({
      SHIFT: () => (side = scanner.choice(['LEFT', 'RIGHT'])),
      LENGTH: () => (length = scanner.number()),
      LEAD: text('LEAD'),
      TRAIL: text('TRAIL'),
      PREBLANK: text('PREBLANK'),
      ...(squeezes && {
        MID: text('MID'),
        PAIR: () => (quote = scanner.choice(['APOST', 'QUOTE']) === 'APOST' ? "'" : '"'),
      }),
    }),
  );
  const words = quote ? new RegExp(`(?:${quote}[^${quote}]*${quote}?|[^ ])+`, 'g') : /[^ ]+/g;
  return {
    length,
    apply(bytes) {
      const original = fromEbcdic(bytes);
      const blanked = [...original]
        .map((one) => (texts.PREBLANK.includes(one) ? ' ' : one))
        .join('');
      const kept = squeezes
        ? (blanked.match(words) ?? []).join(texts.MID)
        : original.slice(Math.max(blanked.search(/[^ ]/), 0), blanked.trimEnd().length);
      const whole = texts.LEAD + kept + texts.TRAIL;
      return side === 'LEFT'
        ? toEbcdic(whole, length)
        : toEbcdic(whole.padStart(length).slice(-length));
    },
  };
}
