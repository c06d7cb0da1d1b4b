/** The page's 3270. The screen and the keyboard are in the browser; only whole records travel. */
import { findFreeDisplay } from '../../../devices/display/free-display.ts';
import type { HostLine } from '../../../devices/display/line.ts';
import type { ModelNumber } from '../../../devices/display/stream/codes.ts';
import { UserError } from '../../system/user-error.ts';
import { type PageCalls, toBase64 } from './protocol.ts';
import { bytesFrom, type Visitor } from './visitor.ts';

const MODELS = [2, 3, 4, 5];
const LONGEST_RECORD = 32 * 1024;

export function terminalCalls(
  visitor: Visitor,
): Pick<PageCalls, 'connectTerminal' | 'terminalRecord' | 'terminalAttention'> {
  let host: HostLine | undefined;
  visitor.cleanups.push(() => host?.disconnect());
  return {
    connectTerminal(model) {
      if (!MODELS.includes(model)) throw new UserError('A 3270 is of model 2, 3, 4 or 5.');
      host?.disconnect();
      const free = findFreeDisplay(visitor.mainframe.hardware.machine);
      if (!free) throw new UserError('Every 3270 of this system is in use.');
      host = free.display.connect({
        model: model as ModelNumber,
        extended: true,
        name: 'the page',
        userId: visitor.userId,
        send: (record) => visitor.emit('terminalRecord', toBase64(record)),
        close: () => visitor.emit('terminalClosed', null),
      });
      return free.name;
    },
    terminalRecord: (record) => host?.send(bytesFrom(record, LONGEST_RECORD)),
    terminalAttention: () => host?.attention(),
  };
}
