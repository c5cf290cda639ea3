import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { loadFinder } from '../../src/finders/registry.js';
import { bruteForce } from '../support/brute-force.js';
import { itNeeding, panmem, run, scratch } from '../support/cli.js';
import { forSeeds, randomQuery } from '../support/random-graph.js';
import { runFinder } from '../support/run-finder.js';
import { alignedFasta, build, gapless, randomAlignment } from './build-support.js';

const file = scratch();

describe('the efg finder on a built graph', () => {
  it('is exact', async () => {
    const efg = await loadFinder('efg');
    let found = 0;
    await forSeeds(200, async (random) => {
      const rows = randomAlignment(random, 80);
      const { text, lines } = await build(rows);
      const graph = {
        segments: lines('S').map(([name, label]) => ({ name, label })),
        links: lines('L').map(([from, , to]) => [`>${from}`, `>${to}`]),
      };
      const queries = [gapless(random.pick(rows)), randomQuery(random, graph)];
      const options = { minLength: random.between(2, 12), mode: random.pick(['all', 'all', 'maximal', 'super']) };
      const expected = queries.map((query) => bruteForce(graph, query, { ...options, maxSteps: 100_000 }));
      expect(await runFinder(efg, text, queries, options)).toEqual(expected);
      found += expected.flat().length;
    });
    expect(found).toBeGreaterThan(1000);
  });
});

describe('panmem build', () => {
  it('writes a graph whose recombinant MEMs --haplotypes-only removes', () => {
    const random = new Random(7);
    const [left, middle, right] = [30, 30, 30].map((length) => random.letters(length));
    const row = (first, second) => left + first + middle + second + right;
    const alignment = file('two.fa', alignedFasta([row('A', 'A'), row('C', 'C'), row('C', 'C')]));
    expect(panmem(['build', alignment, '-o', file('two.gfa')]).status).toBe(0);
    const reads = file('reads.fa', `>present\n${row('C', 'C')}\n>recombinant\n${row('A', 'C')}\n`);
    const find = (...flags) => panmem(['find', file('two.gfa'), reads, '-k', '92', ...flags]).stdout;
    expect(find()).toMatch(/^present\t.*\nrecombinant\t.*\n$/);
    expect(find('--haplotypes-only')).toMatch(/^present\t.*\thc:i:2\n$/);
  });

  it('names the row of a file that is not aligned, and writes nothing', () => {
    const { status, stderr } = panmem(['build', file('bad.fa', '>a\nACGT\n>b\nAC\n'), '-o', file('bad.gfa')]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/bad\.fa, line 3: row "b" .* not aligned/);
    expect(existsSync(file('bad.gfa'))).toBe(false);
  });

  itNeeding(['/usr/bin/python3', 'gfapy-validate'], 'writes S, L and P lines that gfapy accepts', async () => {
    const random = new Random(3);
    const row = random.letters(200);
    const rows = { 1: row, '*2': row.replace(/^.{20}|GA/g, (cut) => '-'.repeat(cut.length)), '': 'N'.padEnd(200, '-') };
    const fasta = Object.entries(rows).map(([name, cells]) => `>${name}\n${cells}\n`.repeat(2));
    expect(panmem(['build', '-', '-o', file('all.gfa')], { input: fasta.join('') }).status).toBe(0);
    const plain = file('plain.gfa', readFileSync(file('all.gfa'), 'utf8').replace(/^[MXB]\t.*\n/gm, ''));
    const script =
      'import gfapy, sys; g = gfapy.Gfa.from_file(sys.argv[1], vlevel=3); g.validate(); print(len(g.paths))';
    expect(run('/usr/bin/python3', ['-c', script, plain])).toMatchObject({ status: 0, stdout: '6\n' });
  });
});
