import { describe, expect } from 'vitest';
import { PageUser, servedPage, staticSite } from '../support/browser.ts';
import { testWith } from '../support/outside-tools.ts';
import { compressedSize } from '../support/web-host.ts';

const test = testWith('chromium');
const PATIENCE_MS = 300_000;
const MENU = /Primary Option Menu/;
const MARKUP = '<img src=x onerror=alert(1)>';
const ECHO = `//ECHO JOB
//COPY EXEC PGM=IEBGENER
//SYSPRINT DD DUMMY
//SYSIN DD DUMMY
//SYSUT2 DD SYSOUT=*
//SYSUT1 DD *
${MARKUP}
`;

async function upload(user: PageUser, name: string) {
  await user.chooseFile(name, 'KEEP THIS\n');
  await user.press('Upload to');
  await user.sees('.cards', /has 1 record/);
}

async function stopAtDisplay(user: PageUser) {
  await user.sees('.debugger', /Instructions/);
  await user.page
    .locator('.source .listing div', { hasText: 'DISPLAY' })
    .getByRole('button')
    .first()
    .click();
  await user.press('Continue');
  await user.sees('.headline', /Breakpoint 2/);
  await user.sees('.source .current', /DISPLAY/);
  await user.sees('.parts .data', /1,?045\.00/);
  await user.press('End');
}

describe.each([
  ['the served page', servedPage],
  ['the static site', staticSite],
])('%s', (_, start) => {
  test(
    'runs a COBOL job from the 3270, shows the machine, and keeps data over a reload',
    async () => {
      const user = await PageUser.open((await start()).address);
      await user.sees('.screen', MENU);
      await user.choose('Debugger');
      await user.page.keyboard.type('INTEREST\n');
      await user.typeOn3270('TSO SUBMIT JCL(INTEREST)', /^/);
      await stopAtDisplay(user);
      await user.sees('.screen', /SUBMITTED/);
      await user.choose('Jobs');
      await user.sees('.paper', /YEAR 10 +\$1,552\.96/);

      await user.inspect('block PSA', /PSAAOLD/);
      await user.follow('PSAAOLD', /^ASCB at/);
      await user.follow('ASCBASXB', /^ASXB at/);
      await user.follow('ASXBFTCB', /^TCB at/);
      await user.inspect('translate 6000 IBMUSER', /Segment table[^]*Page table[^]*Real address/);

      await user.choose('Console');
      await user.page.keyboard.type('D T\n');
      await user.sees('.log', /IEE136I/);

      await user.chooseFile('echo.jcl', ECHO);
      await user.press('Submit');
      await user.sees('.paper', /<img src=x/);
      expect(await user.page.locator('img').count()).toBe(0);

      await user.choose('Labs');
      await user.sees('.lab-text', /IPL/);
      await user.press('Check');
      await user.sees('.verdict', /Not yet/);

      await user.page.reload();
      await upload(user, 'notes.txt');
      await expect.poll(() => user.page.getByText('Saving…').count()).toBe(0);
      await user.page.reload();
      await user.inspect('catalog IBMUSER.*', /IBMUSER\.NOTES/);
      await user.choose('Jobs');
      await user.sees('.job-list', /INTEREST\s+IBMUSER\s+CC 0000/);
      await user.sees('.screen', /Primary Option Menu|SUBMITTED/);
    },
    PATIENCE_MS,
  );
});

test(
  'the static site is small, and its disks move to another browser as one file',
  async () => {
    const { address, folder } = await staticSite();
    expect(compressedSize(folder)).toBeLessThan(5_000_000);

    const first = await PageUser.open(address);
    await upload(first, 'moved.txt');
    const [download] = await Promise.all([
      first.page.waitForEvent('download'),
      first.press('Export'),
    ]);
    const otherTab = new PageUser(await first.page.context().newPage());
    await otherTab.page.goto(address);
    await otherTab.sees('body', /running in another tab/);

    const second = await PageUser.open(address);
    const chooser = second.page.getByLabel('Disks to import');
    await chooser.setInputFiles({
      name: 'a.zip',
      mimeType: 'text/plain',
      buffer: Buffer.from('no'),
    });
    await second.sees('.banner', /not a ZIP file/);
    await Promise.all([
      second.page.waitForEvent('load'),
      chooser.setInputFiles(await download.path()),
    ]);
    await second.inspect('catalog IBMUSER.*', /IBMUSER\.MOVED/);
  },
  PATIENCE_MS,
);
