import { maxDataLength, recordKind } from '../../../../os/data/attributes.ts';
import { openOutput, type RecordOutput } from '../../../../os/data/host/output.ts';
import type { Service } from '../../../../os/services/service.ts';
import { attributeText, copyAttributes } from '../../common/copy-attributes.ts';
import type { Command, CommandContext } from '../command.ts';
import * as files from '../files.ts';
import { CODE, CommandFailure, recordError, recordsProcessed } from '../messages.ts';
import { Keywords } from '../syntax/keywords.ts';
import { copyToCluster } from '../vsam/records.ts';

/** REPLACE and REUSE are about VSAM: a sequential data set is always written afresh. */
const GRAMMAR = {
  ...files.INPUT_GRAMMAR,
  OUTFILE: 'OFILE()',
  OUTDATASET: 'ODS()',
  ERRORLIMIT: 'ELIMIT()',
  REPLACE: 'REP',
  NOREPLACE: 'NREP',
  REUSE: 'RUS',
  NOREUSE: 'NRUS',
};
const DEFAULT_ERROR_LIMIT = 4;

export const REPRO: Command = {
  name: 'REPRO',
  abbreviations: '',
  run(context, operands) {
    const keywords = new Keywords<string>(operands, GRAMMAR);
    return files.withFile(context, keywords, 'IN', (from) =>
      files.withFile(context, keywords, 'OUT', function* (to) {
        const input = yield* files.openSelection(context, from, keywords);
        try {
          const errorLimit = keywords.number('ERRORLIMIT', 1) ?? DEFAULT_ERROR_LIMIT;
          if (to.kind === 'vsam') {
            const replace = keywords.which('REPLACE', 'NOREPLACE') === 'REPLACE';
            const reuse = keywords.which('REUSE', 'NOREUSE') === 'REUSE';
            return yield* copyToCluster(context, input, to.name, { replace, reuse, errorLimit });
          }
          const output = yield* openCopy(context, to, input);
          return yield* copy(context, input, output, { name: to.name, errorLimit });
        } finally {
          yield* input.close();
        }
      }),
    );
  },
};

function openCopy(
  context: CommandContext,
  to: files.File,
  input: files.Selection,
): Service<RecordOutput> {
  const defaults = copyAttributes(to.attributes, input.attributes);
  const isFixed = recordKind(input.attributes.recfm) === 'F';
  if (isFixed && input.attributes.lrecl > maxDataLength(defaults)) {
    const cause = `it has ${attributeText(defaults)}, and the input has ${attributeText(input.attributes)}.`;
    throw files.cannotOpen(to.name, cause);
  }
  return files.opened(context, to, openOutput(context.task, to.ddName, { defaults }));
}

function* copy(
  context: CommandContext,
  input: files.Selection,
  output: RecordOutput,
  { name, errorLimit }: { name: string; errorLimit: number },
): Service<number> {
  const room = maxDataLength(output.attributes);
  let count = 0;
  let errors = 0;
  const outcome = yield* context.task.recovering(
    (function* () {
      for (let record = yield* input.next(); record; record = yield* input.next()) {
        if (record.data.length <= room) {
          yield* output.write(record.data);
          count++;
          continue;
        }
        const cause = `${record.heading} has ${record.data.length} bytes, and ${room} fit.`;
        context.print(recordError.line({ name, cause }));
        if (++errors >= errorLimit) return;
      }
      yield* output.close();
    })(),
  );
  if ('abend' in outcome || errors >= errorLimit) {
    yield* context.task.recovering(output.abandon());
    const failure =
      'abend' in outcome ? [recordError.line({ name, cause: outcome.abend.message })] : [];
    throw new CommandFailure([...failure, recordsProcessed.line(count)]);
  }
  context.print(recordsProcessed.line(count));
  return errors > 0 ? CODE.bypassed : CODE.ok;
}
