/**
 * The catalogue of messages. Each is defined beside the code that issues it, and that one entry
 * feeds the job log, the listings and `greenbar explain`. It lives in the lowest layer that
 * issues messages.
 */

/** What a reader is told about a message id, an abend code or a file status. */
export interface Explanation {
  id: string;
  explanation: string;
  action: string;
}

export interface Message<Inserts = void> extends Explanation {
  text: (inserts: Inserts) => string;
  /** The message as it is issued: its id, a blank, then its text. */
  line: (inserts: Inserts) => string;
}

const entries: Explanation[] = [];

/** Enters something that has no text of its own, such as an abend code. */
export function defineExplanation<Entry extends Explanation>(entry: Entry): Entry {
  entries.push(entry);
  return entry;
}

export function defineMessage<Inserts = void>(
  entry: Omit<Message<Inserts>, 'line'>,
): Message<Inserts> {
  const line = (inserts: Inserts): string => `${entry.id} ${entry.text(inserts)}`;
  return defineExplanation({ ...entry, line });
}

/** The entries of every module loaded so far. */
export function allExplanations(): readonly Explanation[] {
  return entries;
}
