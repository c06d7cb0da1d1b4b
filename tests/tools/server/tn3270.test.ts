import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bytesOfHex, hexOfBytes } from '../../../cpu/encoding/hex.ts';
import { Display3270 } from '../../../devices/display/display-station.ts';
import { findFreeDisplay } from '../../../devices/display/free-display.ts';
import {
  ALTERNATE_SIZES,
  ChannelCommand,
  commandNamed,
} from '../../../devices/display/stream/codes.ts';
import { parseInbound } from '../../../devices/display/stream/inbound.ts';
import { buildQuery, parseQueryReply } from '../../../devices/display/stream/query.ts';
import { ScreenWriter } from '../../../devices/display/stream/screen-writer.ts';
import { Terminal3270 } from '../../../devices/display/terminal.ts';
import { startTn3270Server } from '../../../tools/server/tn3270/server.ts';
import { Rig, SLI } from '../../devices/channel-rig.ts';
import { testWith } from '../../support/outside-tools.ts';
import { S3270 } from '../../support/s3270.ts';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 2 });

/** The test plays the guest, with channel programs on the machine's one 3270. */
async function setUp(options) {
  const rig = new Rig(new Display3270());
  const findDisplay = (wanted) => findFreeDisplay(rig.machine, wanted);
  const server = await startTn3270Server({ port: 0, findDisplay, ...options });
  onTestFinished(() => server.close());
  const status = () =>
    eventually(() => {
      rig.machine.run();
      return rig.collect() ?? expect.unreachable();
    });
  const write = (record) =>
    rig.run([[ChannelCommand[commandNamed(record[0])], record.subarray(1)]]);
  const read = async (command = ChannelCommand.readModified) => {
    const { data, residual } = rig.run([[command, 8000, SLI]]) ?? (await status());
    return data[0].subarray(0, 8000 - residual);
  };
  const emulator = async (prefix, ...flags) => {
    const s3270 = new S3270('-clear', 'aidWait', ...flags);
    onTestFinished(() => s3270.quit());
    const connected = s3270.do(`Connect(${prefix}127.0.0.1:${server.port})`);
    expect((await status()).status).toBe('0400');
    write(new ScreenWriter().field().cursor().build());
    await connected;
    return s3270;
  };
  return { rig, server, status, write, read, emulator };
}

function form(size) {
  const screen = new ScreenWriter({ size, resetModified: true });
  screen.field({ protected: true, color: 'yellow' }).text('Table[1] │ Name:');
  screen.field({ highlight: 'underscore' }).cursor().text('old text').repeatTo(0, 30, '\0');
  screen.field({ protected: true, numeric: true }).style({ color: 'red' }).text('Secret:').style();
  screen.field({ hidden: true }).at(0, 50).field({ protected: true }).repeatTo(1, 20, '-');
  screen
    .at(size.rows - 1, size.columns - 12)
    .field()
    .text('[corner]')
    .field({ protected: true });
  return screen.build();
}

for (const [model, prefix, ...flags] of [
  [2, ''],
  [3, 'N:'],
  [4, '', '-codepage', '037'],
  [5, '0150@'],
]) {
  testWith('s3270')(`s3270 model ${model} ${prefix} behaves as our own terminal does`, async () => {
    const { rig, status, write, read, emulator } = await setUp();
    const s3270 = await emulator(prefix, '-model', `3279-${model}`, ...flags);
    const size = ALTERNATE_SIZES[model];
    expect(rig.device.line).toMatchObject({ model, extended: true });

    write(buildQuery());
    expect((await status()).status).toBe('8000');
    expect(parseQueryReply(await read())).toEqual({
      alternateSize: size,
      color: true,
      highlighting: true,
      codePage: 37,
    });

    const ours = new Terminal3270({ model });
    let sent;
    ours.host = { send: (record) => (sent = record) };
    ours.receive(form(size));
    write(form(size));
    await eventually(async () => expect(await s3270.text()).toBe(ours.text()));

    for (const key of [
      'Delete',
      'Right',
      'Insert',
      'a[b]',
      'Reset',
      'EraseEOF',
      'Tab',
      'word',
      'Tab',
      'x',
    ]) {
      const isText = /^[a-z]/.test(key);
      await s3270.do(isText ? `String("${key}")` : `${key}()`);
      expect(isText ? ours.type(key) : ours.press(key)).toBe(true);
    }
    expect(await s3270.text()).toBe(ours.text());
    await s3270.do('PF(15)');
    ours.press('PF15');
    await status();
    const summary = ({ aid, cursor, fields }) => [
      aid,
      cursor,
      fields.map(({ address, text }) => [address, text]),
    ];
    expect(summary(parseInbound(await read()))).toEqual(summary(parseInbound(sent)));
    expect(parseInbound(sent).fields.map(({ text }) => text)).toEqual([
      'la[b]',
      'word',
      'xcorner]',
    ]);

    ours.receive(form(size));
    ours.receive(bytesOfHex('F2'));
    write(form(size));
    expect(hexOfBytes(await read(ChannelCommand.readBuffer))).toBe(hexOfBytes(sent));

    await s3270.do('Attn()');
    await status();
    expect(parseInbound(await read()).aid).toBe('PA1');
    await s3270.quit();
    expect((await status()).status).toBe('0600');
  });
}

/** A plain TN3270 client that says its whole part at once. */
function dial(server, more = '') {
  const socket = connect(server.port, '127.0.0.1').on('error', () => {});
  const name = hexOfBytes(Buffer.from('IBM-3278-2'));
  socket.write(bytesOfHex(`FFFC28 FFFB18 FFFA1800${name}FFF0 FFFB19 FFFD19 FFFB00 FFFD00 ${more}`));
  return socket.resume();
}

test('200 dropped lines leave nothing behind', async () => {
  const { rig, server } = await setUp();
  for (let round = 1; round <= 200; round++) {
    const socket = dial(server);
    await eventually(() => expect(rig.device.connections).toBe(round));
    if (round % 2) socket.resetAndDestroy();
    else socket.end();
    await eventually(() => expect(rig.device.line).toBeUndefined());
  }
  await eventually(() => expect(server.connectionCount()).toBe(0));
});

test('a client for whom no terminal is free is told so', async () => {
  const { rig, server } = await setUp();
  new Terminal3270().plugInto(rig.device);
  const chunks = [];
  await once(
    dial(server).on('data', (chunk) => chunks.push(chunk)),
    'close',
  );
  const received = Buffer.concat(chunks);
  const terminal = new Terminal3270();
  terminal.receive(received.subarray(received.indexOf(0xf5), -2));
  expect(terminal.text()).toContain('Every terminal is in use.');
});

test('nonsense closes only the connection that sent it', async () => {
  const { rig, server } = await setUp();
  const spare = rig.machine.attach(0x151, new Display3270());
  dial(server);
  await eventually(() => expect(rig.device.line).toBeDefined());

  for (const nonsense of [
    '0102FFEF',
    'FF01',
    'FFF0',
    'FFFC00',
    `FFFA${'00'.repeat(600)}`,
    '40'.repeat(70_000),
  ]) {
    await new Promise((closed) => dial(server, nonsense).on('close', closed));
    expect(spare.line).toBeUndefined();
  }
  expect([rig.device.connections, rig.device.line.model]).toEqual([1, 2]);
});

test.each([
  ['text', 'GET / HTTP/1.1\r\n\r\n', {}],
  ['nothing', '', { negotiationMilliseconds: 50 }],
])('a client that sends %s is told what the port is for', async (_, text, options) => {
  const { server } = await setUp(options);
  const socket = connect(server.port, '127.0.0.1');
  socket.write(text);
  expect(Buffer.concat(await socket.toArray()).toString()).toContain(
    'This port is for 3270 emulators',
  );
});
