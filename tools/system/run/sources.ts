/** The source files of `greenbar run`: their language, and the copybooks and macros that they use. */
import { MEMBER_NAME_LENGTH } from '../../../os/data/names.ts';
import { languageOf } from '../text/job-deck.ts';
import { readTextFile, type TextOptions, type UserFile } from '../text/text-file.ts';
import { UserError } from '../user-error.ts';

export interface Source {
  /** What diagnostics should call it. */
  name: string;
  lines: string[];
}

export interface Program extends Source {
  language: 'COBOL' | 'assembler';
}

/** Files that may be copybooks or macros, by member name. Each is read only if it is used. */
export type Candidates = ReadonlyMap<string, () => UserFile>;

/** Free-format COBOL is not held to the width of a card. */
const LONGEST_COBOL_LINE = 255;
const COBOL_ENDING = /\.(cbl|cob|cobol)$/i;
const ASSEMBLER_ENDING = /\.(asm|s|mlc|bal|hlasm|alc)$/i;

const MEMBER_USES = {
  COBOL: /\bCOPY\s+['"]?([\w@#$-]+)/gi,
  // Any operation could be a macro.
  assembler: /^[^* \n]* +(?:COPY +)?([\w@#$]+)/gim,
};

export function readProgram(file: UserFile, options: TextOptions): Program {
  const lines = readTextFile(file, { ...options, width: LONGEST_COBOL_LINE });
  const found = languageOf(lines);
  if (found === 'JCL') {
    throw new UserError(`${file.name}:1: this is JCL. To run it: greenbar submit ${file.name}`);
  }
  if (COBOL_ENDING.test(file.name) || (found === 'COBOL' && !ASSEMBLER_ENDING.test(file.name))) {
    return { name: file.name, lines, language: 'COBOL' };
  }
  if (found === undefined && !ASSEMBLER_ENDING.test(file.name)) {
    throw new UserError(
      `${file.name} looks like neither COBOL nor assembler. Name it .cbl or .asm.`,
    );
  }
  return { name: file.name, lines: readTextFile(file, options), language: 'assembler' };
}

/** The members that the programs use, directly or through one another. */
export function membersUsed(
  programs: readonly Program[],
  candidates: Candidates,
  options: TextOptions,
): Map<string, Source> {
  const members = new Map<string, Source>();
  const scan = (lines: readonly string[], language: Program['language']): void => {
    for (const [, word] of lines.join('\n').matchAll(MEMBER_USES[language])) {
      // As on z/OS, only the first eight characters of a copybook's name count.
      const member = word.toUpperCase().slice(0, MEMBER_NAME_LENGTH);
      const file = candidates.get(word.toUpperCase())?.();
      if (!file) continue;
      const earlier = members.get(member)?.name;
      if (earlier === file.name) continue;
      if (earlier)
        throw new UserError(`${earlier} and ${file.name} would both be member ${member}.`);
      const width = language === 'COBOL' ? LONGEST_COBOL_LINE : undefined;
      const source = { name: file.name, lines: readTextFile(file, { ...options, width }) };
      members.set(member, source);
      scan(source.lines, language);
    }
  };
  for (const { lines, language } of programs) scan(lines, language);
  return members;
}
