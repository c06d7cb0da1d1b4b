/**
 * The static site: its size, and how soon a first visit is logged on.
 * Run `npm run build`, then `npx tsx tests/bench/site.ts [VISITS]`.
 */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compressedSize, hostFolder, launchChromium } from '../support/web-host.ts';

const VISITS = Number(process.argv[2] ?? 3);

const folder = mkdtempSync(join(tmpdir(), 'greenbar-'));
execFileSync(process.execPath, ['dist/greenbar.js', 'site', folder]);
console.log(`Compressed: ${(compressedSize(folder) / 1e6).toFixed(2)} MB`);

const { server, address } = await hostFolder(folder);
const browser = await launchChromium();
try {
  for (let visit = 0; visit < VISITS; visit++) {
    const page = await browser.newPage();
    await page.goto(address);
    await page.waitForFunction("document.body.textContent.includes('Primary Option Menu')");
    const milliseconds = Number(await page.evaluate('performance.now()'));
    console.log(`First visit, to ISPF's menu: ${(milliseconds / 1000).toFixed(2)} s`);
    await page.close();
  }
} finally {
  await browser.close();
  server.close();
  rmSync(folder, { recursive: true });
}
