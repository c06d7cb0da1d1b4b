/** The translator as a step of its own, for procedures that have one before the compiler's. */
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { openInput } from '../../../os/data/host/input.ts';
import { openOutput } from '../../../os/data/host/output.ts';
import type { HostProgram } from '../../../os/services/host-program.ts';

const CARDS = { recfm: 'FB', lrecl: 80 };

/**
 * The compiler translates, so that its diagnostics can point at the user's own lines. This step
 * only passes the source on, behind a card that asks for that.
 */
export const DFHECP1: HostProgram = {
  name: 'DFHECP1$',
  *run(task) {
    const input = yield* openInput(task, 'SYSIN', { defaults: CARDS });
    const cards = yield* input.readAll();
    yield* input.close();
    const output = yield* openOutput(task, 'SYSPUNCH', { defaults: CARDS });
    yield* output.writeAll([toEbcdic(' CBL CICS'), ...cards]);
    yield* output.close();
    return 0;
  },
};
