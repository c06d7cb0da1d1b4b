import { once } from 'node:events';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { securityOf } from '../../../os/security/security.ts';
import { Authenticator } from '../../../tools/server/http/authentication.ts';
import { HttpServer } from '../../../tools/server/http/server.ts';
import { PageServer } from '../../../tools/server/page/page-server.ts';
import { startSystem, type TestSystem } from '../../support/system.ts';

let system: TestSystem;
let http: HttpServer;
let page: PageServer;
let origin: string;
let ownerToken: string;

beforeAll(async () => {
  system = await startSystem();
  const { mainframe } = system;
  const onFault = (error) => system.faults.push(error);
  const authenticator = new Authenticator(securityOf(mainframe.os.system));
  await mainframe.access.addUsers([{ id: 'ANN', password: 'SECRET12' }]);
  http = new HttpServer({ address: '127.0.0.1', port: 0 }, onFault);
  page = new PageServer(http, mainframe, { folder: '.', authenticator, onFault });
  await http.listen();
  [origin, ownerToken] = page.address.split('/#token=');
});

afterAll(async () => {
  page.close();
  http.close();
  await system.stop();
});

async function connect(token: string, headers = {}) {
  const address = `${origin.replace('http', 'ws')}/page/socket?token=${token}`;
  const socket = new WebSocket(address, { headers: { Origin: origin, ...headers } });
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  async function call(name: string, ...args: unknown[]) {
    socket.send(JSON.stringify({ id: 1, call: name, args }));
    for (;;) {
      const answer = JSON.parse(String((await once(socket, 'message'))[0]));
      if (!answer.event) return answer;
    }
  }
  return { socket, call };
}

function logOn(password: string) {
  const body = JSON.stringify({ userId: 'ann', password });
  return fetch(`${origin}/page/logon`, { method: 'POST', headers: { Origin: origin }, body });
}

async function connectAsAnn() {
  return connect((await (await logOn('SECRET12')).json()).token);
}

function fileOf(text: string) {
  return { name: 'mine.txt', bytes: Buffer.from(text).toString('base64') };
}

test("the printed token makes the page the owner's", async () => {
  const { call } = await connect(ownerToken);
  expect((await call('hello')).result).toMatchObject({ userId: 'IBMUSER', isOperator: true });
});

test('a wrong token, Origin, Host or password is refused', async () => {
  const elsewhere = `elsewhere.test:${http.port}`;
  await expect(connect('guess')).rejects.toThrow('401');
  await expect(connect(ownerToken, { Origin: 'http://elsewhere.test' })).rejects.toThrow('403');
  const renamed = { Host: elsewhere, Origin: `http://${elsewhere}` };
  await expect(connect(ownerToken, renamed)).rejects.toThrow('403');
  expect((await logOn('WRONG')).status).toBe(403);
});

test('a user who logs on has no more than their own authority', async () => {
  const { jobid } = await system.run('//OWNERS JOB\n//S EXEC PGM=IEFBR14');
  const { call } = await connectAsAnn();
  expect((await call('hello')).result).toMatchObject({ isOperator: false, consoleLines: [] });
  expect((await call('inspect', 'cpu')).error).toMatch(/operator authority/);
  expect((await call('jobs')).result).toEqual([]);
  expect((await call('purgeJob', jobid)).error).toMatch(/no ALTER access/);
  expect((await call('uploadFile', fileOf('X'), 'SYS1.PARMLIB(X)', false)).error).toMatch(
    /no UPDATE/,
  );
  expect((await call('uploadFile', fileOf('X'), 'ANN.NOTES', false)).result).toMatch(/1 record/);
});

test("a lab is checked under its student's name", async () => {
  const { call } = await connectAsAnn();
  const { result: job } = await call('labPart', 'cond', 'job');
  const { result } = await call('checkLab', 'cond', fileOf(job));
  expect(result.passed).toBe(false);
  expect(system.mainframe.jes.job(result.jobId)?.owner).toBe('ANN');
});

test('calls with the wrong arguments get an error, and nonsense ends the connection', async () => {
  const { socket, call } = await connect(ownerToken);
  const calls = 'constructor inspect command spoolText submitFile uploadFile checkLab';
  for (const name of calls.split(' ')) {
    for (const argument of [null, 7, {}])
      expect(await call(name, argument)).toHaveProperty('error');
  }
  expect(system.faults).toEqual([]);
  socket.send('{');
  await once(socket, 'close');
});
