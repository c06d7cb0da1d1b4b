/** /zosmf/tsoApp: one TSO command, in an address space of its own. */
import { runTsoCommand } from '../../tso/one-command.ts';
import { readTextFile } from '../../system/text/text-file.ts';
import { HttpError, json, type Reply } from '../http/exchange.ts';
import { type Caller, textField, type ZosmfRoute } from './caller.ts';

const LONGEST_COMMAND = 32_000;

async function issue({ mainframe, request, userId }: Caller): Promise<Reply> {
  const body = await request.json();
  if ((body.cmdState ?? 'stateless') !== 'stateless') {
    throw new HttpError(400, 'Only stateless TSO commands are supported.');
  }
  const file = { name: 'tsoCmd', bytes: new TextEncoder().encode(textField(body, 'tsoCmd')) };
  const [command, ...more] = readTextFile(file, { encoding: 'utf-8', width: LONGEST_COMMAND });
  if (!command || more.length > 0) throw new HttpError(400, '"tsoCmd" must be one line.');
  const { lines } = await runTsoCommand(mainframe.os.system, userId, command);
  return json({ cmdResponse: [...lines, 'READY '].map((message) => ({ message })) });
}

export const TSO_ROUTES: ZosmfRoute[] = [{ method: 'PUT', path: 'tsoApp/v1/tso', answer: issue }];
