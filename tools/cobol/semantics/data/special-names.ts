/** Declares what the CONFIGURATION SECTION names: devices, alphabets, classes and currency signs. */
import { toEbcdic } from '../../../../cpu/encoding/ebcdic.ts';
import { attempt } from '../../source/reporter.ts';
import { unsupported } from '../../syntax/messages.ts';
import type { AlphabetEntry, SpecialNames } from '../../syntax/tree/declarations.ts';
import type { Name, OperandNode, ValueRange } from '../../syntax/tree/operands.ts';
import type { Meaning } from '../declarations.ts';
import { refuseOperand } from '../operands/describe.ts';
import { constantOf } from '../operands/literals.ts';
import { unqualified, type Scope } from '../scope.ts';
import { invalidEntry } from './messages.ts';

export const CHARACTER_COUNT = 256;
const ASCII_COUNT = 128;
const DEVICE =
  /^(SYSI(N|PT)|SYS(OUT|LIST|LST|PUNCH|PCH)|CONSOLE|C(0[1-9]|1[0-2])|CSP|S0[1-5]|AFP-5A|UPSI-[0-7])$/;

type Alphabet = Extract<Meaning, { kind: 'alphabet' }>;

export const allCharacters = (): number[] =>
  Array.from({ length: CHARACTER_COUNT }, (_, byte) => byte);

export function alphabetNamed(scope: Scope, name: Name): Alphabet {
  return scope.resolve(unqualified(name), ['alphabet'], 'an alphabet-name');
}

/** A number stands for the character at that place, counting from 1. */
function charactersOf(scope: Scope, node: OperandNode): number[] {
  const value = constantOf(scope, node);
  if (value.kind !== 'number') return [...value.bytes];
  if (value.scale === 0 && value.value >= 1n && value.value <= CHARACTER_COUNT)
    return [Number(value.value) - 1];
  return refuseOperand(scope, value, node.span, `an integer from 1 to ${CHARACTER_COUNT}`);
}

function charactersIn(scope: Scope, { from, through }: ValueRange): number[] {
  const characters = charactersOf(scope, from);
  if (!through) return characters;
  const [first] = characters;
  const [last] = charactersOf(scope, through);
  const run = allCharacters().slice(Math.min(first, last), Math.max(first, last) + 1);
  return first <= last ? run : run.reverse();
}

/** The characters that share each place in the sequence. Those not named follow in EBCDIC order. */
function placesOf(scope: Scope, order: NonNullable<AlphabetEntry['order']>): number[][] {
  const places =
    order === 'ascii'
      ? allCharacters()
          .slice(0, ASCII_COUNT)
          .map((code) => [...toEbcdic(String.fromCharCode(code))])
      : order.flatMap((range) => {
          const characters = charactersIn(scope, range);
          if (range.also.length === 0) return characters.map((byte) => [byte]);
          return [[...characters, ...range.also.flatMap((node) => charactersOf(scope, node))]];
        });
  const named = new Set(places.flat());
  return [
    ...places,
    ...allCharacters()
      .filter((byte) => !named.has(byte))
      .map((byte) => [byte]),
  ];
}

function declareAlphabet(scope: Scope, { name, order }: AlphabetEntry): void {
  const alphabet: Alphabet = { kind: 'alphabet', order: allCharacters(), ascii: order === 'ascii' };
  scope.declare(name, alphabet, true);
  if (!order) return;
  const places = placesOf(scope, order);
  if (places.flat().length > CHARACTER_COUNT) {
    scope.reporter.fail(invalidEntry, name.span, {
      name: name.text,
      reason: 'names a character twice',
    });
  }
  const weights = (alphabet.weights = new Uint8Array(CHARACTER_COUNT));
  places.forEach((bytes, weight) => bytes.forEach((byte) => (weights[byte] = weight)));
  alphabet.order = places.flat();
}

function declareDevice(
  scope: Scope,
  { device, mnemonic, on, off }: SpecialNames['devices'][number],
): void {
  // OS/VS COBOL gives a name to the one character that is a report's CODE.
  if (!DEVICE.test(device.text) && device.text.length > 1) {
    const reason = 'is not a device, a printer channel (C01 to C12) or a switch (UPSI-0 to UPSI-7)';
    scope.reporter.report(invalidEntry, device.span, { name: device.text, reason });
  }
  if (mnemonic) scope.declare(mnemonic, { kind: 'device', device: device.text }, true);
  for (const state of [on, off]) {
    const meaning: Meaning = { kind: 'switch-state', device: device.text, on: state === on };
    if (state) scope.declare(state, meaning, true, mnemonic ? [mnemonic.text] : []);
  }
}

function declareSymbolicCharacter(
  scope: Scope,
  { name, ordinal, alphabet }: SpecialNames['symbolicCharacters'][number],
): void {
  const byte = (alphabet ? alphabetNamed(scope, alphabet).order : allCharacters())[ordinal - 1];
  if (byte === undefined) {
    scope.reporter.report(invalidEntry, name.span, {
      name: name.text,
      reason: `needs a number from 1 to ${CHARACTER_COUNT}`,
    });
  }
  scope.declare(
    name,
    { kind: 'constant', value: { kind: 'repeated', bytes: Uint8Array.of(byte ?? 0) } },
    true,
  );
}

function declareClass(scope: Scope, { name, ranges }: SpecialNames['classes'][number]): void {
  const members = new Uint8Array(CHARACTER_COUNT);
  scope.declare(name, { kind: 'class', members }, true);
  for (const byte of ranges.flatMap((range) => charactersIn(scope, range))) members[byte] = 1;
}

export function declareSpecialNames(scope: Scope): void {
  const { specialNames: names, collatingSequence, debuggingMode } = scope.node.environment;
  const conventions = (scope.conventions = { ...(scope.container ?? scope).conventions });
  conventions.decimalComma ||= names.decimalComma;
  conventions.debuggingMode ||= debuggingMode;
  if (names.currencies.length > 0) conventions.currencies = new Map();
  for (const { sign, symbol = sign } of names.currencies) {
    if (sign.text.length > 1)
      scope.reporter.report(unsupported, sign.span, 'A currency sign of several characters');
    conventions.currencies.set(symbol.text[0].toUpperCase(), sign.text[0]);
  }

  for (const device of names.devices) declareDevice(scope, device);
  for (const alphabet of names.alphabets) attempt(() => declareAlphabet(scope, alphabet));
  for (const character of names.symbolicCharacters)
    attempt(() => declareSymbolicCharacter(scope, character));
  for (const entry of names.classes) attempt(() => declareClass(scope, entry));

  const alphabet = collatingSequence && attempt(() => alphabetNamed(scope, collatingSequence));
  if (alphabet) {
    conventions.collating = alphabet.weights;
    conventions.lowValue = alphabet.order[0];
    conventions.highValue = alphabet.order[CHARACTER_COUNT - 1];
  }
}
