/** The operands of a device statement. Each is taken once, so that what is left can be named. */
export class Operands {
  private readonly words: string[];

  constructor(words: readonly string[]) {
    this.words = [...words];
  }

  /** The first operand. An asterisk stands for no file. */
  takeFileName(): string | undefined {
    const name = this.words.shift();
    return name === '*' ? undefined : name;
  }

  /** Whether any of these keywords is there. */
  takeFlag(...keywords: string[]): boolean {
    const index = this.words.findIndex((word) => keywords.includes(word.toLowerCase()));
    if (index >= 0) this.words.splice(index, 1);
    return index >= 0;
  }

  /** The value of `keyword=value`. */
  takeValue(keyword: string): string | undefined {
    const index = this.words.findIndex((word) => word.toLowerCase().startsWith(`${keyword}=`));
    return index < 0 ? undefined : this.words.splice(index, 1)[0].slice(keyword.length + 1);
  }

  takeRest(): string[] {
    return this.words.splice(0);
  }
}
