/** A panel that shows lines which cannot be changed: Browse, help, and SDSF's output and log. */
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { hex } from '../../../cpu/encoding/hex.ts';
import { zeroPadded } from '../../../loader/text/digits.ts';
import type { Service } from '../../../os/services/service.ts';
import { Finder, type Match, type Searched } from '../search/finder.ts';
import { parseSearch } from '../search/request.ts';
import { HEAD_ROWS } from './frame.ts';
import {
  type Area,
  banner,
  isSideways,
  type Outcome,
  type Panel,
  Refusal,
  type Reply,
  type Row,
  scrolled,
  unknownCommand,
} from './panel.ts';
import type { Screen } from './screen.ts';

export interface Viewed {
  title: string;
  help: readonly string[];
  prompt?: string;
  /** Asked for each screen, so it may grow. */
  lines(): readonly string[];
  /** Starts at the end, and stays there as lines are added. */
  followsEnd?: boolean;
  /** The column to start at, from 0. */
  left?: number;
  command?(reply: Reply, viewer: Viewer): Service<Outcome>;
}

const HEX_ROWS = 4;

export function ruler(left: number, width: number): string {
  const mark = (column: number): string => {
    if (column % 10 === 0) return String((column / 10) % 10);
    return column % 5 === 0 ? '+' : '-';
  };
  return Array.from({ length: width }, (_, index) => mark(left + index + 1)).join('');
}

/** The high and the low digit of each character, as the two rows that go under it. */
export function hexRows(text: string): [string, string] {
  const pairs = Array.from(toEbcdic(text), (byte) => hex(byte, 2));
  return [pairs.map((pair) => pair[0]).join(''), pairs.map((pair) => pair[1]).join('')];
}

export function columnsLabel(left: number, width: number, digits: number): string {
  return [left + 1, left + width].map((column) => zeroPadded(column, digits)).join(' ');
}

/** For HEX, CAPS and their kin: no operand means ON. */
export function onOrOff({ verb, operands }: Reply): boolean {
  const [word] = operands.toUpperCase().split(' ');
  if (!['', 'ON', 'OFF'].includes(word)) throw new Refusal(`Type ${verb} ON or ${verb} OFF.`);
  return word !== 'OFF';
}

export class Viewer implements Panel {
  readonly title: string;
  readonly help: readonly string[];
  readonly prompt: string | undefined;
  readonly scrolls = 'PAGE';
  readonly keys = 'F5=Rfind';
  /** The line at the top, counted from 1. At 0 the banner is there. */
  top = 0;
  private left: number;
  private page: number;
  private width: number;
  private isAtEnd: boolean;
  private showsHex = false;
  private showsRuler = false;
  private finder: Finder | undefined;
  private found: Match | undefined;

  constructor(
    private readonly screen: Screen,
    private readonly viewed: Viewed,
  ) {
    ({ title: this.title, help: this.help, prompt: this.prompt, left: this.left = 0 } = viewed);
    // A chained command may come before the first drawing.
    const { rows, columns } = screen.session.host.size;
    [this.page, this.width] = [rows - HEAD_ROWS - 1, columns - 1];
    this.isAtEnd = viewed.followsEnd ?? false;
  }

  body({ rows, columns }: Area): Row[] {
    const lines = this.viewed.lines();
    const width = (this.width = columns - 1);
    this.page = Math.max(
      Math.floor((rows - Number(this.showsRuler)) / (this.showsHex ? HEX_ROWS : 1)),
      1,
    );
    if (this.isAtEnd) this.top = Math.max(lines.length + 2 - this.page, 0);
    const blue = (text: string): Row => [{ text, color: 'blue' }];
    const body = this.showsRuler ? [blue(ruler(this.left, width))] : [];
    if (this.top === 0) body.push(blue(banner('Top of Data', width)));
    for (let line = Math.max(this.top - 1, 0); line < lines.length && body.length < rows; line++) {
      const text = lines[line].slice(this.left, this.left + width);
      const start = this.found?.line === line ? this.found.column - this.left : undefined;
      const marked = start === undefined ? undefined : { start, end: start + this.found!.length };
      body.push([{ text, color: 'turquoise', marked }]);
      if (this.showsHex)
        body.push(
          ...hexRows(text).map((digits): Row => [{ text: digits, color: 'green' }]),
          blue('-'.repeat(width)),
        );
    }
    return [...body, blue(banner('Bottom of Data', width))];
  }

  position(): string {
    return `Line ${this.top} of ${this.viewed.lines().length}  Col ${columnsLabel(this.left, this.width, 3)}`;
  }

  *enter(reply: Reply): Service<Outcome> {
    const { verb, operands, scroll } = reply;
    if (!verb) return undefined;
    if (scroll) this.scroll(reply);
    else if (verb === 'F' || verb === 'FIND' || verb === 'RFIND')
      this.find(verb === 'RFIND' ? '' : operands);
    else if (verb === 'HEX') this.showsHex = onOrOff(reply);
    else if (verb === 'COLS' || verb === 'COL')
      this.showsRuler = operands ? onOrOff(reply) : !this.showsRuler;
    else if (verb === 'RESET' || verb === 'RES') [this.showsRuler, this.found] = [false, undefined];
    else if (/^L(OC|OCATE)?$/.test(verb)) {
      if (!/^\d+$/.test(operands)) throw new Refusal('Give a line number, as in LOCATE 120.');
      this.goTo(Number(operands));
    } else if (this.viewed.command) return yield* this.viewed.command(reply, this);
    else throw unknownCommand(reply);
    return undefined;
  }

  goTo(line: number): void {
    this.top = Math.min(line, this.viewed.lines().length);
    this.isAtEnd = false;
    this.found = undefined;
  }

  private scroll({ scroll, cursor }: Reply): void {
    const lines = this.viewed.lines();
    if (isSideways(scroll!)) {
      const total = lines.reduce((longest, { length }) => Math.max(longest, length), 0);
      this.left = scrolled(this.left, scroll!, {
        page: this.width,
        total,
        cursor: cursor && cursor.column - 1,
      });
      return;
    }
    const total = lines.length + 2;
    this.goTo(
      scrolled(this.top, scroll!, {
        page: this.page,
        total,
        cursor: this.showsHex ? undefined : cursor?.row,
      }),
    );
    this.isAtEnd = (this.viewed.followsEnd ?? false) && this.top + this.page >= total;
  }

  private find(operands: string): void {
    const isRepeat = operands === '' && this.finder !== undefined;
    const finder = isRepeat
      ? this.finder!
      : new Finder(parseSearch(operands, 1, this.finder?.request));
    this.finder = finder;
    const lines = this.viewed.lines();
    const searched: Searched = {
      count: lines.length,
      text: (line) => lines[line],
      bounds: [0, Infinity],
    };
    const from = isRepeat && this.found ? { ...this.found } : { line: this.top - 1, column: -1 };
    const match = finder.next(
      searched,
      { line: from.line, column: from.column + Number(!finder.goesBack) },
      isRepeat,
    );
    if (!match) return this.screen.say(finder.failure(searched));
    const isInView = match.line >= this.top - 1 && match.line < this.top + this.page - 3;
    this.goTo(isInView ? this.top : match.line);
    this.found = match;
    if (match.column < this.left || match.column + match.length > this.left + this.width) {
      this.left = Math.max(match.column + match.length - this.width, 0);
    }
    const isCount = finder.request.direction === 'ALL' && !isRepeat;
    this.screen.say(
      isCount ? finder.summary(finder.all(searched), 'found') : `${finder.name} found`,
    );
  }
}
