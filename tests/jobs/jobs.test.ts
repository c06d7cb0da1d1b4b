import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { describeJobCases } from '../support/job-cases.ts';
import { generatedSystem, PROJECT_ROOT } from '../support/system.ts';

test('sysgen meets no diagnostic', () => {
  expect(generatedSystem().problems).toEqual([]);
});

const root = join(PROJECT_ROOT, 'tests', 'jobs');
for (const entry of readdirSync(root, { withFileTypes: true })) {
  if (entry.isDirectory()) describeJobCases(entry.name, join(root, entry.name));
}
