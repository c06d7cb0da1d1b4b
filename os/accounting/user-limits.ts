/** What each user may consume, from the PARMLIB member USERLIM. It is read afresh each time. */
import { defineMessage } from '../../loader/messages/catalogue.ts';
import { nameMatcher } from '../data/names.ts';
import type { System } from '../services/system.ts';

export const USER_LIMITS_MEMBER = 'USERLIM';

const LIMIT_NAMES = [
  'TIME',
  'SESSION',
  'LINES',
  'JOBS',
  'RUNNING',
  'SPOOL',
  'TRACKS',
  'WORK',
] as const;

/** The member says what each one counts. Infinity is no limit. */
export type UserLimits = Record<(typeof LIMIT_NAMES)[number], number>;

const wordSkipped = defineMessage({
  id: 'GBAC001W',
  text: (word: string) => `${USER_LIMITS_MEMBER}: ${word} IS NOT UNDERSTOOD, AND WAS SKIPPED`,
  explanation: `A line is USER(id), then NOLIMIT or limits such as TIME=60: ${LIMIT_NAMES.join(', ')}.`,
  action: `Correct SYS1.PARMLIB(${USER_LIMITS_MEMBER}).`,
});

export function limitsOf(system: System, user: string): UserLimits {
  return readUserLimits(system.parmlibMember(USER_LIMITS_MEMBER) ?? [], user).limits;
}

/** `problems` has a message for each word that is wrong, whichever user it is about. */
export function readUserLimits(
  lines: readonly string[],
  user: string,
): { limits: UserLimits; problems: string[] } {
  const none = Object.fromEntries(LIMIT_NAMES.map((name) => [name, Infinity])) as UserLimits;
  const limits = { ...none };
  const problems: string[] = [];
  const text = lines.join('\n').replace(/\/\*.*?\*\//gs, ' ');
  let applies = false;
  for (const word of text.toUpperCase().match(/[^\s,]+/g) ?? []) {
    const pattern = /^USER\((.+)\)$/.exec(word)?.[1];
    const [, name, value] = /^([A-Z]+)=(\d+|NOLIMIT)$/.exec(word) ?? [];
    if (pattern !== undefined) {
      applies = nameMatcher(pattern)(user);
    } else if (word === 'NOLIMIT') {
      if (applies) Object.assign(limits, none);
    } else if (name in limits) {
      if (applies) {
        Object.assign(limits, { [name]: value === 'NOLIMIT' ? Infinity : Number(value) });
      }
    } else {
      problems.push(wordSkipped.line(word));
    }
  }
  return { limits, problems };
}
