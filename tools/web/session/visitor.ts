/** Whoever has the page open. Nothing that the page sends is trusted, not even its types. */
import { securityOf } from '../../../os/security/security.ts';
import type { AccessRequest } from '../../../os/services/system.ts';
import type { Viewer } from '../../inspector/context.ts';
import type { Mainframe } from '../../system/mainframe.ts';
import { UserError } from '../../system/user-error.ts';
import { type Emit, fromBase64 } from './protocol.ts';

export class Visitor implements Viewer {
  /** What to undo when the page goes away. */
  readonly cleanups: (() => void)[] = [];

  constructor(
    readonly mainframe: Mainframe,
    readonly userId: string,
    readonly emit: Emit,
  ) {}

  get isOperator(): boolean {
    return securityOf(this.mainframe.os.system).isOperator(this.userId);
  }

  requireAccess(wanted: Omit<AccessRequest, 'userId'>): void {
    if (this.mainframe.os.system.mayAccess({ ...wanted, userId: this.userId })) return;
    throw new UserError(`${this.userId} has no ${wanted.level} access to ${wanted.name}.`);
  }
}

export function textFrom(value: unknown, longest = 256): string {
  if (typeof value === 'string' && value.length <= longest) return value;
  throw new UserError(`The page must send a text of at most ${longest} characters.`);
}

export function bytesFrom(value: unknown, longest: number): Uint8Array {
  if (typeof value === 'string' && value.length > (longest * 4) / 3 + 4) {
    throw new UserError(`The page can send at most ${Math.floor(longest / 1024)}K at once.`);
  }
  try {
    return fromBase64(textFrom(value, Infinity));
  } catch {
    throw new UserError('The page must send bytes in base 64.');
  }
}
