/** Small object modules, written out in full, and a short way to link them. */
import { toEbcdic } from '../../cpu/encoding/ebcdic.ts';
import { bytesOfHex } from '../../cpu/encoding/hex.ts';
import { linkEdit, toLoadMember, type LinkedModule } from '../../loader/editor/link-edit.ts';
import type { Includable, Libraries } from '../../loader/editor/module-input.ts';
import { parseLinkOptions } from '../../loader/editor/options.ts';
import { Report } from '../../loader/editor/report.ts';
import { punchObjectDeck } from '../../loader/object-deck.ts';
import type { ObjectModule } from '../../loader/object-module.ts';

export const section = (id: number, name: string, address: number, length: number) =>
  ({ type: 'SD', id, name, address, length, amode: 24, rmode: 24 }) as const;

export const constant = (targetId: number, sectionId: number, address: number, type = 'A') =>
  ({ targetId, sectionId, address, length: 4, type: type as 'A', subtract: false }) as const;

/** BR 14, V(SUB), A(MAIN+2), A(TABLE+1). */
export const MAIN: ObjectModule = {
  symbols: [
    section(1, 'MAIN', 0, 16),
    { type: 'ER', id: 2, name: 'SUB' },
    { type: 'ER', id: 3, name: 'TABLE' },
  ],
  text: [{ sectionId: 1, address: 0, bytes: bytesOfHex('07FE0000 00000000 00000002 00000001') }],
  relocations: [constant(2, 1, 4, 'V'), constant(1, 1, 8), constant(3, 1, 12)],
  entry: { sectionId: 1, address: 0 },
};

/** Assembled at X'100': BR 14, then TABLE DC A(TABLE). */
export const SUB: ObjectModule = {
  symbols: [
    section(1, 'SUB', 0x100, 8),
    { type: 'LD', name: 'TABLE', address: 0x104, sectionId: 1 },
  ],
  text: [{ sectionId: 1, address: 0x100, bytes: bytesOfHex('07FE0000 00000104') }],
  relocations: [constant(1, 1, 0x104)],
};

export const cardsOf = (input: (ObjectModule | string)[]) =>
  input.flatMap((item) => (typeof item === 'string' ? toEbcdic(item, 80) : punchObjectDeck(item)));

export function asIncludable(linked: LinkedModule): Includable {
  const { blocks, entries } = toLoadMember(linked, 6144, new Date(0));
  return { kind: 'load module', blocks, ...entries[0] };
}

export function link(
  input: (ObjectModule | string)[],
  parm = '',
  members: Record<string, Includable> = {},
) {
  const libraries: Libraries = (ddname, member) => members[`${ddname}(${member})`] ?? 'no member';
  const options = parseLinkOptions(parm, new Report());
  const results = [...linkEdit({ cards: cardsOf(input), options, libraries, member: 'GO' })];
  const { linked, report } = results[0];
  const text = report.messages.map(({ line }) => line).join('\n');
  return { ...linked!, linked: linked!, severity: report.severity, text, results, options };
}
