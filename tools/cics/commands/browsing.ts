/** STARTBR, READNEXT, READPREV, RESETBR and ENDBR. */
import type { VsamRecord } from '../../../os/data/vsam/orders.ts';
import { bytesOfKey, HIGHEST_KEY } from '../../../os/data/vsam/storage/keys.ts';
import type { Service } from '../../../os/services/service.ts';
import { raise } from '../language/conditions.ts';
import type { Browse } from '../recovery/unit-of-work.ts';
import type { Call, CommandHandler } from './call.ts';
import { FileAccess, Resp2 } from './record-id.ts';

/** A RIDFLD of HIGH-VALUES stands after the last record. */
const isEnd = (id: string): boolean => /^\xff+$/.test(id);
const browseName = (call: Call, { name }: FileAccess): string =>
  `${name} ${call.number('REQID') ?? 0}`;

function browseOf(call: Call, access: FileAccess): Browse {
  return (
    call.cics.work.browses.get(browseName(call, access)) ??
    raise('INVREQ', Resp2.notBrowsing, `No STARTBR of ${access.name} has succeeded.`)
  );
}

function position(call: Call, access: FileAccess): void {
  const { id } = access;
  const keyLength = access.genericLength();
  if (!isEnd(id) && !access.find(id.slice(0, keyLength), !call.has('EQUAL'))) access.notFound();
  call.cics.work.browses.set(browseName(call, access), { id, keyLength });
}

function* startBrowse(call: Call): Service {
  const access = yield* FileAccess.open(call, 'BROWSE');
  if (call.cics.work.browses.has(browseName(call, access)))
    raise('INVREQ', Resp2.browsing, `${access.name} is being browsed under this REQID already.`);
  position(call, access);
}

function* resetBrowse(call: Call): Service {
  const access = yield* FileAccess.open(call, 'BROWSE');
  browseOf(call, access);
  position(call, access);
}

function* endBrowse(call: Call): Service {
  const access = yield* FileAccess.open(call, 'BROWSE');
  browseOf(call, access);
  call.cics.work.browses.delete(browseName(call, access));
}

/** A change of direction gives the same record again. Going back from a new key needs that very record. */
function nextRecord(
  call: Call,
  access: FileAccess,
  browse: Browse,
  forward: boolean,
): VsamRecord | undefined {
  const { id } = access;
  const last = id === browse.id ? browse.last : undefined;
  if (last && last.forward === forward) return access.seek(last.record, forward ? '>' : '<');
  if (last) return access.seek(last.record, forward ? '>=' : '<=');
  if (forward)
    return access.find(
      id.slice(0, browse.keyLength && (call.number('KEYLENGTH') ?? browse.keyLength)),
      true,
    );
  if (browse.keyLength !== undefined)
    raise('INVREQ', 24, 'READPREV cannot follow a STARTBR with GENERIC.');
  return isEnd(id)
    ? access.seek({ order: HIGHEST_KEY }, '<=')
    : (access.find(id, false) ?? access.notFound());
}

function reader(forward: boolean): CommandHandler {
  return function* (call): Service {
    const access = yield* FileAccess.open(call, 'BROWSE');
    const browse = browseOf(call, access);
    const record =
      nextRecord(call, access, browse, forward) ??
      raise(
        'ENDFILE',
        Resp2.endOfFile,
        `The browse has reached the ${forward ? 'end' : 'start'} of ${access.name}.`,
      );
    call.setBytes('RIDFLD', bytesOfKey(record.order));
    browse.id = access.id;
    browse.last = { record, forward };
    access.deliver(
      forward
        ? record
        : { ...record, hasDuplicate: access.seek(record, '<')?.order === record.order },
    );
  };
}

export const BROWSE_COMMANDS: Record<string, CommandHandler> = {
  STARTBR: startBrowse,
  RESETBR: resetBrowse,
  ENDBR: endBrowse,
  READNEXT: reader(true),
  READPREV: reader(false),
};
