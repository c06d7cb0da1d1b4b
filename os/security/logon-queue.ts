const FIRST_DELAY_MS = 250;
const LONGEST_DELAY_MS = 4000;
/** More attempts than this for one user, waiting at once, are refused unseen. */
const LONGEST_QUEUE = 200;
const MOST_USERS_REMEMBERED = 10_000;

interface Line {
  last: Promise<unknown>;
  waiting: number;
  failures: number;
}

/** Slows guessing: a user's attempts are taken one at a time, and each failure takes longer. */
export class LogonQueue {
  private readonly lines = new Map<string, Line>();

  async attempt(userId: string, check: () => boolean): Promise<boolean> {
    const line = this.lines.get(userId) ?? { last: Promise.resolve(), waiting: 0, failures: 0 };
    if (line.waiting >= LONGEST_QUEUE) return false;
    this.remember(userId, line);
    line.waiting++;
    const turn = line.last.then(async () => {
      const isRight = check();
      const delay = Math.min(FIRST_DELAY_MS * 2 ** line.failures, LONGEST_DELAY_MS);
      line.failures = isRight ? 0 : line.failures + 1;
      if (!isRight) await new Promise((resolve) => setTimeout(resolve, delay));
      return isRight;
    });
    line.last = turn.catch(() => {});
    return turn.finally(() => line.waiting--);
  }

  /** The least recently tried is forgotten first. */
  private remember(userId: string, line: Line): void {
    this.lines.delete(userId);
    this.lines.set(userId, line);
    if (this.lines.size > MOST_USERS_REMEMBERED) this.lines.delete([...this.lines.keys()][0]);
  }
}
