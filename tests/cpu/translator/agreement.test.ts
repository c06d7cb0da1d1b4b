import { describe, expect, test } from 'vitest';
import { ARCHITECTURES } from '../../../cpu/architecture.ts';
import { startRandomProgram } from '../support/random-program.ts';
import { Rig, seededRandom } from '../support/rig.ts';

/** Set RANDOM_PROGRAMS for a longer search. */
const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 20);

function stateOf({ cpu, storage }: Rig) {
  return {
    psw: cpu.psw.toString(),
    instructions: cpu.instructions,
    registers: [cpu.gr, cpu.grHigh, cpu.ar, new Int32Array(cpu.fpr.buffer)].map((words) =>
      words.join(),
    ),
    storage: Buffer.from(storage.bytes.buffer, 0, 0x10000).toString('latin1'),
  };
}

describe.each(ARCHITECTURES)('random programs on %s', (architecture) => {
  test('leave the same state after each slice, by handlers alone, with the fast lane, and translated', () => {
    let translated = 0;
    let executed = 0;
    const count = architecture === 'z' ? 2 * PROGRAMS : PROGRAMS / 2;
    for (let seed = 1; seed <= count; seed++) {
      const rigs = [{ jit: false }, { jitThreshold: 2 }, { jit: false }].map(
        (options) => new Rig(architecture, options),
      );
      // A page with a breakpoint, even one that never stops, is left to the handlers.
      for (const page of [0x5000, 0x6000]) rigs[0].cpu.breakpoints.add(page, () => false);
      const random = seededRandom(seed);
      for (const rig of rigs) startRandomProgram(rig, seed);
      for (let slice = 0; slice < 6; slice++) {
        const budget = 100 + random.below(2500);
        for (const rig of rigs) rig.cpu.run(budget);
        const [expected, ...others] = rigs.map(stateOf);
        expect(others, `seed ${seed}, slice ${slice}`).toEqual([expected, expected]);
      }
      translated += rigs[1].cpu.translator!.instructions;
      executed += rigs[1].cpu.instructions;
    }
    expect(translated / executed).toBeGreaterThan(0.3);
  });
});
