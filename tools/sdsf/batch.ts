/** PGM=SDSF, which jobs use to issue operator commands. */
import { defineMessage } from '../../loader/messages/catalogue.ts';
import { openInput } from '../../os/data/host/input.ts';
import { openOutput } from '../../os/data/host/output.ts';
import type { HostProgram } from '../../os/services/host-program.ts';
import { issueCommand } from './operator-command.ts';

const LISTING = { recfm: 'FBA', lrecl: 133 };
const WARNING = 4;
/** These only prepare for reading the responses, which are always written here. */
const WITHOUT_EFFECT = /^(ULOG|END|SET +(CONSOLE|DELAY)\b.*)?$/;

const notInBatch = defineMessage<string>({
  id: 'GBSD001W',
  text: (statement) => `IN BATCH, SDSF TAKES ONLY /COMMANDS. IGNORED: ${statement}`,
  explanation: 'PGM=SDSF issues operator commands, and shows no panels.',
  action: 'To list jobs, use /$DJOBQ, or the TSO commands STATUS and OUTPUT under IKJEFT01.',
});

export const SDSF_BATCH: HostProgram = {
  name: 'SDSF',
  aliases: ['ISFAFD'],
  *run(task) {
    const cards = yield* (yield* openInput(task, 'ISFIN')).readLines();
    const output = yield* openOutput(task, 'ISFOUT', { attributes: LISTING });
    const log: string[] = [];
    let returnCode = 0;
    for (const statement of cards.map((card) => card.slice(0, 72).trim())) {
      if (statement.startsWith('/')) yield* issueCommand(task, statement.slice(1).trim(), log);
      else if (!WITHOUT_EFFECT.test(statement)) {
        log.push(notInBatch.line(statement));
        returnCode = WARNING;
      }
    }
    yield* output.writeLines(log.map((line) => ` ${line}`));
    yield* output.close();
    return returnCode;
  },
};
