/** Parses the conditional phrases that many statements end with. */
import type { Cursor } from '../cursor.ts';
import type { Phrases, StatementBody, StatementNode } from '../tree/statements.ts';

/** Reads the statements that are nested in another. */
export type BlockParser = (cursor: Cursor) => StatementNode[];

/** Reads a statement whose verb has been taken. */
export type StatementParser = (cursor: Cursor, block: BlockParser, verb: string) => StatementBody;

/** An optional word, one of some keywords, then an optional word. */
export interface PhraseForm {
  lead?: string;
  keywords: string[];
  tail?: string;
}

export const SIZE_ERROR: PhraseForm = { lead: 'ON', keywords: ['SIZE'], tail: 'ERROR' };
export const OVERFLOW: PhraseForm = { lead: 'ON', keywords: ['OVERFLOW'] };
export const EXCEPTION: PhraseForm = { lead: 'ON', keywords: ['EXCEPTION', 'OVERFLOW'] };
export const AT_END: PhraseForm = { lead: 'AT', keywords: ['END'] };
export const END_OF_PAGE: PhraseForm = { lead: 'AT', keywords: ['END-OF-PAGE', 'EOP'] };
export const INVALID_KEY: PhraseForm = { keywords: ['INVALID'], tail: 'KEY' };

/** The number of tokens in the phrase's opening words at `start`; 0 if they are not there. */
function lengthAt(cursor: Cursor, form: PhraseForm, start: number): number {
  let distance = start;
  if (cursor.wordAt(distance) === form.lead) distance++;
  if (!form.keywords.includes(cursor.wordAt(distance++))) return 0;
  if (['PROGRAM', 'DECLARATIVES'].includes(cursor.wordAt(distance))) return 0;
  return distance - start + (cursor.wordAt(distance) === form.tail ? 1 : 0);
}

export function atPhrase(cursor: Cursor, form: PhraseForm): boolean {
  return lengthAt(cursor, form, cursor.at('NOT') ? 1 : 0) > 0;
}

export function acceptPhrase(cursor: Cursor, form: PhraseForm): boolean {
  const length = lengthAt(cursor, form, 0);
  cursor.position += length;
  return length > 0;
}

/**
 * In `READ .. INVALID KEY WRITE .. NOT INVALID KEY ..` the NOT phrase is the READ's, unless the
 * WRITE goes on to end with its own terminator.
 */
function belongsToOuterStatement(cursor: Cursor, form: PhraseForm, verb: string): boolean {
  const outer = cursor.openPhrases.at(-1);
  if (outer?.words !== form.keywords[0]) return false;
  let wanted = outer.verb === verb ? 2 : 1;
  for (let distance = 0; cursor.peek(distance).kind !== 'end'; distance++) {
    const word = cursor.wordAt(distance);
    if (word === `END-${verb}` && --wanted === 0) return false;
    if (word === '.' || (word === `END-${outer.verb}` && outer.verb !== verb)) break;
  }
  return true;
}

/** [phrase statement...] [NOT phrase statement...] [END-verb] */
export function parsePhrases(
  cursor: Cursor,
  block: BlockParser,
  verb: string,
  form: PhraseForm,
): Phrases {
  const phrases: Phrases = {};
  const parseFailure = (): void => {
    if (phrases.failure || !acceptPhrase(cursor, form)) return;
    cursor.openPhrases.push({ verb, words: form.keywords[0] });
    phrases.failure = block(cursor);
    cursor.openPhrases.pop();
  };
  parseFailure();
  const atNotPhrase = cursor.at('NOT') && atPhrase(cursor, form);
  if (atNotPhrase && (phrases.failure || !belongsToOuterStatement(cursor, form, verb))) {
    cursor.next();
    acceptPhrase(cursor, form);
    phrases.success = block(cursor);
    parseFailure();
  }
  cursor.skip(`END-${verb}`);
  return phrases;
}
