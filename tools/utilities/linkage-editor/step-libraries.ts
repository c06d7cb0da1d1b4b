/** What the linkage editor's INCLUDE statements and library calls find through a step's DD names. */
import { linkEdit, type LinkRequest } from '../../../loader/editor/link-edit.ts';
import type { Libraries as FindIncludable } from '../../../loader/editor/module-input.ts';
import { isObjectCard } from '../../../loader/object-deck.ts';
import { hasDd, openInput } from '../../../os/data/host/input.ts';
import { type Libraries, openLibraries } from '../../../os/data/host/libraries.ts';
import type { Service } from '../../../os/services/service.ts';
import type { Task } from '../../../os/services/task.ts';
import { includableMember } from './load-library.ts';

export class StepLibraries {
  private readonly libraries = new Map<string, Libraries>();
  /** DD names that are included whole. Undefined until they have been read. */
  private readonly decks = new Map<string, Uint8Array[] | undefined>();

  constructor(private readonly task: Task) {}

  readonly find: FindIncludable = (ddname, member) => {
    if (!hasDd(this.task, ddname)) return 'no dd';
    if (member === undefined) {
      const cards = this.decks.get(ddname);
      this.decks.set(ddname, cards);
      return cards ? { kind: 'cards', cards } : 'no member';
    }
    const libraries = this.libraries.get(ddname) ?? openLibraries(this.task, ddname);
    this.libraries.set(ddname, libraries);
    const library = libraries.find(member)?.library;
    return (library && includableMember(library, member)) ?? 'no member';
  };

  /**
   * Reading a sequential data set may wait, which the editor cannot. So a trial link finds out
   * which ones it will ask for, and they are read beforehand.
   */
  *readAhead(request: LinkRequest): Service {
    if (request.cards.every(isObjectCard)) return;
    for (;;) {
      Array.from(linkEdit(request));
      const unread = [...this.decks].filter(([, cards]) => !cards).map(([ddname]) => ddname);
      if (unread.length === 0) return;
      for (const ddname of unread) {
        const input = yield* openInput(this.task, ddname);
        this.decks.set(ddname, yield* input.readAll());
      }
    }
  }
}
