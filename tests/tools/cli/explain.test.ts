import { expect, test } from 'vitest';
import { workplace } from '../../support/command.ts';

const headings = (stdout: string) => stdout.split('\n\n').map((entry) => entry.split('\n')[0]);

test('explain takes several codes, with or without the words that lead up to them', async () => {
  const { greenbar } = await workplace();
  const words = 'ABEND S0C7 ief212i FILE STATUS 35 S013-18'.split(' ');
  const { status, stdout } = await greenbar('explain', ...words);
  expect(headings(stdout)).toEqual(['S0C7', 'IEF212I', 'FILE STATUS 35', 'S013']);
  expect(status).toBe(0);
});

test('an unknown code is named, and the others are still explained', async () => {
  const { greenbar } = await workplace();
  const { status, stdout, stderr } = await greenbar('explain', 'NOSUCH', 'S806');
  expect(headings(stdout)).toEqual(['S806']);
  expect(stderr).toContain('NOSUCH is no code');
  expect(status).toBe(2);
});
