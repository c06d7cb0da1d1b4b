import { TerminalUser } from '../../support/terminal-user.ts';

/** A user at ISPF, who finds places on the screen by what they show. */
export class IspfUser extends TerminalUser {
  get lines() {
    return this.terminal.lines();
  }

  /** Types in the first input field after `label`, in place of what it holds. */
  fill(label: string, text: string) {
    const row = this.rowOf(label);
    this.terminal.moveCursor(row, this.lines[row].indexOf(label));
    this.terminal.press('Tab');
    this.terminal.press('EraseEOF');
    this.terminal.type(text);
    return this;
  }

  /** Types at the start of the row that shows `text`: a line command. */
  before(text: string, command: string) {
    this.terminal.moveCursor(this.rowOf(text, 2), 1);
    this.terminal.type(command);
    return this;
  }

  /** Types over `text`. */
  over(text: string, typed: string) {
    const row = this.rowOf(text, 2);
    this.terminal.moveCursor(row, this.lines[row].indexOf(text));
    this.terminal.type(typed);
    return this;
  }

  /** Puts a command on the command line, and presses a key. */
  async type(command: string, key = 'Enter') {
    await this.sees();
    this.fill('===>', command);
    return this.enter('', key);
  }

  key(key: string) {
    return this.enter('', key);
  }

  private rowOf(text: string, from = 0) {
    const row = this.lines.findIndex((line, index) => index >= from && line.includes(text));
    if (row < 0) throw new Error(`${text} is not on the screen:\n${this.terminal.text()}`);
    return row;
  }
}
