/** Splits at the commas that stand outside parentheses and quotes. */
export function splitAtCommas(text: string): string[] {
  const operands = [''];
  let depth = 0;
  let quoted = false;
  for (const character of text) {
    if (character === "'") quoted = !quoted;
    if (!quoted && character === '(') depth++;
    if (!quoted && character === ')') depth--;
    if (character === ',' && depth === 0 && !quoted) operands.push('');
    else operands[operands.length - 1] += character;
  }
  return operands;
}
