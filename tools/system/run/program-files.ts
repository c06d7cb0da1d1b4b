/** The files that programs use, so that `greenbar run` can write DD statements for them. */
import { DESCRIPTOR_LENGTH, recordKind } from '../../../os/data/attributes.ts';
import { compile } from '../../cobol/compile.ts';
import type { CobolFile } from '../../cobol/model/files.ts';
import { nestedStatements } from '../../cobol/model/nested-statements.ts';
import type { Program as CobolProgram } from '../../cobol/model/program.ts';
import type { Statement } from '../../cobol/model/statements.ts';
import type { RecordFormat } from '../access/system-access.ts';
import { COBOL_OPTIONS } from './generated-job.ts';
import type { Program, Source } from './sources.ts';

export interface ProgramFile {
  reads: boolean;
  writes: boolean;
  /** Of a sequential file, where the program says. */
  format?: RecordFormat;
  /** Of a VSAM file: the DD parameters that make one. */
  vsamParameters?: string[];
}

type Use = [ddname: string, file: ProgramFile];

const CONTINUATION_COLUMN = 71;
const CONTINUED_FROM_COLUMN = 15;

function describeCobolFile(file: CobolFile): Pick<ProgramFile, 'format' | 'vsamParameters'> {
  const { organization, maximumLength, recordingMode, keys } = file;
  if (organization !== 'sequential') {
    const recorg = { indexed: 'KS', relative: 'RR' }[organization as string] ?? 'ES';
    const key = keys
      .slice(0, 1)
      .flatMap(({ length, offset }) => [`KEYLEN=${length}`, `KEYOFF=${offset}`]);
    return { vsamParameters: [`RECORG=${recorg}`, `LRECL=${maximumLength}`, ...key] };
  }
  if (recordingMode === 'U') return { format: { recfm: 'U', lrecl: 0, blksize: maximumLength } };
  const recfm = { F: 'FB', V: 'VB', S: 'VBS' }[recordingMode];
  const lrecl = maximumLength + (recordingMode === 'F' ? 0 : DESCRIPTOR_LENGTH);
  return { format: { recfm, lrecl, blksize: 0 } };
}

function* opensIn(statements: readonly Statement[]): Generator<Use> {
  for (const statement of statements) {
    if (statement.kind === 'file' && statement.operation.kind === 'open') {
      const { mode } = statement.operation;
      const writes = mode === 'output' || mode === 'extend';
      yield [
        statement.file.ddname,
        { reads: !writes, writes, ...describeCobolFile(statement.file) },
      ];
    }
    yield* opensIn(nestedStatements(statement));
  }
}

function* opensOfProgram({ paragraphs, contained }: CobolProgram): Generator<Use> {
  for (const { statements } of paragraphs) yield* opensIn(statements);
  for (const inner of contained) yield* opensOfProgram(inner);
}

function* cobolUses(
  lines: readonly string[],
  members: ReadonlyMap<string, Source>,
): Generator<Use> {
  const texts = [lines, ...[...members.values()].map((member) => member.lines)];
  if (!texts.some((text) => text.some((line) => /\bSELECT\b/i.test(line)))) return;
  const { programs } = compile(lines, {
    parm: COBOL_OPTIONS,
    copybook: (name) => members.get(name)?.lines,
  });
  for (const program of programs) yield* opensOfProgram(program);
}

/** The operands of each DCB macro, with its continuation cards joined on. */
function dcbOperands(lines: readonly string[]): string[] {
  const operands: string[] = [];
  let isContinued = false;
  for (const line of lines) {
    const body = line.slice(0, CONTINUATION_COLUMN).toUpperCase();
    const first = /^[^* ]* +DCB +(\S+)/.exec(body)?.[1];
    if (isContinued)
      operands[operands.length - 1] += body.slice(CONTINUED_FROM_COLUMN).split(' ')[0];
    else if (first) operands.push(first);
    const isPartOfDcb: boolean = isContinued || first !== undefined;
    isContinued = isPartOfDcb && (line[CONTINUATION_COLUMN] ?? ' ') !== ' ';
  }
  return operands;
}

function* assemblerUses(lines: readonly string[]): Generator<Use> {
  for (const operands of dcbOperands(lines)) {
    const value = (keyword: string): string =>
      new RegExp(`\\b${keyword}=(\\([^)]*\\)|[^,]*)`).exec(operands)?.[1] ?? '';
    const recfm = value('RECFM') || 'FB';
    const lrecl = Number(value('LRECL'));
    const hasFormat = lrecl > 0 && recordKind(recfm) !== 'U';
    const format = hasFormat ? { recfm, lrecl, blksize: Number(value('BLKSIZE')) || 0 } : undefined;
    const startsWith = (letters: string): boolean =>
      new RegExp(`(^|[(,])[${letters}]`).test(value('MACRF'));
    if (value('DDNAME'))
      yield [value('DDNAME'), { reads: startsWith('GR'), writes: startsWith('PW'), format }];
  }
}

/** By DD name, over all the programs. */
export function filesOfPrograms(
  programs: readonly Program[],
  members: ReadonlyMap<string, Source>,
): Map<string, ProgramFile> {
  const files = new Map<string, ProgramFile>();
  for (const { language, lines } of programs) {
    for (const [ddname, use] of language === 'COBOL'
      ? cobolUses(lines, members)
      : assemblerUses(lines)) {
      const earlier = files.get(ddname) ?? use;
      files.set(ddname, {
        ...earlier,
        reads: earlier.reads || use.reads,
        writes: earlier.writes || use.writes,
      });
    }
  }
  return files;
}
