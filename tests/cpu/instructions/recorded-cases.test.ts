/**
 * Random cases of every instruction, with the results that Hercules 3.13 gave. The file is the
 * output of `cpu-diff --cases 1 --seed 11 --emit`: a line of JSON for each case, all values in hex.
 */
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ARCHITECTURES, type Architecture } from '../../../cpu/architecture.ts';
import { bytesOfHex, hex } from '../../../cpu/encoding/hex.ts';
import { LowStorage, PswPairs } from '../../../cpu/interruptions/low-storage.ts';
import { Rig } from '../support/rig.ts';

type State = Record<string, string>;
interface Case {
  arch: Architecture;
  name: string;
  origin: string;
  bytes: string;
  before: State;
  after: State;
  ignore?: State;
}

const CASES: Case[] = gunzipSync(readFileSync(new URL('recorded-cases.jsonl.gz', import.meta.url)))
  .toString()
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const big = (digits: string) => BigInt(`0x${digits}`);
const low = (digits: string) => Number(BigInt.asIntN(32, big(digits)));
const high = (digits: string) => Number(BigInt.asIntN(32, big(digits) >> 32n));
const parts = (field: string) =>
  /^(cr|[rfa])(\d+)$|^([mk])([0-9A-F]{8})$/.exec(field)?.filter(Boolean).slice(1) ?? [];

/** Where the condition code lies in the first eight bytes of a PSW. */
const ccShift = (arch: Architecture, psw: bigint) =>
  arch === 's370' && !(psw & (1n << 51n)) ? 28n : 44n;

function load({ cpu, storage }: Rig, field: string, value: string) {
  const [kind, place] = parts(field);
  const number = Number(place);
  if (kind === 'r') [cpu.grHigh[number], cpu.gr[number]] = [high(value), low(value)];
  if (kind === 'a') cpu.ar[number] = low(value);
  if (kind === 'f') cpu.fpr.setBigUint64(8 * number, big(value));
  if (kind === 'cr') cpu.setControl(number, low(value), high(value));
  if (kind === 'm') storage.bytes.set(bytesOfHex(value), low(place));
  if (kind === 'k' && cpu.architecture === 's370') storage.setBlockKey(low(place), low(value));
  else if (kind === 'k') storage.setKey(low(place), low(value));
}

function start(rig: Rig, { arch, origin, bytes, before }: Case) {
  rig.cpu.reset(arch);
  rig.put(low(origin), bytes);
  for (const [field, value] of Object.entries(before)) load(rig, field, value);
  const psw = big(before.psw) | (big(before.cc) << ccShift(arch, big(before.psw)));
  const digits = arch === 'z' ? hex(psw, 16) + before.ia : hex(psw | big(before.ia), 16);
  rig.cpu.psw.load(new DataView(bytesOfHex(digits).buffer), 0);
  rig.cpu.start();
}

function interruptionOf(rig: Rig, arch: Architecture) {
  const [event, code] = rig.events.at(-1)!.split(' ');
  const pair = event === 'svc' ? PswPairs.SVC : PswPairs.PROGRAM;
  const psw = big(rig.get(arch === 'z' ? pair.oldZ : pair.old, 8));
  const isBasic = ccShift(arch, psw) === 28n;
  const length =
    rig.storage.bytes[(event === 'svc' ? LowStorage.SVC_CODE : LowStorage.PROGRAM_CODE) + 1];
  const varying = isBasic ? 0xffff_f0ff_ffffn : (3n << 44n) | (arch === 'z' ? 0n : 0x7fff_ffffn);
  return {
    event,
    code,
    psw: hex(psw & ~varying),
    cc: hex(rig.cc),
    ia: hex(rig.interruptedAt),
    ilc: hex(isBasic ? (psw >> 30n) & 3n : length / 2),
    tea:
      arch === 'z'
        ? rig.get(LowStorage.TRANSLATION_EXCEPTION_Z, 8)
        : rig.get(LowStorage.EXCEPTION_DETAIL, 4),
  } as State;
}

function read(rig: Rig, field: string) {
  const { cpu, storage } = rig;
  const [kind, place] = parts(field);
  const number = Number(place);
  if (kind === 'r') return hex(cpu.grHigh[number]) + hex(cpu.gr[number]);
  if (kind === 'a') return hex(cpu.ar[number]);
  if (kind === 'f') return hex(cpu.fpr.getBigUint64(8 * number));
  if (kind === 'm') return rig.get(low(place), 32);
  return hex(cpu.architecture === 's370' ? storage.blockKey(low(place)) : storage.key(low(place)));
}

function mismatches(rig: Rig, { arch, name, before, after, ignore = {} }: Case) {
  const interruption = interruptionOf(rig, arch);
  return Object.entries({ ...before, ...after }).flatMap(([field, expected]) => {
    if (field.startsWith('cr')) return [];
    const got = interruption[field] ?? read(rig, field);
    const differs =
      field === 'event'
        ? got !== expected
        : (big(got) ^ big(expected)) & ~big(ignore[field] ?? '0');
    return differs ? [`${name}: ${field} is ${got}, not ${expected}`] : [];
  });
}

test.each(ARCHITECTURES)('%s gives the recorded results', (architecture) => {
  const rig = new Rig(architecture, { megabytes: architecture === 's370' ? 16 : 32, jit: false });
  const cases = CASES.filter(({ arch }) => arch === architecture);
  const failures = cases.flatMap((each) => {
    start(rig, each);
    rig.finish();
    const found = mismatches(rig, each);
    for (const field of Object.keys(each.before)) if (field[0] === 'k') load(rig, field, '0');
    return found;
  });
  expect(cases.length).toBeGreaterThan(300);
  expect(failures).toEqual([]);
});
