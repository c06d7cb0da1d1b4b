/** The commands about the session itself: TIME, PROFILE, HELP and LOGOFF. */
import { allExplanations, defineMessage } from '../../../loader/messages/catalogue.ts';
import { wrapWords } from '../../../loader/text/wrap.ts';
import { zeroPadded } from '../../../loader/text/digits.ts';
import { isMemberName } from '../../../os/data/names.ts';
import { CommandError } from '../../utilities/idcams/messages.ts';
import { Keywords } from '../../utilities/idcams/syntax/keywords.ts';
import { dateText, durationText } from '../clock-text.ts';
import { findCommand, type TsoCommand } from '../command.ts';
import { invalid, termsOf } from '../operands.ts';

const timeUsed = defineMessage({
  id: 'IKJ56650I',
  text: (p: { time: string; cpu: string; service: number; session: string; date: string }) =>
    `TIME-${p.time}. CPU-${p.cpu} SERVICE-${p.service} SESSION-${p.session} ${p.date}`,
  explanation: 'The time of day, then the CPU time, service units and elapsed time of the session.',
  action: 'None.',
});

const profileShown = defineMessage({
  id: 'IKJ56688I',
  text: (settings: string[]) => settings.join('  '),
  explanation: 'These settings last until LOGOFF.',
  action: 'HELP PROFILE says what each means.',
});

const noHelp = defineMessage({
  id: 'IKJ56802I',
  text: (topic: string) => `HELP NOT AVAILABLE FOR ${topic}`,
  explanation: 'It is no command, message id or abend code.',
  action: 'HELP alone lists the commands.',
});

const NAME_WIDTH = 10;
const HELP_WIDTH = 78;

export const TIME: TsoCommand = {
  name: 'TIME',
  abbreviations: '',
  purpose: 'show the time, and what the session has used',
  syntax: '',
  *run({ task, tso, print }) {
    const now = task.system.now();
    const { tcbSeconds, serviceUnits } = task.space.usage;
    const hour = now.getUTCHours();
    const clock = `${zeroPadded(hour % 12 || 12, 2)}${now.toISOString().slice(13, 19)}`;
    print(
      timeUsed.line({
        time: `${clock} ${hour < 12 ? 'AM' : 'PM'}`,
        cpu: durationText(tcbSeconds),
        service: Math.round(serviceUnits),
        session: durationText((now.getTime() - tso.startedAt.getTime()) / 1000),
        date: dateText(now),
      }),
    );
    return 0;
  },
};

const SWITCHES = {
  MSGID: 'showsMessageIds',
  WTPMSG: 'showsJobLog',
  INTERCOM: 'acceptsMessages',
} as const;

export const PROFILE: TsoCommand = {
  name: 'PROFILE',
  abbreviations: 'PROF',
  purpose: 'show or change the settings of the session',
  syntax: `PREFIX(qualifier)|NOPREFIX   what goes in front of unquoted names
MSGID|NOMSGID                message ids
WTPMSG|NOWTPMSG              programs' messages to the job log
INTERCOM|NOINTERCOM          messages from SEND and NOTIFY`,
  *run({ tso, print }, text) {
    const switches = Object.entries(SWITCHES);
    const grammar = Object.fromEntries(
      switches.flatMap(([name]) => [
        [name, ''],
        [`NO${name}`, ''],
      ]),
    );
    const terms = termsOf(text);
    const operands = new Keywords<string>(terms, {
      ...grammar,
      PREFIX: 'PRE()',
      NOPREFIX: 'NOPRE',
      NOPROMPT: '',
      LIST: '',
    });
    if (operands.which('PREFIX', 'NOPREFIX')) {
      const prefix = operands.term('PREFIX')?.word ?? '';
      if (prefix !== '' && !isMemberName(prefix)) invalid('PREFIX', prefix);
      tso.prefix = prefix;
    }
    for (const [name, setting] of switches) {
      const chosen = operands.which(name, `NO${name}`);
      if (chosen) tso[setting] = chosen === name;
    }
    if (terms.length > 0 && !operands.has('LIST')) return 0;
    const shown = switches.map(([name, setting]) => (tso[setting] ? name : `NO${name}`));
    print(
      profileShown.line(['NOPROMPT', ...shown, tso.prefix ? `PREFIX(${tso.prefix})` : 'NOPREFIX']),
    );
    return 0;
  },
};

export const HELP: TsoCommand = {
  name: 'HELP',
  abbreviations: 'H',
  purpose: 'list the commands; explain one, or a message or abend code',
  syntax: 'command|message-id|abend-code',
  *run({ tso, print }, text) {
    const topic = termsOf(text)[0]?.word;
    const { commands } = tso.site;
    const command = findCommand(commands, topic ?? '');
    const entry = allExplanations().find(({ id }) => id === topic || id === `S${topic}`);
    if (topic === undefined) {
      const sorted = commands.toSorted((left, right) => left.name.localeCompare(right.name));
      for (const { name, purpose } of sorted) print(`${name.padEnd(NAME_WIDTH)}${purpose}`);
      print('HELP with a command shows its operands. ISPF starts the menus.');
    } else if (command) {
      const others =
        command.abbreviations && ` (or ${command.abbreviations.replaceAll(' ', ', ')})`;
      print(`${command.name}${others}: ${command.purpose}.`);
      for (const line of command.syntax.split('\n').filter(Boolean)) print(`  ${line}`);
    } else if (entry) {
      for (const paragraph of [`${entry.id}: ${entry.explanation}`, `Try: ${entry.action}`]) {
        for (const line of wrapWords(paragraph, HELP_WIDTH)) print(line);
      }
    } else {
      throw new CommandError(noHelp.line(topic));
    }
    return 0;
  },
};

export const LOGOFF: TsoCommand = {
  name: 'LOGOFF',
  abbreviations: 'LOGON',
  purpose: 'end the session',
  syntax: '',
  *run({ tso }) {
    tso.isEnding = true;
    return 0;
  },
};
