/** DISPLAY and ACCEPT. */
import type { TerminalStatement } from '../../model/statements.ts';
import { STREAMS } from '../../runtime/blocks.ts';
import type { Generator } from '../generator.ts';
import { wordAt } from '../machine/address.ts';
import { callWithList, callWithRuns, newList, putBytes, putNumber } from '../values/parameters.ts';
import { locateRun } from '../values/references.ts';

type Terminal<Kind> = Extract<TerminalStatement, { kind: Kind }>;

/** The list is a count, then the address and length of each operand. */
export function display(
  gen: Generator,
  { operands, device, advancing }: Terminal<'display'>,
): void {
  const list = newList(gen, 1 + 2 * operands.length);
  putNumber(gen, list, operands.length);
  operands.forEach((operand, index) => putBytes(gen, wordAt(list, 1 + 2 * index), operand));
  callWithList(gen, advancing ? 'IGZDISP' : 'IGZDISPN', list, STREAMS.indexOf(device));
}

export function accept(gen: Generator, { target, device }: Terminal<'accept'>): void {
  callWithRuns(gen, device === 'SYSIN' ? 'IGZACPT' : 'IGZREPLY', [locateRun(gen, target)]);
}
