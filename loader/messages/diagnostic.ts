/** What a translator says about its input. It reports each mistake and carries on. */

/** A place in the source. Lines and card columns count from 1. */
export interface Span {
  member: string;
  line: number;
  column: number;
  length: number;
  /** The COPY statement, macro call or procedure call that brought this text in. */
  from?: Span;
}

/** The return code that a diagnostic gives its step, from information up to unrecoverable. */
export type Severity = 0 | 2 | 4 | 8 | 12 | 16;

export interface Diagnostic {
  id: string;
  severity: Severity;
  text: string;
  span: Span;
}

export function highestSeverity(diagnostics: readonly { severity: number }[]): number {
  return diagnostics.reduce((highest, { severity }) => Math.max(highest, severity), 0);
}

/** The form that editors understand, then the card with the place marked if it is at hand. */
export function renderDiagnostic({ id, text, span }: Diagnostic, card?: string): string[] {
  const lines = [`${span.member}:${span.line}:${span.column}: ${id} ${text}`];
  if (card !== undefined) {
    const marker = ' '.repeat(Math.max(span.column - 1, 0)) + '^'.repeat(Math.max(span.length, 1));
    lines.push(card.trimEnd(), marker);
  }
  for (let outer = span.from; outer; outer = outer.from) {
    lines.push(`  from ${outer.member}:${outer.line}`);
  }
  return lines;
}
