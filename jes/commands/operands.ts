import { parseOperands } from '../jcl/syntax/operands.ts';
import { JesError } from '../jes.ts';

/** The operands of a $ command. Each is taken once, and any that is left over is refused. */
export class Operands {
  private readonly left = new Map<string, string>();

  constructor(text: string) {
    for (const { keyword, value } of parseOperands(text)) {
      this.left.set(keyword ?? value.text, keyword === undefined ? '' : value.text);
    }
  }

  /** The value under any of its spellings; the empty string for an operand that has none. */
  take(...spellings: string[]): string | undefined {
    const spelling = spellings.find((one) => this.left.has(one));
    if (spelling === undefined) return undefined;
    const value = this.left.get(spelling);
    this.left.delete(spelling);
    return value;
  }

  /** Call it before the command changes anything. */
  requireNoMore(): void {
    for (const operand of this.left.keys()) {
      throw new JesError(`This command has no operand ${operand}.`);
    }
  }
}
