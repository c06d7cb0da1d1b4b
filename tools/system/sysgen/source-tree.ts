/** The project's non-TypeScript sources, by their paths from its root. */
export type SourceTree = ReadonlyMap<string, string>;

export interface SourceFile {
  path: string;
  /** The file's name without its ending, in upper case. */
  member: string;
  lines: string[];
}

/** In order of path, so that a system does not depend on the order of a directory. */
export function sourcesMatching(tree: SourceTree, pattern: RegExp): SourceFile[] {
  const paths = [...tree.keys()].filter((path) => pattern.test(path)).sort();
  return paths.map((path) => ({
    path,
    member: path.replace(/^.*\//, '').replace(/\..*$/, '').toUpperCase(),
    lines: (tree.get(path) ?? '').trimEnd().split(/\r?\n/),
  }));
}
