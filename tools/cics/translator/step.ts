/** The translator as a step of its own, for procedures that have one before the compiler's. */
import { toEbcdic } from '../../../cpu/encoding/ebcdic.ts';
import { CARD_IMAGES } from '../../../os/data/attributes.ts';
import { openInput } from '../../../os/data/host/input.ts';
import { openOutput } from '../../../os/data/host/output.ts';
import type { HostProgram } from '../../../os/services/host-program.ts';

/**
 * The compiler translates, so that its diagnostics can point at the user's own lines. This step
 * only passes the source on, behind a card that asks for that.
 */
export const DFHECP1: HostProgram = {
  name: 'DFHECP1$',
  *run(task) {
    const input = yield* openInput(task, 'SYSIN', { defaults: CARD_IMAGES });
    const cards = yield* input.readAll();
    yield* input.close();
    const output = yield* openOutput(task, 'SYSPUNCH', { defaults: CARD_IMAGES });
    yield* output.writeAll([toEbcdic(' CBL CICS'), ...cards]);
    yield* output.close();
    return 0;
  },
};
