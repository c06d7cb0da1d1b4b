import { DESCRIPTOR_LENGTH, maxDataLength, recordKind } from '../../../../os/data/attributes.ts';
import { describeDd } from '../../../../os/data/host/describe.ts';
import { openOutput, type RecordOutput } from '../../../../os/data/host/output.ts';
import type { Service } from '../../../../os/services/service.ts';
import { badAttributes, lengthsDiffer, SortError } from '../messages.ts';
import type { Session } from '../session.ts';
import type { Shape } from '../stream.ts';

/** One output. It is checked at once, but opened only when the input has been read: it may be the same. */
export class OutputDataSet {
  count = 0;
  private output?: RecordOutput;

  /** `control` is A or M if the records start with such a character. */
  constructor(
    private readonly session: Session,
    readonly ddName: string,
    private readonly shape: Shape,
    private readonly control = '',
  ) {
    session.requireDd(ddName);
    const [{ attributes, kind }] = describeDd(session.task, ddName);
    const ownKind = recordKind(attributes.recfm);
    if (kind === 'vsam' || ownKind === 'U' || (ownKind === 'V') === shape.variable) return;
    const theirs = shape.variable ? 'variable' : 'fixed';
    throw new SortError(
      badAttributes.line(
        `${ddName} has RECFM=${attributes.recfm}, and the records are of ${theirs} length.`,
      ),
    );
  }

  /** As in DFSORT, fixed-length records are cut or padded to the LRECL that the data set has. */
  *write(records: readonly Uint8Array[]): Service {
    const output = (this.output ??= yield* this.open());
    const { variable } = this.shape;
    const room = maxDataLength(output.attributes);
    for (const record of records) {
      const data = variable ? record.subarray(DESCRIPTOR_LENGTH) : record;
      if (variable && data.length > room) {
        throw new SortError(
          badAttributes.line(`a record of ${record.length} bytes does not fit ${this.ddName}.`),
        );
      }
      yield* output.write(data.length > room ? data.subarray(0, room) : data);
    }
    this.count += records.length;
  }

  *close(): Service {
    yield* (this.output ?? (yield* this.open())).close();
  }

  private *open(): Service<RecordOutput> {
    const { session, ddName, shape } = this;
    const defaults = { recfm: (shape.variable ? 'VB' : 'FB') + this.control, lrecl: shape.length };
    const output = yield* openOutput(session.task, ddName, { defaults });
    session.opened(ddName, output);
    const { lrecl } = output.attributes;
    if (!shape.variable && lrecl > 0 && lrecl !== shape.length) {
      session.print(lengthsDiffer.line({ ddName, lrecl, length: shape.length }));
    }
    return output;
  }
}
