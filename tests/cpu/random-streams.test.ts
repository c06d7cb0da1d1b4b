import { expect, test } from 'vitest';
import { ARCHITECTURES } from '../../cpu/architecture.ts';
import { encode } from '../../cpu/instructions/encode.ts';
import { INSTRUCTIONS } from '../../cpu/instructions/table.ts';
import { Controls, Rig, seededRandom } from './support/rig.ts';

/** Set RANDOM_STREAMS for a longer search. */
const STREAMS = Number(process.env.RANDOM_STREAMS ?? 6);
const JUMPS = 1500;
const FILLED = 0x8000;

test.each(ARCHITECTURES)(
  'no random instruction stream throws out of, or hangs, %s',
  (architecture) => {
    const known = INSTRUCTIONS.filter(({ architectures }) => architectures.includes(architecture));
    const outcomes = new Set<string>();
    for (let seed = 1; seed <= STREAMS; seed++) {
      const random = seededRandom(seed);
      const rig = new Rig(architecture, { jitThreshold: 2 });
      const { cpu, storage } = rig;
      const word = () =>
        random.pick([
          0,
          -1,
          random.below(FILLED),
          random.below(FILLED) & ~7,
          storage.size - random.below(9),
          random.below(2 ** 32),
        ]);
      const starts: number[] = [];
      for (let at = 0; at < FILLED;) {
        const { mnemonic, format } = random.pick(known);
        const operands = Object.entries(format.fields).filter(
          ([, { kind }]) => kind !== 'relative',
        );
        const code = encode(
          mnemonic,
          Object.fromEntries(
            operands.map(([name, { width }]) => [name, random.below(2 ** Math.min(width, 12))]),
          ),
        );
        rig.put(at, code);
        starts.push(at);
        at += code.length;
      }

      for (let jump = 0; jump < JUMPS; jump++) {
        if (cpu.architecture !== architecture) cpu.reset(architecture);
        for (let register = 0; register < 16; register++) {
          cpu.gr[register] = word();
          cpu.grHigh[register] = random.below(4) === 0 ? word() : 0;
        }
        cpu.setControl(
          random.pick([0, 1, 1, 3, 7, 13]),
          random.pick([word(), 0x00b4_0000, 0x0c80_0000]),
        );
        const controls = random.pick([
          0,
          0,
          0,
          Controls.DAT,
          Controls.PROBLEM,
          Controls.KEY_8,
          Controls.EXTERNAL,
        ]);
        rig.start(
          random.pick(starts),
          controls,
          random.pick(architecture === 'z' ? [24, 31, 64] : [24, 31]),
        );
        const budget = random.pick([3, 3, 3, 3, 3, 3, 3, 150]);
        expect(cpu.run(budget)).toBeLessThanOrEqual(budget);
      }
      for (const event of rig.events) outcomes.add(event);
    }
    // The streams are varied enough to meet most kinds of exception.
    expect([...outcomes].filter((event) => event.startsWith('program')).length).toBeGreaterThan(10);
  },
);
