/** /zosmf/restconsoles: operator commands, with the sender's own authority. */
import { setTimeout as sleep } from 'node:timers/promises';
import { HttpError, json } from '../http/exchange.ts';
import { textField, type ZosmfRoute } from './caller.ts';

const CONSOLE = 'restconsoles/consoles/[^/]+';
const LONGEST_COMMAND = 126;
/** Nothing marks a command's last response, so a pause is taken for the end. */
const QUIET_MS = 50;
const PATIENCE_MS = 2000;
const MOST_RESPONSES_KEPT = 200;

export function consoleRoutes(): ZosmfRoute[] {
  /** The lines that have come for a command and have not been fetched, by its key. */
  const responses = new Map<string, { userId: string; lines: string[] }>();
  let commandCount = 0;

  const issue: ZosmfRoute['answer'] = async ({ mainframe, request, userId }) => {
    const body = await request.json();
    const command = textField(body, 'cmd');
    if (command.length > LONGEST_COMMAND || /\p{Cc}/u.test(command)) {
      throw new HttpError(400, `A command is one line of at most ${LONGEST_COMMAND} characters.`);
    }
    const key = `C${++commandCount}`;
    const lines: string[] = [];
    responses.set(key, { userId, lines });
    responses.delete(`C${commandCount - MOST_RESPONSES_KEPT}`);
    mainframe.os.system.command(command, { userId, respond: (more) => lines.push(...more) });
    if (body.async === 'Y') return json({ 'cmd-response-key': key });

    for (let waited = 0; waited < PATIENCE_MS; waited += QUIET_MS) {
      const before = lines.length;
      await sleep(QUIET_MS);
      if (before > 0 && lines.length === before) break;
    }
    const response = lines.splice(0).join('\r');
    const sought = typeof body['sol-key'] === 'string' && {
      'sol-key-detected': response.includes(body['sol-key']),
    };
    return json({ 'cmd-response': response, 'cmd-response-key': key, ...sought });
  };

  const collect: ZosmfRoute['answer'] = ({ userId }, key) => {
    const response = responses.get(key);
    if (response?.userId !== userId)
      throw new HttpError(404, `You have issued no command with the key ${key}.`);
    return json({ 'cmd-response': response.lines.splice(0).join('\r') });
  };

  return [
    { method: 'PUT', path: CONSOLE, answer: issue },
    { method: 'GET', path: `${CONSOLE}/solmsgs/([^/]+)`, answer: collect },
  ];
}
