/** The page in Chromium: served by `greenbar ipl`, or as the static site. */
import { dirname, join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { bundlePage } from '../../tools/cli/build/page.ts';
import { builtCommand, workplace } from './command.ts';
import { PROJECT_ROOT } from './system.ts';
import { hostFolder, launchChromium } from './web-host.ts';

let bundled: Promise<void> | undefined;

async function workplaceWithPage() {
  await (bundled ??= bundlePage(PROJECT_ROOT, dirname(await builtCommand())));
  return workplace();
}

export async function servedPage() {
  const ipl = (await workplaceWithPage()).start('ipl', '--headless', '--http=0', '--tn3270=0');
  return { address: /http:\S+/.exec(await ipl.shows(/READY /))![0] };
}

export async function staticSite() {
  const place = await workplaceWithPage();
  expect((await place.greenbar('site', 'public')).stderr).toBe('');
  const folder = join(place.folder, 'public');
  const { server, address } = await hostFolder(folder);
  onTestFinished(() => void server.close());
  return { address, folder };
}

/** A person at the page. An error in the page fails the test. */
export class PageUser {
  constructor(readonly page: Page) {}

  static async open(address: string) {
    const browser = await launchChromium();
    const context = await browser.newContext({ viewport: { width: 1500, height: 860 } });
    const page = await context.newPage();
    const errors: Error[] = [];
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => errors.push(error));
    page.on('dialog', (dialog) => dialog.accept());
    onTestFinished(async () => {
      await browser.close();
      expect(errors).toEqual([]);
    });
    await page.goto(address);
    return new PageUser(page);
  }

  async sees(selector: string, pattern: RegExp) {
    const text = () => this.page.locator(selector).innerText();
    await expect.poll(text, { timeout: 60_000 }).toMatch(pattern);
  }

  choose(tab: string) {
    return this.page.getByRole('tab', { name: tab }).click();
  }

  press(name: string) {
    return this.page.getByRole('button', { name, exact: true }).click();
  }

  async typeOn3270(text: string, answer: RegExp) {
    await this.choose('3270');
    await this.page.keyboard.type(`${text}\n`);
    await this.sees('.screen', answer);
  }

  async inspect(request: string, answer: RegExp) {
    await this.choose('Inside the machine');
    await this.page.getByLabel('View and operands').fill(request);
    await this.page.keyboard.press('Enter');
    await this.sees('.inspector', answer);
  }

  /** Follows the link in the row of a control block's field. */
  async follow(field: string, title: RegExp) {
    const row = this.page.locator('tr', { has: this.page.getByText(field, { exact: true }) });
    await row.getByRole('link').click();
    await this.sees('.inspector h2', title);
  }

  async chooseFile(name: string, text: string) {
    const file = { name, mimeType: 'text/plain', buffer: Buffer.from(text) };
    await this.page.getByLabel('Files to upload').setInputFiles(file);
  }
}
