/** BLDINDEX and VERIFY. */
import { describeDd } from '../../../../os/data/host/describe.ts';
import type { AlternateIndex } from '../../../../os/data/vsam/alternate-index.ts';
import { Feedback, VsamError } from '../../../../os/data/vsam/feedback.ts';
import { bytesOfKey } from '../../../../os/data/vsam/storage/keys.ts';
import { pacer } from '../../../../os/data/vsam/support.ts';
import type { VsamFile } from '../../../../os/data/vsam/vsam-file.ts';
import type { Service } from '../../../../os/services/service.ts';
import { printable } from '../../common/printable.ts';
import type { Command, CommandContext } from '../command.ts';
import { CODE, CommandFailure, openError, recordError } from '../messages.ts';
import { nameOf } from '../names.ts';
import { Keywords, missing } from '../syntax/keywords.ts';
import { builtWithErrors, indexBuilt, notIndexed } from './messages.ts';
import { openCluster } from './records.ts';

/** The keys are always sorted in storage. */
const GRAMMAR = {
  INFILE: 'IFILE()',
  INDATASET: 'IDS()',
  OUTFILE: 'OFILE()',
  OUTDATASET: 'ODS()',
  CATALOG: 'CAT()',
  WORKFILES: 'WFILE()',
  INTERNALSORT: 'ISORT',
  EXTERNALSORT: 'ESORT',
  SORTCALL: '',
  NOSORTCALL: '',
};

/** The data sets that a command names by their DD names, or directly. */
function namesIn(
  context: CommandContext,
  keywords: Keywords<string>,
  byDd: string,
  byName: string,
): string[] {
  const given = keywords.which(byDd, byName) ?? missing(`${byDd} OR ${byName}`);
  return keywords.list(given)!.map((term) => {
    const name =
      given === byName ? nameOf(context, term) : describeDd(context.task, term.word)[0]?.name;
    if (name !== undefined) return name;
    throw new CommandFailure([
      openError.line({ name: term.word, cause: 'there is no such DD statement.' }),
    ]);
  });
}

export const BLDINDEX: Command = {
  name: 'BLDINDEX',
  abbreviations: 'BIX',
  *run(context, operands) {
    const keywords = new Keywords<string>(operands, GRAMMAR);
    const indexNames = namesIn(context, keywords, 'OUTFILE', 'OUTDATASET');
    const base = openCluster(context, namesIn(context, keywords, 'INFILE', 'INDATASET')[0]);
    let code: number = CODE.ok;
    try {
      for (const name of indexNames)
        code = Math.max(code, yield* buildNamed(context, base.file, name));
    } finally {
      base.close();
    }
    return code;
  },
};

function* buildNamed(context: CommandContext, base: VsamFile, name: string): Service<number> {
  const { file, close } = openCluster(context, name, { output: true, indexAlone: true });
  try {
    const index = base.sphere.indexes.find(({ store }) => store === file.store);
    if (!index)
      throw new CommandFailure([
        openError.line({ name, cause: `it is not an alternate index of ${base.name}.` }),
      ]);
    const isWhole = yield* build(context, base, index);
    context.print((isWhole ? indexBuilt : builtWithErrors).line(index.name));
    return isWhole ? CODE.ok : CODE.warning;
  } finally {
    close();
  }
}

/** Whatever the index held is replaced. Returns false if a record had to be left out. */
function* build(
  { print }: CommandContext,
  { sphere }: VsamFile,
  index: AlternateIndex,
): Service<boolean> {
  const paced = pacer();
  const pairs: string[] = [];
  for (
    let record = sphere.base.seek('', '>=');
    record;
    record = sphere.base.seek(record.key, '>')
  ) {
    const key = index.keyIn(record.data);
    if (key !== undefined) pairs.push(key + record.key);
    sphere.limitBuffers();
    yield* paced();
  }
  pairs.sort();

  const { keyLength } = index.definition;
  let isWhole = true;
  index.store.reset();
  for (const pair of pairs) {
    try {
      index.add(pair.slice(0, keyLength), pair.slice(keyLength));
    } catch (error) {
      if (!(error instanceof VsamError)) throw error;
      if (error.feedback === Feedback.noSpace) {
        index.store.reset();
        throw new CommandFailure([recordError.line({ name: index.name, cause: error.message })]);
      }
      print(
        notIndexed.line({
          key: printable(bytesOfKey(pair.slice(0, keyLength))),
          why: error.message,
        }),
      );
      isWhole = false;
    }
    yield* paced();
  }
  return isWhole;
}

/** A cluster's end is always right here, even after a kill, so this only proves that it opens. */
export const VERIFY: Command = {
  name: 'VERIFY',
  abbreviations: 'VFY',
  *run(context, operands) {
    const keywords = new Keywords<string>(operands, { FILE: '()', DATASET: 'DS()', RECOVER: '' });
    for (const name of namesIn(context, keywords, 'FILE', 'DATASET'))
      openCluster(context, name, { output: true }).close();
    return CODE.ok;
  },
};
