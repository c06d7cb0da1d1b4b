/** Stores of one register or of an immediate. */
import { selects } from '../condition-codes.ts';
import type { Handlers } from '../handler.ts';
import {
  aligned,
  bd,
  bdy,
  r1,
  r3,
  relativeLong,
  rx,
  rxy,
  secondByte,
  signedHalf,
  signExtended,
} from '../operands.ts';
import { reversed, reversed64 } from './load.ts';

export const STORE = {
  ST: (cpu, text) => cpu.memory.storeWord(rx(cpu, text), cpu.gr[r1(text)]),
  STY: (cpu, text, tail) => cpu.memory.storeWord(rxy(cpu, text, tail), cpu.gr[r1(text)]),
  STRL: (cpu, text, tail) =>
    cpu.memory.storeWord(aligned(relativeLong(cpu, text, tail), 4), cpu.gr[r1(text)]),
  STH: (cpu, text) => cpu.memory.storeHalf(rx(cpu, text), cpu.gr[r1(text)]),
  STHY: (cpu, text, tail) => cpu.memory.storeHalf(rxy(cpu, text, tail), cpu.gr[r1(text)]),
  STHRL: (cpu, text, tail) => cpu.memory.storeHalf(relativeLong(cpu, text, tail), cpu.gr[r1(text)]),
  STC: (cpu, text) => cpu.memory.storeByte(rx(cpu, text), cpu.gr[r1(text)]),
  STCY: (cpu, text, tail) => cpu.memory.storeByte(rxy(cpu, text, tail), cpu.gr[r1(text)]),
  STG: (cpu, text, tail) => cpu.memory.storeLong(rxy(cpu, text, tail), cpu.long(r1(text))),
  STGRL: (cpu, text, tail) =>
    cpu.memory.storeLong(aligned(relativeLong(cpu, text, tail), 8), cpu.long(r1(text))),

  STFH: (cpu, text, tail) => cpu.memory.storeWord(rxy(cpu, text, tail), cpu.grHigh[r1(text)]),
  STHH: (cpu, text, tail) => cpu.memory.storeHalf(rxy(cpu, text, tail), cpu.grHigh[r1(text)]),
  STCH: (cpu, text, tail) => cpu.memory.storeByte(rxy(cpu, text, tail), cpu.grHigh[r1(text)]),

  STRV: (cpu, text, tail) => cpu.memory.storeWord(rxy(cpu, text, tail), reversed(cpu.gr[r1(text)])),
  STRVH: (cpu, text, tail) =>
    cpu.memory.storeHalf(rxy(cpu, text, tail), reversed(cpu.gr[r1(text)]) >>> 16),
  STRVG: (cpu, text, tail) =>
    cpu.memory.storeLong(rxy(cpu, text, tail), reversed64(cpu.long(r1(text)))),

  STOC(cpu, text, tail) {
    if (selects(r3(text), cpu.psw.cc)) cpu.memory.storeWord(bdy(cpu, text, tail), cpu.gr[r1(text)]);
  },
  STOCG(cpu, text, tail) {
    if (selects(r3(text), cpu.psw.cc))
      cpu.memory.storeLong(bdy(cpu, text, tail), cpu.long(r1(text)));
  },

  MVI: (cpu, text) => cpu.memory.storeByte(bd(cpu, text), secondByte(text)),
  MVIY: (cpu, text, tail) => cpu.memory.storeByte(bdy(cpu, text, tail), secondByte(text)),
  MVHHI: (cpu, text, tail) => cpu.memory.storeHalf(bd(cpu, text), tail),
  MVHI: (cpu, text, tail) => cpu.memory.storeWord(bd(cpu, text), signedHalf(tail)),
  MVGHI: (cpu, text, tail) => cpu.memory.storeLong(bd(cpu, text), signExtended(signedHalf(tail))),
} satisfies Handlers;
