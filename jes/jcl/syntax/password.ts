const PASSWORD = /(?<=[ ,]PASSWORD=|^PASSWORD=)('([^']|'')*'|\([^)]*\)|[^ ,]*)/gi;

/** Leaves `PASSWORD=` without a value, which is still valid JCL. */
export function withoutPassword(text: string): string {
  return text.replace(PASSWORD, '');
}
