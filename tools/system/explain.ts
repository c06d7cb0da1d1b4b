/** What `greenbar explain` says. */
import { hex } from '../../cpu/encoding/hex.ts';
import { EXTENDED_MNEMONICS } from '../../cpu/instructions/extended-mnemonics.ts';
import { byMnemonic, isPrivileged } from '../../cpu/instructions/table.ts';
import { allExplanations, type Explanation } from '../../loader/messages/catalogue.ts';
import { nearestWord } from '../../loader/messages/nearest-word.ts';
import { wrapWords } from '../../loader/text/wrap.ts';
import { explainAbend } from '../../os/recovery/report.ts';
import { UserError } from './user-error.ts';

const WIDTH = 78;

function wrap(text: string): string[] {
  return wrapWords(text, WIDTH - 2).map((line) => `  ${line}`);
}

/** The ways in which people write a code: `0C7`, `ABEND=S0C7`, `S013-18`, `U100`, `IEF212`. */
function spellingsOf(typed: string): string[] {
  const code = typed
    .toUpperCase()
    .replace(/^(ABEND|FILE STATUS|STATUS)[ =]*/, '')
    .replace(/[- ].*/, '');
  const userCode = /^U(\d{1,4})$/.exec(code)?.[1];
  return [code, `S${code}`, `$${code}`, `FILE STATUS ${code}`, `U${userCode?.padStart(4, '0')}`];
}

/** A word that only says what kind of code comes next. */
const LEAD_IN = /^(ABEND|FILE|STATUS|FILE STATUS)? ?=?$/i;

/** The codes among the words of a command line: `S0C7 FILE STATUS 35` has two. */
export function codesIn(words: readonly string[]): string[] {
  const codes = words.filter((word) => !LEAD_IN.test(word));
  return codes.length > 0 ? codes : [words.join(' ')];
}

function entriesFor(typed: string): Explanation[] {
  const spellings = spellingsOf(typed);
  const matching = (idOf: (id: string) => string): Explanation[] =>
    allExplanations().filter(({ id }) => spellings.includes(idOf(id)));
  const exact = matching((id) => id);
  if (exact.length > 0) return exact;
  const ofFamily = spellings.flatMap((id) => explainAbend(id) ?? []).slice(0, 1);
  return ofFamily.length > 0 ? ofFamily : matching((id) => id.replace(/(?<=\d{3})-?[A-Z]$/, ''));
}

function explainInstruction(mnemonic: string): string[] | undefined {
  const extended = EXTENDED_MNEMONICS.get(mnemonic);
  const instruction = byMnemonic.get(mnemonic) ?? extended?.instruction;
  if (!instruction) return undefined;
  const { title, opcode, format, architectures } = instruction;
  const fixed = Object.entries(extended?.fields ?? {}).map(([field, value]) => `${field}=${value}`);
  return [
    `${instruction.mnemonic} ${format.syntax}`.trimEnd(),
    ...wrap(`${title}. Opcode X'${hex(opcode, 2)}', ${format.length} bytes long.`),
    ...wrap(`Architectures: ${architectures.join(', ')}.`),
    ...wrap(extended ? `${mnemonic} stands for this instruction with ${fixed.join(', ')}.` : ''),
    ...wrap(isPrivileged(instruction) ? 'It is privileged: in problem state it gives S0C2.' : ''),
  ];
}

export function explain(typed: string): string[] {
  const instruction = explainInstruction(typed.toUpperCase());
  if (instruction) return instruction;
  const entries = entriesFor(typed);
  if (entries.length === 0) {
    const ids = allExplanations().map(({ id }) => id);
    const likely = nearestWord(typed.toUpperCase(), ids);
    const advice = likely ? ` The nearest is ${likely}.` : '';
    throw new UserError(
      `${typed} is no code, message or instruction that Greenbar knows.${advice}`,
    );
  }
  return entries.flatMap(({ id, explanation, action }) => [
    id,
    ...wrap(explanation),
    'What to do',
    ...wrap(action),
  ]);
}
