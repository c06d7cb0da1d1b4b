/** The source listing, in ASSIST's columns. Lines begin with an ASA control character. */
import { writeUnsigned } from '../../cpu/encoding/bytes.ts';
import { addressOf } from '../assembler/expressions/value.ts';
import { hex, hexOfBytes } from '../../cpu/encoding/hex.ts';
import { generatedLines, isPrinted, objectColumns } from '../assembler/listing/source-part.ts';
import type { Program } from '../assembler/program/program.ts';
import type { Listed, Statement } from '../assembler/statement.ts';
import type { AssemblerDiagnostic } from '../assembler/types.ts';

const LINES_PER_PAGE = 56;
const HEADING = '0  LOC  OBJECT CODE    ADDR1 ADDR2  STMT   SOURCE STATEMENT';

/** ASSIST shows in the location column what HLASM shows under the addresses. */
function leftColumns({ operation, listed = {} }: Statement): Listed {
  if (operation === 'USING' || operation === 'EQU')
    return { location: (listed.address1 ?? 0) & 0xffffff };
  if (operation === 'LTORG' || operation === 'END') return {};
  if (operation === 'ORG') return { location: listed.address2 };
  return listed.bytes ? listed : { location: listed.location };
}

/** ASSIST needs no linkage editor, so its listing has the V-type constants filled in. */
function withExternalAddresses(listed: Listed, program: Program): Listed {
  const { location = 0, bytes } = listed;
  if (!bytes || listed.isInstruction) return listed;
  const filled = bytes.slice(0, 8);
  for (const item of program.output.relocations) {
    const address = item.address - location;
    if (item.type !== 'V' || address < 0 || address + item.length > filled.length) continue;
    const name = program.sections.all.find(({ id }) => id === item.targetId)?.name ?? '';
    const target = program.symbols.get(name)?.value;
    if (target) writeUnsigned(filled, address, item.length, addressOf(target));
  }
  return { ...listed, bytes: filled };
}

function statementLines(
  statement: Statement,
  messages: AssemblerDiagnostic[],
  program: Program,
): string[] {
  const { call, form, source, number, listed, controls } = statement;
  const flags = messages.map(({ id, text }) => `${`----->${id} ${text}`.padEnd(112)} <-ERROR`);
  if (form === 'mnote' && !statement.operands.startsWith('*,')) {
    const note = statement.operands.replace(/^(?!\d+,)/, '1,');
    return [`${`----->AS***MNOTE***    ${note}`.padEnd(112)} <-ERROR`];
  }
  const isWritten = !call && form !== 'literal';
  const texts = isWritten
    ? source.cards.map(({ text }) => text.slice(0, 80))
    : generatedLines(statement).map((line) => line.slice(0, 72));
  const mark = isWritten || form === 'literal' ? ' ' : '+';
  const start =
    objectColumns(withExternalAddresses(leftColumns(statement), program)).padEnd(33) +
    String(number).padStart(6);
  const lines = texts.map((text, index) => (index ? '' : start).padEnd(start.length) + mark + text);
  const { bytes, location = 0 } = listed ?? {};
  for (let at = 8; controls?.print.DATA && bytes && at < bytes.length; at += 8) {
    lines.push(`${hex(location + at, 6)} ${hexOfBytes(bytes.subarray(at, at + 8))}`);
  }
  return [...lines, ...flags];
}

export function assistListing(program: Program): string[] {
  const messages = program.log.byStatement();
  const lines: string[] = [];
  let title = '';
  let page = 0;
  let linesLeft = 0;
  const print = (line: string): void => {
    if (linesLeft-- <= 0) {
      // The first page is already begun, by the line that names ASSIST.
      const heading = `         ${title}`.slice(0, 110).padEnd(111);
      lines.push(`${page === 0 ? '0' : '1'}${heading}PAGE ${String(++page).padStart(4)}`, HEADING);
      linesLeft = LINES_PER_PAGE - 1;
    }
    lines.push(` ${line.trimEnd()}`);
  };
  for (const statement of program.statements) {
    const own = messages.get(statement.number) ?? [];
    const control = statement.listed?.control;
    title = control?.title ?? title;
    if (own.length === 0 && !isPrinted(statement, statement.controls!.print)) continue;
    if (!control || own.length > 0) statementLines(statement, own, program).forEach(print);
    else if (control.eject || (control.blankLines ?? 0) >= linesLeft) linesLeft = 0;
    else for (let done = 0; done < (control.blankLines ?? 0); done++) print('');
  }
  return lines;
}
