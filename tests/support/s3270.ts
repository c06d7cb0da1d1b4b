import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Debian's scriptable 3270 emulator. */
export class S3270 {
  constructor(...options) {
    this.child = spawn('s3270', ['-utf8', ...options], { stdio: ['pipe', 'pipe', 'ignore'] });
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  /** Carries out actions such as `String("abc")` in turn, and gives the data lines of the last. */
  async do(...actions) {
    let data = [];
    for (const action of actions) {
      this.child.stdin.write(`${action}\n`);
      data = [];
      for (let line = ''; line !== 'ok';) {
        line = (await this.lines.next()).value ?? 'error';
        if (line === 'error') throw new Error(`s3270 refused ${action}: ${data.join(' ')}`);
        if (line.startsWith('data: ')) data.push(line.slice('data: '.length));
      }
    }
    return data;
  }

  /** The screen, without trailing blanks. */
  async text() {
    return (await this.do('Ascii()')).map((line) => line.trimEnd()).join('\n');
  }

  async quit() {
    if (this.child.killed || this.child.exitCode !== null) return;
    this.child.kill('SIGKILL');
    await once(this.child, 'exit');
  }
}
