/** Finds who handles an operator command, and runs it under a task in the master's address space. */
import { nearestWord } from '../../loader/messages/nearest-word.ts';
import type { CommandRequest, OperatorCommand, System } from '../services/system.ts';
import type { Kernel } from '../supervisor/kernel.ts';
import { commandFailed, commandInvalid, commandRefused, invalidParameter } from './messages.ts';

type Issuer = NonNullable<Parameters<System['command']>[1]>;

/** Upper case, but inside quotes. */
function fold(text: string): string {
  return text.replace(/('[^']*')|[^']+/g, (part, quoted) => (quoted ? part : part.toUpperCase()));
}

function splitVerb(text: string): [verb: string, operands: string] {
  // A reply needs no verb: 01,U or 1 U.
  if (/^\d/.test(text)) return ['R', text];
  const [verb] = /^([A-Z]+|.)/.exec(text)!;
  return [verb, text.slice(verb.length).trim()];
}

function choose(
  commands: readonly OperatorCommand[],
  operands: string,
): OperatorCommand | undefined {
  const [keyword] = operands.split(/[,= ]/);
  return (
    commands.find(({ keywords }) => keywords?.includes(keyword)) ??
    commands.find(({ keywords }) => !keywords)
  );
}

export function issueCommand(
  system: Kernel,
  given: string,
  { userId, respond: tellIssuer }: Issuer,
): void {
  const text = fold(given.trim());
  if (text === '') return;
  const [verb, operands] = splitVerb(text);
  const respond: CommandRequest['respond'] = (response) => {
    system.wto(response);
    tellIssuer?.(typeof response === 'string' ? [response] : response);
  };
  system.console.record({ lines: [text], time: system.now(), jobId: userId ?? 'CONSOLE' });

  const { commands } = system.hooks;
  const ofVerb = commands.filter(({ verbs }) => verbs.includes(verb));
  const command = choose(ofVerb, operands);
  if (ofVerb.length === 0) {
    const meant = nearestWord(
      verb,
      commands.flatMap(({ verbs }) => verbs.filter((each) => each.length > 2)),
    );
    respond(commandInvalid.line({ verb, meant }));
  } else if (!command) {
    respond([invalidParameter.line(ofVerb[0].verbs[0]), ...ofVerb.map(({ help }) => `  ${help}`)]);
  } else {
    const [name] = command.verbs;
    const level = name === 'DISPLAY' || name === 'HELP' ? 'READ' : 'UPDATE';
    system.startSystemTask(
      'IEEVWAIT',
      (task) => {
        // A subsystem with a prefix checks its own commands, since only it knows what they mean.
        const isAllowed =
          !/^[A-Z]/.test(name) ||
          system.mayAccess({ userId, resourceClass: 'OPERCMDS', name: `MVS.${name}`, level });
        return isAllowed
          ? command.run(task, { text, operands, userId, respond })
          : respond(commandRefused.line(name));
      },
      (abend) => abend && respond(commandFailed.line({ verb: name, abend: abend.message })),
    );
  }
}
