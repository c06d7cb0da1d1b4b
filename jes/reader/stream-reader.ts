/** Collects the cards that a card reader or an internal reader is fed, and submits their jobs. */
import { CARD_LENGTH } from '../../cpu/encoding/sizes.ts';
import { JesError } from '../jes.ts';
import { splitDeck } from './deck.ts';
import type { InputService } from './input-service.ts';
import { cardTooLong, jobSubmitted } from './messages.ts';

export class StreamReader {
  private cards: string[] = [];

  constructor(
    private readonly input: InputService,
    private readonly name: string,
    private readonly user: string,
    private readonly report: (message: string) => void,
  ) {}

  /** An EOF card submits what has come so far, and a PURGE card drops it. */
  add(card: string): void {
    const control = /^\/\*(EOF|PURGE) *$/.exec(card)?.[1];
    if (control === 'EOF') this.end();
    else if (control === 'PURGE') this.cards = [];
    else this.cards.push(card.trimEnd().padEnd(CARD_LENGTH));
  }

  end(): void {
    const cards = this.cards.splice(0);
    if (cards.length === 0) return;
    const long = cards.findIndex((card) => card.length > CARD_LENGTH);
    if (long >= 0) return this.report(cardTooLong.line({ reader: this.name, card: long + 1 }));
    const { jobs, problems } = splitDeck(cards);
    for (const { line, text } of problems) this.report(`${text} (${this.name}, card ${line})`);
    for (const job of jobs) this.submit(job.cards);
  }

  private submit(cards: string[]): void {
    try {
      const { record } = this.input.submit({ cards, user: this.user, reader: this.name });
      this.report(jobSubmitted.line({ job: record.name, id: record.id, reader: this.name }));
    } catch (error) {
      if (!(error instanceof JesError)) throw error;
      this.report(error.message);
    }
  }
}
