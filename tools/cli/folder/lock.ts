/**
 * The lock that keeps two processes from writing one system's volumes. It is a file that says
 * who holds it and how to reach them. A lock whose holder has died clears itself.
 */
import {
  linkSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

export const LOCK_NAME = 'lock';

export interface Holder {
  pid: number;
  host: string;
  /** The loopback port on which it takes commands from whoever knows the token. */
  port: number;
  token: string;
}

/** We cannot ask another computer about its processes, so holders keep touching the file. */
const HEARTBEAT_MS = 10_000;
const SILENCE_OF_THE_DEAD_MS = 3 * HEARTBEAT_MS;

function ageOf(path: string): number {
  return Date.now() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
}

function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException).code;
}

function processExists(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

export class Lock {
  private readonly path: string;
  private heartbeat?: NodeJS.Timeout;

  constructor(folder: string) {
    this.path = join(folder, LOCK_NAME);
  }

  /** Returns false if someone else holds it. */
  tryToTake(port: number, token: string): boolean {
    const text = JSON.stringify({ pid: process.pid, host: hostname(), port, token });
    const draft = `${this.path}.${token.slice(0, 12)}`;
    writeFileSync(draft, text, { mode: 0o600 });
    try {
      this.publish(draft, text);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      throw error;
    } finally {
      rmSync(draft, { force: true });
    }
    this.heartbeat = setInterval(() => this.touch(), HEARTBEAT_MS).unref();
    return true;
  }

  /** A link appears whole or not at all. Not every file system has links. */
  private publish(draft: string, text: string): void {
    try {
      linkSync(draft, this.path);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') throw error;
      writeFileSync(this.path, text, { mode: 0o600, flag: 'wx' });
    }
  }

  private touch(): void {
    try {
      utimesSync(this.path, new Date(), new Date());
    } catch {
      // The folder has been removed, so there is nobody left to tell.
    }
  }

  release(): void {
    if (!this.heartbeat) return;
    clearInterval(this.heartbeat);
    this.heartbeat = undefined;
    rmSync(this.path, { force: true });
  }

  /** The living holder, if there is one. A dead holder's lock is cleared on the way. */
  holder(): Holder | undefined {
    const holder = this.read();
    if (holder === undefined) {
      if (ageOf(this.path) > 1000) this.clear(undefined);
      return undefined;
    }
    const alive = Lock.isLocal(holder)
      ? processExists(holder.pid)
      : ageOf(this.path) < SILENCE_OF_THE_DEAD_MS;
    if (!alive) this.clear(holder);
    return alive ? holder : undefined;
  }

  static isLocal(holder: Holder): boolean {
    return holder.host === hostname();
  }

  /** Removes the lock if it is still the dead holder's, and not one that has just been taken. */
  clear(dead: Holder | undefined): void {
    const guard = `${this.path}.clearing`;
    if (ageOf(guard) > 2000) rmSync(guard, { recursive: true, force: true });
    try {
      mkdirSync(guard);
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return;
      throw error;
    }
    try {
      if (this.read()?.token === dead?.token) rmSync(this.path, { force: true });
    } finally {
      rmSync(guard, { recursive: true, force: true });
    }
  }

  private read(): Holder | undefined {
    try {
      const holder = JSON.parse(readFileSync(this.path, 'utf8')) as Holder | null;
      return holder && holder.pid > 0 && typeof holder.token === 'string' ? holder : undefined;
    } catch (error) {
      if (error instanceof SyntaxError || codeOf(error) === 'ENOENT') return undefined;
      throw error;
    }
  }
}
