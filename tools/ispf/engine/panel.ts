/** What a panel is: rows of text and input fields, and what to do when the user answers. */
import type { ColorName, HighlightName } from '../../../devices/display/stream/codes.ts';
import type { Service } from '../../../os/services/service.ts';

/** One 3270 field. Its attribute takes the position before it, which shows as a blank. */
export interface Segment {
  text: string;
  /** By default, the length of the text. */
  width?: number;
  color?: ColorName;
  highlight?: HighlightName;
  /** The name under which a reply has what the user types here. Without one it is protected. */
  input?: string;
  /** Colours for single characters, where they differ from the field's. */
  colors?: (ColorName | undefined)[];
  /** Characters to show in reverse, as what FIND has found. */
  marked?: { start: number; end: number };
  /** The user's own data: it is padded as the text has it, and `=3.4` in it is no jump. */
  verbatim?: boolean;
}

export type Row = Segment[];

export interface Area {
  rows: number;
  columns: number;
}

export interface FieldPlace {
  field: string;
  offset: number;
}

export type Direction = 'UP' | 'DOWN' | 'LEFT' | 'RIGHT';

export interface Scroll {
  direction: Direction;
  amount: number | 'PAGE' | 'HALF' | 'DATA' | 'CSR' | 'MAX';
}

export interface Reply {
  /** The command line, or the command of the function key. Empty for a plain Enter. */
  command: string;
  /** Its first word in upper case, and the rest as typed. */
  verb: string;
  operands: string;
  /** The fields that the user has typed in. */
  changes: Map<string, string>;
  /** Undefined unless the cursor is in the body. */
  cursor: ({ row: number; column: number } & Partial<FieldPlace>) | undefined;
  /** For UP, DOWN, LEFT and RIGHT. */
  scroll: Scroll | undefined;
}

export type Outcome = 'end' | void;

export interface Panel {
  title: string;
  /** What F1 shows. A line that begins with # is a heading. */
  help: readonly string[];
  /** The word before the arrow. The default is Command. */
  prompt?: string;
  /** Gives it a scroll field, with this amount at first. */
  scrolls?: 'PAGE' | 'CSR';
  /** The function keys that it has beyond the usual ones, as the last line names them. */
  keys?: string;
  body(area: Area): Row[];
  /** For the top right corner when there is no message. It is asked after `body`. */
  position?(): string;
  /** By default the cursor goes to the command line. */
  cursor?(): FieldPlace | undefined;
  /** Throw a Refusal to show a message and keep the command. */
  enter(reply: Reply): Service<Outcome>;
  /** Before END leaves it. Throw a Refusal to stay. */
  end?(reply: Reply): Service;
}

/** The user asked for something that cannot be done. The message says why, and what would work. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** Where the cursor should go. */
    readonly field?: string,
  ) {
    super(message);
  }
}

export function unknownCommand({ verb }: Reply): Refusal {
  return new Refusal(`${verb} is not a command on this panel. Press F1 to see what is.`);
}

/** The new first position after a scroll along `total` things, of which `page` are seen at once. */
export function scrolled(
  first: number,
  { direction, amount }: Scroll,
  extent: { page: number; total: number; cursor?: number },
): number {
  const { page, total, cursor } = extent;
  const isBack = direction === 'UP' || direction === 'LEFT';
  const lastPage = Math.max(total - page, 0);
  if (amount === 'MAX') return isBack ? 0 : lastPage;
  // CSR brings the line that the cursor is on to the far edge.
  const toCursor = cursor === undefined || cursor < 0 ? 0 : isBack ? page - 1 - cursor : cursor;
  const distances = {
    PAGE: page,
    HALF: Math.ceil(page / 2),
    DATA: page - 1,
    CSR: toCursor || page,
  };
  const distance = typeof amount === 'number' ? amount : distances[amount];
  const furthest = direction === 'RIGHT' ? lastPage : Math.max(total - 1, 0);
  return isBack ? Math.max(first - distance, 0) : Math.min(first + distance, furthest);
}

export function isSideways({ direction }: Scroll): boolean {
  return direction === 'LEFT' || direction === 'RIGHT';
}

/** Such as `***** Top of Data *****`. */
export function banner(text: string, width: number): string {
  const left = '*'.repeat(Math.max(Math.floor((width - text.length - 2) / 2), 0));
  return `${left} ${text} `.padEnd(width, '*');
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
