import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { inspect } from '../../../tools/inspector/inspector.ts';
import { viewAsText, viewLines } from '../../../tools/inspector/text.ts';
import { UserError } from '../../../tools/system/user-error.ts';
import { PROJECT_ROOT, startSystem, type TestSystem } from '../../support/system.ts';
import { TerminalUser } from '../../support/terminal-user.ts';

const OPERATOR = { userId: 'IBMUSER', isOperator: true };
const STUDENT = { userId: 'ANN', isOperator: false };
const LINKS_OF_EACH_KIND = 12;

let system: TestSystem;

function view(request: string, viewer = OPERATOR) {
  const { os, jes } = system.mainframe;
  return inspect({ system: os.system, jes, viewer }, request);
}

function text(request: string, viewer = OPERATOR) {
  return viewAsText(view(request, viewer)).join('\n');
}

/** The request of the first link on the line that names a field. */
function linkAt(request: string, field: string) {
  const line = viewLines(view(request)).find((pieces) => pieces.some(({ text }) => text === field));
  return line!.find(({ link }) => link)!.link!;
}

/** Follows links from the list of views, and gives the requests that were refused. */
function crawl(viewer) {
  const requests = new Set(['views']);
  const counts = new Map<string, number>();
  const refused: string[] = [];
  for (const request of requests) {
    try {
      for (const { link } of viewLines(view(request, viewer)).flat()) {
        if (!link || requests.has(link)) continue;
        const kind = /^(block )?\S+/.exec(link)![0];
        counts.set(kind, (counts.get(kind) ?? 0) + 1);
        if (counts.get(kind)! <= LINKS_OF_EACH_KIND) requests.add(link);
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw new Error(request, { cause: error });
      refused.push(`${request}: ${error.message}`);
    }
  }
  return { requests, refused };
}

function runFile(path: string) {
  return system.run(readFileSync(join(PROJECT_ROOT, path), 'utf8'));
}

beforeAll(async () => {
  system = await startSystem();
  await system.mainframe.access.addUsers([{ id: 'ANN', password: 'SECRET12' }]);
  await runFile('images/labs/splits/splits.jcl');
  await runFile('tests/jobs/jcl/tapesl.jcl');
  await runFile('tests/jobs/asm/qsammove.jcl');
});
afterAll(() => system.stop());

describe('views', () => {
  test('io follows a GET from its SVC through the CCWs to the POST', () => {
    expect(text('io')).toMatch(/GET or PUT[^]*EXCP[^]*SSCH[^]*I\/O interruption[^]*POST[^]*seek/);
  });

  test('every link leads to a view, and reading them leaves storage as it was', () => {
    const { bytes } = system.mainframe.os.system.cpu.storage;
    const before = Buffer.from(bytes);
    const { requests, refused } = crawl(OPERATOR);
    expect(refused).toEqual([]);
    expect(requests.size).toBeGreaterThan(100);
    expect(before.equals(bytes)).toBe(true);
  });

  test('the PSA leads to a TCB, and that to its program', () => {
    const asxb = linkAt(linkAt('block PSA', 'PSAAOLD'), 'ASCBASXB');
    const tcb = linkAt(asxb, 'ASXBFTCB');
    expect(text(tcb)).toMatch(/^TCB at /);
    expect(text(linkAt(tcb, 'TCBRBP'))).toMatch(/RBOPSW/);
  });

  test('a translation ends at the frame that the CPU would use', () => {
    const [space] = system.mainframe.os.system.addressSpaces;
    const real = space.privateArea.tables.translate(space.asxb.address);
    const shown = text(`translate ${space.asxb.address.toString(16)} 1`);
    expect(parseInt(/Real address .* = +(\w+)/.exec(shown)![1], 16)).toBe(real);
  });

  test.each([
    ['cpu', /DAT +1 +virtual addresses[^]*R15/],
    ['code', /IEAVEDS0\+000000/],
    ['timeline', /INIT \w+ +.*#/],
    ['track SYSRES 0 0', /IPL1[^]*IPL2[^]*VOL1SYSRES/],
    ['volumes SYSRES', /SYS1\.NUCLEUS +PO +U/],
    ['dataset IBMUSER.JCL', /GREET[^]*DS1DSNAM/],
    ['module SYS1.NUCLEUS(IEANUC01)', /CESD[^]*TEXT[^]*RLD/],
    ['vsam IBMUSER.LAB.KSDS', /splits/i],
    ['queues', /LABSPLIT +IBMUSER +CC 0000/],
  ])('%s', (request, expected) => expect(text(request)).toMatch(expected));

  test.each([
    ['tarce', /Did you mean trace/],
    ['block TBC', /There is no control block TBC/],
    ['storage XYZ', /not an address/],
    ['storage 500000 1', /No storage has been obtained/],
    ['map NOBODY', /No address space/],
    ['track SYSRES 99999 0', /cylinder/i],
    ['dataset NO.SUCH', /NO\.SUCH/],
    ['module IBMUSER.JCL GREET', /./],
    ['cpu 1', /Too many operands/],
  ])('%s is refused in words', (request, expected) => {
    expect(() => view(request)).toThrow(UserError);
    expect(() => view(request)).toThrow(expected);
  });
});

describe('a user who is no operator', () => {
  test('gets a view or a refusal for every link', () => {
    expect(crawl(STUDENT).requests.size).toBeGreaterThan(100);
  });

  test("sees common storage, but not the CPU or another's storage", () => {
    expect(text('block CVT', STUDENT)).toMatch(/CVTASVT/);
    for (const request of ['cpu', 'block TCB CFFB40 JES2', 'storage CFF000 1']) {
      expect(() => view(request, STUDENT)).toThrow(/needs operator authority/);
    }
  });
});

test('on a 3270, Tab and Enter follow a link and F3 comes back', async () => {
  const user = new TerminalUser(system, { userId: 'IBMUSER' });
  await user.sees(/Primary Option Menu/);
  expect(await user.enter('I')).toMatch(/timeline/);
  expect(await user.enter('block psa')).toMatch(/FLCCVT +00FF\w{4} +The CVT/);
  expect(await user.enter('\t\t')).toMatch(/^ CVT at /);
  expect(await user.enter('', 'PF3')).toMatch(/^ PSA at /);
  expect(await user.enter('tarce')).toMatch(/Did you mean trace/);
  user.drop();
});
