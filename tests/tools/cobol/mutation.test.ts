import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../../tools/cobol/compile.ts';
import { mutate, mutations, programsIn } from './mutation.ts';
import { program } from './programs.ts';

const programs = programsIn(join(import.meta.dirname, '../../jobs/cobol-dialects'));

test('a damaged program gets either a module or a severe diagnostic', () => {
  const property = fc.property(fc.constantFrom(...programs), mutations, (source, changes) => {
    const result = compile(mutate(source, changes), { parm: 'SSRANGE,MAP' });
    expect(result.modules.length > 0).toBe(result.returnCode < 12);
    expect(result.listing().at(-1)).toContain(`Return code ${result.returnCode}`);
  });
  fc.assert(property, { seed: 1985, numRuns: 200 });
});

test('nesting without end is a diagnostic', () => {
  const procedure = `COMPUTE TALLY =\n${`${'('.repeat(50)}\n`.repeat(2000)}1.`;
  expect(compile(program({ procedure })).diagnostics[0].id).toBe('IGYSC0040-U');
});

test('so is an empty source', () => {
  expect(compile([]).returnCode).toBe(16);
});
