import { expect, test } from 'vitest';
import { encode } from '../../cpu/instructions/encode.ts';
import { END, ORIGIN, Rig } from './support/rig.ts';

/** Counts register 1 up to 5000, storing it each time. The loop is translated long before it ends. */
function countingRig() {
  const rig = new Rig('esa390', { jitThreshold: 5 });
  const loop = [
    encode('AHI', { r1: 1, i2: 1 }),
    encode('ST', { r1: 1, d2: 0x800 }),
    encode('BRCT', { r1: 2, ri2: -8 }),
  ];
  rig.put(ORIGIN, ...loop, END);
  rig.cpu.gr[2] = 5000;
  rig.start();
  rig.cpu.run(3000);
  expect(rig.cpu.translator!.instructions).toBeGreaterThan(2000);
  return rig;
}

test('a breakpoint stops before its instruction each time round, even in translated code', () => {
  const { cpu } = countingRig();
  cpu.breakpoints.add(ORIGIN + 4);
  for (const count of [1001, 1002]) {
    cpu.start();
    cpu.run(1000);
    expect([cpu.stopReason, cpu.psw.address, cpu.gr[1]]).toEqual(['breakpoint', ORIGIN + 4, count]);
  }
});

test('a breakpoint may have a condition, and costs no instructions', () => {
  const rig = countingRig();
  const { cpu } = rig;
  cpu.breakpoints.add(ORIGIN, () => cpu.gr[1] === 4000);
  rig.finish();
  expect([cpu.stopReason, cpu.gr[1]]).toEqual(['breakpoint', 4000]);
  cpu.breakpoints.remove(ORIGIN);
  cpu.start();
  expect([rig.finish(), cpu.instructions]).toEqual(['svc 0000', 15001]);
});

test('a step is one instruction, breakpoint or not', () => {
  const { cpu } = countingRig();
  cpu.breakpoints.add(ORIGIN + 4);
  const addresses = [1, 2, 3].map(() => (cpu.step(), cpu.psw.address - ORIGIN));
  expect([addresses, cpu.stopReason, cpu.instructions]).toEqual([[4, 8, 0], 'step', 3003]);
});

test('a watch stops after a store into its bytes and no others', () => {
  const rig = countingRig();
  const { cpu } = rig;
  cpu.breakpoints.watch(0x804, 4);
  const endWatch = cpu.breakpoints.watch(0x803, 1);
  rig.finish();
  expect([cpu.stopReason, cpu.psw.address, rig.get(0x800, 4)]).toEqual([
    'watch',
    ORIGIN + 8,
    '000003E9',
  ]);
  endWatch();
  cpu.start();
  expect(rig.finish()).toBe('svc 0000');
});
