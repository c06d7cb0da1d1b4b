/** `greenbar` in a terminal window, under tmux. */
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { workplace } from '../support/command.ts';
import { untilScreenShows, writeAndRunFirstJob } from '../support/first-job.ts';
import { testWith } from '../support/outside-tools.ts';

const TMUX_KEYS = { EraseEOF: 'C-k', PF3: 'F3', PF8: 'F8', PF15: 'S-F3' };

async function openWindow(columns, rows) {
  const { command, folder, system } = await workplace();
  const tmux = async (...words) =>
    (
      await promisify(execFile)('tmux', [
        '-u',
        '-f',
        '/dev/null',
        '-S',
        join(folder, 'tmux'),
        ...words,
      ])
    ).stdout;
  // The shell stays, to show how the command left the terminal.
  const script = '"$@" & echo $! > pid; fg; echo "status $?"; stty -a; read line';
  const call = [process.execPath, command, '--system', system, '--tn3270', '0', '--http', '0'];
  await tmux(
    'new-session',
    '-d',
    '-c',
    folder,
    '-x',
    `${columns}`,
    '-y',
    `${rows}`,
    'bash',
    '-mc',
    script,
    'bash',
    ...call,
  );
  onTestFinished(() => tmux('kill-server').catch(() => {}));

  const sees = (pattern, nudge) =>
    untilScreenShows(() => tmux('capture-pane', '-p'), pattern, nudge);
  return {
    tmux,
    folder,
    sees,
    type: (text) => text && tmux('send-keys', '-l', '--', text),
    press: (key) => tmux('send-keys', TMUX_KEYS[key] ?? key),
    async expectRestored(status) {
      await sees(new RegExp(`status ${status}\\n.* icanon .*echo `, 's'));
      expect(await tmux('display', '-p', '#{alternate_on} #{cursor_flag}')).toBe('0 1\n');
    },
  };
}

testWith('tmux')(
  'in 80 by 24, a user types a job, submits it, reads its output and shuts down',
  async () => {
    const window = await openWindow(80, 24);
    await writeAndRunFirstJob(window, 'first');

    await window.press('C-g');
    await window.sees(/Ctrl-K.*Erase EOF/);
    await window.press('Space');
    await window.press('PF15');
    await window.sees(/SDSF STATUS/);

    await window.press('C-o');
    await window.type('d a,l');
    await window.press('Enter');
    await window.sees(/IEE114I.*IBMUSER/s);

    await window.press('C-q');
    await window.sees(/Shut the system down\?/);
    await window.type('y');
    await window.expectRestored(0);
  },
);

testWith('tmux')(
  'a paste and a resize keep the edit, and a signal restores the terminal',
  async () => {
    const window = await openWindow(80, 25);
    await window.sees(/ISPF Primary.*Ctrl-O console +02\/014/s);
    await window.type('2\rjcl(new)\r');
    await window.sees(/New member/);
    await window.tmux('set-buffer', 'ONE\n  TWO\n');
    await window.tmux('paste-buffer', '-p');
    await window.press('Enter');
    await window.sees(/000001 ONE\n 000002 {3}TWO/);

    await window.tmux('resize-window', '-x', '90', '-y', '44');
    await window.sees(/^([^\n]*\n){42} F1=Help/);
    await window.sees(/000001 ONE\n 000002 {3}TWO/);

    process.kill(Number(readFileSync(join(window.folder, 'pid'), 'utf8')), 'SIGTERM');
    await window.expectRestored(0);
  },
);
