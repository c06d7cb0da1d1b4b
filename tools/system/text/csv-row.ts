/** A spreadsheet takes a cell that starts so for a formula. */
const FORMULA = /^\s*[=+\-@]/;

/** One line of CSV. Every text is quoted, and one that looks like a formula gets an apostrophe first. */
export function csvRow(cells: readonly (string | number)[]): string {
  const written = cells.map((cell) => {
    if (typeof cell === 'number') return String(cell);
    const text = cell.replace(/\p{Cc}/gu, ' ');
    return `"${FORMULA.test(text) ? "'" : ''}${text.replaceAll('"', '""')}"`;
  });
  return `${written.join(',')}\r\n`;
}
