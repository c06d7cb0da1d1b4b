/** Numbers the lines of the source as the listing shows them, with the copybooks in place. */
import type { Span } from '../../../loader/messages/diagnostic.ts';
import type { SourceMember } from '../source/member.ts';

export interface ListedLine {
  card: string;
  copied: boolean;
  suppressed: boolean;
}

export class LineIds {
  /** The line with id 1 comes first. */
  readonly lines: ListedLine[] = [];
  /** The ids of each member's lines, under the COPY statement that brought it in. */
  private readonly ids = new Map<Span | undefined, number[]>();

  constructor(main: SourceMember) {
    this.add(main, false);
  }

  /** 0 for a place that is not in the source, such as PARM. */
  of({ from, line }: Span): number {
    return this.ids.get(from)?.[line - 1] ?? 0;
  }

  cardAt(span: Span): string | undefined {
    return this.lines[this.of(span) - 1]?.card;
  }

  private add(member: SourceMember, suppressed: boolean): void {
    const ids: number[] = [];
    this.ids.set(member.from, ids);
    let next = 0;
    for (const [index, card] of member.lines.entries()) {
      ids.push(this.lines.push({ card, copied: member.from !== undefined, suppressed }));
      for (; member.copies[next]?.afterLine <= index + 1; next++) {
        this.add(member.copies[next].member, suppressed || member.copies[next].suppress);
      }
    }
  }
}
