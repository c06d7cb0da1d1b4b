/** A COBOL control section carries its own source table, so any load module can be debugged. */
import { compareBytes } from '../../../cpu/encoding/bytes.ts';
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { UNIT } from '../../cobol/runtime/blocks.ts';
import { decodeSourceTable, type SourceTable } from '../../cobol/runtime/source-table.ts';
import type { Listing, Mark, SourceText } from './listing.ts';

const UNIT_ALIGNMENT = 8;
const STATEMENT_INDENT = '    ';

/** The source of a program or a copybook, if the user has given it. */
export type FindSource = (name: string, isCopybook: boolean) => SourceText | undefined;

function tableIn(text: Uint8Array): SourceTable | undefined {
  const eyeCatcher = toEbcdic('IGZU');
  for (let at = 0; at + UNIT.length <= text.length; at += UNIT_ALIGNMENT) {
    if (text[at] !== eyeCatcher[0] || compareBytes(text.subarray(at, at + 4), eyeCatcher) !== 0)
      continue;
    const { UNTCODE, UNTTABLE, UNTTABLN } = UNIT.at(text, at);
    if (UNTCODE === at)
      return decodeSourceTable(text.subarray(at + UNTTABLE, at + UNTTABLE + UNTTABLN));
  }
  return undefined;
}

/** Without the source file, the table's own paragraph names and statements stand for it. */
function outlineOf(
  { programs, paragraphs, statements }: SourceTable,
  member: string | undefined,
): SourceText {
  const lines = new Map<number, string>();
  for (const { name, line } of member ? [] : paragraphs) if (name) lines.set(line, `${name}.`);
  for (const statement of statements) {
    if (statement.member !== member || lines.has(statement.line)) continue;
    lines.set(statement.line, STATEMENT_INDENT + (statement.text ?? statement.verb));
  }
  return { name: member ?? programs[0].name, lines };
}

/** Undefined if the section is not COBOL. */
export function cobolListing(text: Uint8Array, find: FindSource): Listing | undefined {
  const table = tableIn(text);
  if (!table) return undefined;
  const sources = new Map<string | undefined, SourceText>();
  for (const member of new Set(table.statements.map((statement) => statement.member))) {
    sources.set(
      member,
      find(member ?? table.programs[0].name, member !== undefined) ?? outlineOf(table, member),
    );
  }
  const begun = new Set<number>();
  const marks = table.code.map(([offset, number]): Mark => {
    const statement = table.statements[number];
    const isStart = statement !== undefined && !begun.has(number);
    begun.add(number);
    return {
      offset,
      source: statement && sources.get(statement.member),
      line: statement?.line ?? 0,
      isStart,
    };
  });
  const labels = new Map(table.paragraphs.map(({ name, offset }) => [name, { offset, length: 0 }]));
  return { marks, labels, cobol: table };
}
