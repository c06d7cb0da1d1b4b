/** The lines by which most panels ask for a data set. */
import { isVolser } from '../../../os/data/names.ts';
import { parseTarget, type Target } from '../data/names.ts';
import { Refusal } from '../engine/panel.ts';
import type { Screen } from '../engine/screen.ts';

export const NAME_HELP = [
  '#Naming a data set',
  ' Fill in Project, Group and Type, which are the three parts of its name; or',
  ' give a whole name under Other, which then counts instead. A name without',
  " quotes gets your user id in front: JCL(HELLO) is 'userid.JCL(HELLO)'.",
];

/** `side` tells apart the two sets of fields of Move/Copy. */
export function entryLines({ member = true, side = '' } = {}): string[] {
  return [
    '#ISPF Library:',
    `   Project . . . {${side}project:8}`,
    `   Group . . . . {${side}group:8}`,
    `   Type  . . . . {${side}type:8}`,
    ...(member
      ? [`   Member  . . . {${side}member:8} (Blank or pattern for member selection list)`]
      : []),
    '',
    '#Other Partitioned or Sequential Data Set:',
    `   Name  . . . . {${side}name:56}`,
    `   Volume Serial {${side}volume:6} (If not cataloged)`,
  ];
}

export function enteredTarget(
  screen: Screen,
  { member: wantsMember = true, side = '' } = {},
): Target {
  const { host, profile } = screen.session;
  const value = (field: string): string => profile[side + field] ?? '';
  if (value('name')) {
    const volume = value('volume') || undefined;
    if (volume && !isVolser(volume))
      throw new Refusal(`${volume} is not a volume serial.`, `${side}volume`);
    const target = parseTarget(host, value('name'), `${side}name`);
    if (target.member && !wantsMember)
      throw new Refusal('Name the data set alone, with no member.', `${side}name`);
    return { ...target, volume };
  }
  const parts = ['project', 'group', 'type'].map(value).filter(Boolean);
  if (parts.length === 0)
    throw new Refusal("Type a data set name, such as JCL or 'SYS1.MACLIB'.", `${side}name`);
  const member = wantsMember && value('member') ? `(${value('member')})` : '';
  return parseTarget(host, `'${parts.join('.')}${member}'`, `${side}project`);
}
