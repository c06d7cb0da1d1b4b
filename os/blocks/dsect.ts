/** Turns block declarations into the mapping macros of SYS1.MACLIB. */
import { hex } from '../../cpu/encoding/hex.ts';
import { type AnyBlock, type Equates, type FieldType, lengthOfType } from './block.ts';

const LAST_STATEMENT_COLUMN = 71;
/** The keywords that callers give IBM's mapping macros. Ours always map the whole block. */
const KEYWORDS = ['DSECT', 'LIST', 'PREFIX', 'SYS', 'DSORG', 'DEVD', 'AM', 'VRAMAP', 'DEVCLAS'];

function card(label: string, operation: string, operand = '', remark = ''): string {
  const statement = `${label.padEnd(8)} ${operation.padEnd(5)} ${operand.padEnd(13)} ${remark}`;
  return statement.slice(0, LAST_STATEMENT_COLUMN).trimEnd();
}

function comment(text: string): string {
  return `* ${text}`.slice(0, LAST_STATEMENT_COLUMN);
}

/** A, F, H and D would be aligned by the assembler; an explicit length keeps them in place. */
function operandFor(type: FieldType, position: number): string {
  const aligned = /^(\d*)([AFHD])$/.exec(type);
  if (!aligned) return type;
  const unit = lengthOfType(aligned[2] as FieldType);
  return position % unit === 0 ? type : `${type}L${unit}`;
}

function equateCards(equates: Equates | undefined): string[] {
  return Object.entries(equates ?? {}).map(([name, [value, doc]]) =>
    card(name, 'EQU', `X'${hex(value, 2)}'`, doc),
  );
}

function blockCards({ declaration, length, prefixLength }: AnyBlock): string[] {
  const { name, inline } = declaration;
  const section = prefixLength ? (declaration.prefixName ?? `${name.slice(0, 4)}PRFX`) : name;
  const cards = [comment(declaration.doc)];
  cards.push(inline ? card(section, 'EQU', '*') : card(section, 'DSECT'));
  if (prefixLength) cards.push(card(name, 'EQU', `${section}+${prefixLength}`));
  for (const other of declaration.otherNames ?? []) cards.push(card(other, 'EQU', name));

  let position = 0;
  for (const [label, [offset, type, doc, flags]] of Object.entries(declaration.fields)) {
    const start = offset + prefixLength;
    if (start !== position) cards.push(card('', 'ORG', `${section}+X'${hex(start, 2)}'`));
    cards.push(card(label, 'DS', operandFor(type, start), doc), ...equateCards(flags));
    position = start + lengthOfType(type);
  }
  cards.push(card('', 'ORG', `${section}+X'${hex(prefixLength + length, 2)}'`));
  if (declaration.lengthName) cards.push(card(declaration.lengthName, 'EQU', String(length)));
  return [...cards, ...equateCards(declaration.constants)];
}

function prototypeCards(macro: string): string[] {
  const operands = KEYWORDS.map((keyword) => `&${keyword}=`);
  const first = card('&NAME', macro, `${operands.slice(0, 5).join(',')},`);
  return [`${first.padEnd(LAST_STATEMENT_COLUMN)}X`, ' '.repeat(15) + operands.slice(5).join(',')];
}

/** The lines of a macro that maps `blocks`. A second call in one assembly generates nothing. */
export function mappingMacro(macro: string, blocks: readonly AnyBlock[]): string[] {
  const mapped = `&${macro}_MAPPED`;
  return [
    card('', 'MACRO'),
    ...prototypeCards(macro),
    card('', 'GBLB', mapped),
    card('', 'AIF', `(${mapped}).DONE`),
    card(mapped, 'SETB', '1'),
    ...blocks.flatMap(blockCards).map((line) => line.replaceAll('&', '+')),
    card('.DONE', 'MEND'),
  ];
}
