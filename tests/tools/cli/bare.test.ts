import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bytesOfHex } from '../../../cpu/encoding/hex.ts';
import { encode } from '../../../cpu/instructions/encode.ts';
import { workplace } from '../../support/command.ts';

/** Stores a byte, and loads the PSW `last`. */
function image(last: string) {
  const bytes = new Uint8Array(0x400);
  bytes.set(bytesOfHex('00080000 00000200'));
  bytes.set([...encode('MVI', { d1: 0x300, i2: 0x5a }), ...encode('LPSW', { d2: 0x210 })], 0x200);
  bytes.set(bytesOfHex(last), 0x210);
  return bytes;
}

test('greenbar bare runs an image to its disabled wait, and writes the dump', async () => {
  const { greenbar, write, folder } = await workplace();
  write('image', image('000A0000 0000600D'));
  const { status, stdout } = await greenbar(
    'bare',
    'image',
    '--arch',
    'esa390',
    '--dump',
    '2FF:2',
    '--out',
    'dump',
  );
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    { psw: '000A0000 0000600D', instructions: 2 },
  ]);
  expect([...readFileSync(join(folder, 'dump'))]).toEqual([0, 0x5a]);
});

test.each([
  ['020A0000 00000000', [], 'waits for an interruption that nothing here can cause'],
  ['00080000 00000001', [], 'leads straight to another program interruption'],
  ['000A0000 00000000', ['--dump', 'FFFFFF:2', '--out', 'dump'], 'beyond the 16 MB'],
])('an image that ends in %s, with %j, is reported', async (last, flags, message) => {
  const { greenbar, write } = await workplace();
  write('image', image(last));
  const { status, stderr } = await greenbar('bare', 'image', '--arch', 'esa390', ...flags);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
});
