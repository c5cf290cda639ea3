import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { itNeeding, run, scratch } from '../support/cli.js';
import { fastq, inflateSplit } from '../support/split-gzip.js';

const file = scratch();
const random = new Random(1);
const TEXT = Buffer.concat([fastq(random, 5000, 150), fastq(random, 5, 100_000)]);
const PLAIN = file('reads.fq', TEXT);

for (const [program, settings] of Object.entries({
  gzip: ['-1', '-3', '-4', '--rsyncable'],
  pigz: ['-0', '-1', '-1i', '-H'],
  igzip: ['-0', '-1', '-2', '-3', '-T2'],
})) {
  itNeeding([program], `what ${program} writes is inflated in ranges to the same bytes`, async () => {
    for (const setting of settings) {
      expect(run('sh', ['-c', `${program} ${setting} -c "$0" > "$0.gz"`, PLAIN]).status).toBe(0);
      const { text, error } = await inflateSplit(readFileSync(`${PLAIN}.gz`), { mostLetters: 1 << 19 });
      expect([setting, error, text.equals(TEXT)]).toEqual([setting, undefined, true]);
    }
  });
}
