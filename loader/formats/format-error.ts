/** A damaged object deck or load module. `record` counts from 1; 0 is the directory entry. */
export class FormatError extends Error {
  constructor(
    readonly record: number,
    readonly problem: string,
    /** Fetch has one reason code for a bad address and another for a bad record. */
    readonly isBadAddress = false,
  ) {
    super(`${record === 0 ? 'DIRECTORY ENTRY' : `RECORD ${record}`}: ${problem}`);
  }
}
