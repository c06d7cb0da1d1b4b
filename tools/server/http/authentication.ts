/** Who sent a request: by HTTP Basic, or by the token of an earlier login. */
import { randomBytes } from 'node:crypto';
import type { Security } from '../../../os/security/security.ts';
import { HttpError, type HttpRequest } from './exchange.ts';

/** z/OSMF's names for a token's cookie. Clients choose either. */
export const TOKEN_COOKIES = ['LtpaToken2', 'jwtToken'];
const TOKEN_LIFE_MS = 8 * 3_600_000;
const MOST_TOKENS_OF_A_USER = 50;

interface Session {
  userId: string;
  /** A new password ends the sessions that were begun with the old one. */
  passwordHash: string | undefined;
  expires: number;
}

function unauthorized(message: string): HttpError {
  return new HttpError(401, message, {
    'WWW-Authenticate': 'Basic realm="Greenbar", charset="UTF-8"',
  });
}

function tokenOf(request: HttpRequest): string | undefined {
  const bearer = /^Bearer +(\S+)$/i.exec(request.header('Authorization') ?? '');
  const cookie = new RegExp(`(?:^|; *)(?:${TOKEN_COOKIES.join('|')})=([^;]+)`);
  return (bearer ?? cookie.exec(request.header('Cookie') ?? ''))?.[1];
}

export class Authenticator {
  private readonly sessions = new Map<string, Session>();

  constructor(private readonly security: Security) {}

  /** Gives the user's id, or throws. */
  async userOf(request: HttpRequest): Promise<string> {
    // A browser adds credentials by itself, but no other site can make it add this header.
    const isFromBrowser = request.header('Origin') ?? request.header('Sec-Fetch-Site');
    const changes = request.message.method !== 'GET';
    if (isFromBrowser && changes && request.header('X-CSRF-ZOSMF-HEADER') === undefined) {
      throw new HttpError(403, 'A request from a browser needs the header X-CSRF-ZOSMF-HEADER.');
    }
    const basic = /^Basic +(\S+)$/i.exec(request.header('Authorization') ?? '');
    return basic
      ? this.byPassword(Buffer.from(basic[1], 'base64').toString())
      : this.userOfToken(tokenOf(request));
  }

  logIn(userId: string): string {
    const own = [...this.sessions].filter(([, session]) => session.userId === userId);
    if (own.length >= MOST_TOKENS_OF_A_USER) this.sessions.delete(own[0][0]);
    const token = randomBytes(32).toString('base64url');
    const passwordHash = this.security.user(userId)?.passwordHash;
    this.sessions.set(token, { userId, passwordHash, expires: Date.now() + TOKEN_LIFE_MS });
    return token;
  }

  logOut(request: HttpRequest): void {
    this.sessions.delete(tokenOf(request) ?? '');
  }

  private async byPassword(credentials: string): Promise<string> {
    const [typedId, ...password] = credentials.split(':');
    const userId = typedId.toUpperCase();
    if (await this.security.logOn(userId, password.join(':'))) return userId;
    throw unauthorized('The user id or the password is wrong.');
  }

  userOfToken(token: string | undefined): string {
    if (token === undefined) throw unauthorized('Give a user id and password.');
    const session = this.sessions.get(token);
    const user = session && this.security.user(session.userId);
    const isValid = user && !user.revoked && user.passwordHash === session.passwordHash;
    if (isValid && session.expires > Date.now()) return user.id;
    throw unauthorized('The token is not valid, or has expired. Log in again.');
  }
}
