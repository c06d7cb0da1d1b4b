/** The page: work on the left, and on the right what the machine does about it. */
import type { Greeting } from '../session/protocol.ts';
import { diskControls } from './disks.ts';
import { button, element, fill, messageOf } from './dom.ts';
import { type Link, linkToWorker } from './link.ts';
import { logOn } from './logon.ts';
import { Pane } from './pane.ts';
import { consolePanel } from './panels/console.ts';
import { DebuggerPanel } from './panels/debugger.ts';
import { filesPanel } from './panels/files.ts';
import { insidePanel } from './panels/inside.ts';
import { JobsPanel } from './panels/jobs.ts';
import { LabsPanel } from './panels/labs.ts';
import { TerminalPanel } from './panels/terminal.ts';

const LAYOUTS = { work: 'Work', both: 'Both', inside: 'Inside' };
const SIZE_KEY = 'greenbar text size';
const TEXT_SIZES = { usual: 15, least: 11, most: 30, step: 2 };

const root = document.documentElement;
const isInBrowser = root.dataset.system === 'in-browser';

function textSizeControls(): HTMLElement {
  let size = Number(localStorage.getItem(SIZE_KEY)) || TEXT_SIZES.usual;
  const change = (step: number): void => {
    size = Math.max(TEXT_SIZES.least, Math.min(size + step, TEXT_SIZES.most));
    root.style.fontSize = `${size}px`;
    localStorage.setItem(SIZE_KEY, String(size));
  };
  change(0);
  const smaller = button('A−', 'Smaller text', () => change(-TEXT_SIZES.step));
  return element(
    'div.group',
    {},
    smaller,
    button('A+', 'Larger text, as for a projector', () => change(TEXT_SIZES.step)),
  );
}

function layoutControls(main: HTMLElement, panes: Record<'work' | 'inside', Pane>): HTMLElement {
  const choose = (layout: string): void => {
    main.dataset.layout = layout;
    Object.keys(LAYOUTS).forEach(
      (each, index) => (buttons[index].ariaPressed = String(each === layout)),
    );
  };
  const buttons = Object.entries(LAYOUTS).map(([layout, label]) =>
    button(label, 'Which halves of the page to show', () => choose(layout)),
  );
  for (const [name, pane] of Object.entries(panes)) {
    pane.onChoose = () => main.dataset.layout !== name && choose('both');
  }
  choose('both');
  return element('div.group', {}, ...buttons);
}

function showPage(link: Link, greeting: Greeting): void {
  const banner = element('p.banner', { role: 'alert', hidden: true });
  const complain = (text: string): void => {
    fill(
      banner,
      text,
      button('Close', 'Hide this message', () => (banner.hidden = true)),
    );
    banner.hidden = false;
  };
  link.on('stopped', complain);

  const terminal = new TerminalPanel(link);
  const jobs = new JobsPanel(link, complain);
  const showJob = (jobId: string): void => {
    jobs.choose(jobId);
    work.show(jobs);
  };
  const files = filesPanel(link, { show: () => work.show(files), showJob });
  const labs = new LabsPanel(link, greeting.userId, showJob);
  const work = new Pane('Work', [terminal, consolePanel(link, greeting), jobs, files, labs]);
  const views = insidePanel(link, greeting);
  const debug = new DebuggerPanel(link);
  const inside = new Pane('Inside', greeting.isOperator ? [views, debug] : [views]);
  debug.onStop = () => inside.reveal(debug);
  const main = element('main', {}, work.content, inside.content);

  const who = element(
    'span.who',
    {},
    `${greeting.userId} on ${greeting.systemName}`,
    isInBrowser && ', running in this tab',
  );
  const controls = [
    isInBrowser && diskControls(link, complain),
    layoutControls(main, { work, inside }),
    textSizeControls(),
  ];
  fill(
    document.body,
    element('header', {}, element('h1.brand', {}, 'Greenbar'), who, ...controls),
    banner,
    main,
  );
  addEventListener('hashchange', () => inside.reveal(views));
  work.show(terminal);
}

try {
  const link = isInBrowser ? linkToWorker() : await logOn();
  showPage(link, await link.call('hello'));
} catch (error) {
  fill(document.body, element('p.notice', { role: 'alert' }, messageOf(error)));
}
