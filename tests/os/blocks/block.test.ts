import { describe, expect, it } from 'vitest';
import { hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { defineBlock } from '../../../os/blocks/block.ts';
import { formatBlock } from '../../../os/blocks/format-block.ts';
import { ArrayMemory } from '../../../os/blocks/memory.ts';

const SAMPLE = defineBlock({
  name: 'SMP',
  macro: 'IHASMP',
  doc: 'A sample',
  fields: {
    SMPLINK: [-4, 'A', 'In the prefix'],
    SMPFLAGS: [0, 'X', 'Flags', { SMPON: [0x80, 'On'], SMPBOTH: [0x03, 'Two bits'] }],
    SMPADDR: [1, 'AL3', 'An address'],
    SMPCOUNT: [4, 'H', 'A count'],
    SMPNAME: [6, 'CL4', 'A name'],
    SMPTIME: [10, 'D', 'A time'],
  },
  constants: { SMPMAX: [99, 'A limit'] },
});

describe('a control block', () => {
  it('reads and writes its fields in place', () => {
    const bytes = new Uint8Array(22);
    const view = SAMPLE.at(bytes, 4);
    view.SMPLINK = 0x80000001;
    view.SMPON = true;
    view.SMPADDR = 0x123456;
    view.SMPCOUNT = -2;
    view.SMPNAME = 'AB';
    view.SMPTIME = 0xff00000000000001n;
    expect(hexOfBytes(bytes)).toBe('8000000180123456FFFEC1C24040FF00000000000001');
    expect([view.SMPLINK, view.SMPCOUNT, view.SMPNAME]).toEqual([0x80000001, -2, 'AB']);
    expect([view.SMPON, view.SMPBOTH, view.SMPTIME]).toEqual([true, false, 0xff00000000000001n]);
  });

  it('knows its lengths, offsets and constants', () => {
    expect([SAMPLE.prefixLength, SAMPLE.length, SAMPLE.offsetOf('SMPNAME')]).toEqual([4, 18, 6]);
    expect([SAMPLE.value('SMPMAX'), SAMPLE.value('SMPON')]).toEqual([99, 0x80]);
  });

  it('is formatted with the flags that are on', () => {
    const bytes = new Uint8Array(22).fill(0x83, 4, 5);
    const lines = formatBlock(SAMPLE, new ArrayMemory(bytes), 4);
    expect(lines[2]).toMatch(/\+0000 +SMPFLAGS +83 +Flags \(SMPON SMPBOTH\)/);
  });
});
