/** Something that is read many times, in a loop or in each pass, and parsed only once. */
export class ParsedOnce {
  private parser: unknown;
  private parsed: unknown;

  parsedBy<Result>(parser: (self: this) => Result): Result {
    if (this.parser !== parser) {
      this.parsed = parser(this);
      this.parser = parser;
    }
    return this.parsed as Result;
  }
}
