import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, itNeeding, run, SHARED } from './support/cli.js';

const CHECK = join(SHARED, 'cases/check');

for (const group of ['find', 'paper', 'haplotypes']) {
  itNeeding([CHECK], `the shared cases of group ${group} are right`, () => {
    expect(run(CHECK, [group, process.execPath, CLI])).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^[1-9]\d* cases right, 0 wrong\n$/),
    });
  });
}
