import { vi } from 'vitest';
import { findFreeDisplay } from '../../devices/display/free-display.ts';
import { Terminal3270 } from '../../devices/display/terminal.ts';

/** A person at a 3270 of a test system. Each action waits until the keyboard is free again. */
export class TerminalUser {
  /** With `userId` the terminal is vouched for, and logs on by itself. */
  constructor(system, { userId, ...options } = {}) {
    this.terminal = new Terminal3270(options);
    this.terminal.locked = true;
    this.terminal.plugInto(
      findFreeDisplay(system.mainframe.hardware.machine).display,
      'test',
      userId,
    );
  }

  /** Gives the screen once the keyboard is free and, if there is a pattern, the screen matches. */
  async sees(pattern = /^/) {
    const check = () => {
      const text = this.terminal.text().trimEnd();
      if (this.terminal.locked || !pattern.test(text))
        throw new Error(`Expected ${pattern}, but saw:\n${text}`);
      return text;
    };
    return vi.waitFor(check, { timeout: 60_000, interval: 2 });
  }

  /** Types `text`, in which a tab is the Tab key, then presses a key. */
  async enter(text = '', key = 'Enter') {
    await this.sees();
    text.split('\t').forEach((part, index) => {
      if (index > 0) this.terminal.press('Tab');
      this.terminal.type(part);
    });
    this.terminal.press(key);
    return this.sees();
  }

  /** From the logon screen to TSO's READY, without ISPF. */
  async logOnToReady(userId, password) {
    await this.sees(/LOGON/);
    for (const text of [userId, password, '']) {
      this.terminal.type(text);
      this.terminal.press('Tab');
    }
    return this.enter('NONE');
  }

  /** Runs a TSO command on a cleared screen, and gives what it printed. */
  async command(text) {
    await this.enter('', 'Clear');
    const lines = (await this.enter(text)).split('\n').map((line) => line.slice(1));
    return lines
      .slice(Math.ceil(text.length / 79))
      .join('\n')
      .replace(/\n?READY$/, '');
  }

  drop() {
    this.terminal.unplug();
  }
}
