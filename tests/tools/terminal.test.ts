import { expect, test } from 'vitest';
import { ConsoleView } from '../../tools/terminal/console-view.ts';
import { modelFor } from '../../tools/terminal/display-view.ts';
import { nameOfKeypress, terminalKeyOf } from '../../tools/terminal/keys.ts';

test.each([
  [24, 80, 2],
  [32, 100, 2],
  [33, 80, 3],
  [28, 132, 5],
  [50, 200, 4],
  [10, 40, 2],
])('a window of %i by %i gets model %i', (rows, columns, model) => {
  expect(modelFor({ rows, columns })).toBe(model);
});

test.each([
  [{ name: 'f3' }, 'PF3'],
  [{ name: 'f12', shift: true }, 'PF24'],
  [{ name: 'tab', shift: true }, 'BackTab'],
  [{ name: '1', meta: true }, 'PA1'],
  [{ name: 'escape', meta: true }, 'Reset'],
  [{ name: 'f3', ctrl: true }, undefined],
])('%o is %s', (keypress, key) => {
  expect(terminalKeyOf(nameOfKeypress(keypress))).toBe(key);
});

test('the console wraps at blanks, and scrolls back no further than its first line', () => {
  const view = new ConsoleView();
  const shown = () => view.draw({ rows: 4, columns: 24 }).lines.slice(0, 2);
  view.add('12.00.00           IEA247I IPL FROM 150');
  view.add('LAST');
  expect(shown()).toEqual([' FROM 150', 'LAST']);
  for (let count = 0; count < 3; count++) view.accept({ kind: 'key', name: 'pageup' });
  expect(shown()).toEqual(['12.00.00 IEA247I IPL', ' FROM 150']);
});
