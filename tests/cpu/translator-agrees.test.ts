import { describe, expect, test } from 'vitest';
import { ARCHITECTURES } from '../../cpu/architecture.ts';
import { startRandomProgram } from './support/random-program.ts';
import { Rig, seededRandom } from './support/rig.ts';

/** Set RANDOM_PROGRAMS for a longer search. */
const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 40);

function stateOf({ cpu, storage, events }: Rig) {
  return {
    psw: cpu.psw.toString(),
    instructions: cpu.instructions,
    interruptions: events.length,
    registers: [cpu.gr, cpu.grHigh, cpu.ar, new Int32Array(cpu.fpr.buffer)].map((words) =>
      words.join(),
    ),
    storage: Buffer.from(storage.bytes.buffer, 0, 0x10000).toString('latin1'),
  };
}

describe.each(ARCHITECTURES)('random programs on %s', (architecture) => {
  test('leave the same state after each slice, translated or interpreted', () => {
    let translated = 0;
    let executed = 0;
    const count = architecture === 'z' ? 2 * PROGRAMS : PROGRAMS / 2;
    for (let seed = 1; seed <= count; seed++) {
      const rigs = [
        new Rig(architecture, { jit: false }),
        new Rig(architecture, { jitThreshold: 2 }),
      ];
      const random = seededRandom(seed);
      for (const rig of rigs) startRandomProgram(rig, seed);
      for (let slice = 0; slice < 6; slice++) {
        const budget = 100 + random.below(2500);
        for (const rig of rigs) rig.cpu.run(budget);
        expect(stateOf(rigs[1]), `seed ${seed}, slice ${slice}`).toEqual(stateOf(rigs[0]));
      }
      translated += rigs[1].cpu.translator!.instructions;
      executed += rigs[1].cpu.instructions;
    }
    expect(translated / executed).toBeGreaterThan(0.3);
  });
});
