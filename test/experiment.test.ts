import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { gapless, readRows, simulateRows, toFasta } from '../bench/experiment/inputs.js';
import { countRunsBothWays } from '../bench/experiment/runs.js';
import { readSequences } from '../bench/support/sequences.js';
// Compiled, because the search starts worker threads.
import { search } from '../dist/bench/experiment/trial.js';
import { itNeeding, ROOT, run, scratch, SHARED } from './support/cli.js';

const file = scratch();
const experiment = (...args) => run(process.execPath, [join(ROOT, 'dist/bench/experiment/main.js'), ...args]);

describe('the experiment', () => {
  it('counts the runs of both BWTs', () => {
    // annb$aa and bnn$aaa
    expect(countRunsBothWays(Buffer.from('banana'))).toBe(5 + 4);
  });

  it('writes a table whose parts add up, and two figures with real text', () => {
    const { status, stdout } = experiment(file('small.fa', toFasta(simulateRows(10, 600))), '-o', file('out'));
    expect(status).toBe(0);
    expect(stdout).toContain('| rows | plain rows | 1 node |');
    const [, ...lines] = readFileSync(file('out/experiment.tsv'), 'utf8').trimEnd().split('\n');
    const table = lines.map((line) => line.split('\t').map(Number));
    expect(table.map(([rows]) => rows)).toEqual([2, 4, 6, 8, 10]);
    for (const [, inRows, one, two, three, more, inGraph] of table) {
      expect(one + two + three + more).toBe(inGraph);
      expect(Math.min(inRows, inGraph)).toBeGreaterThan(1000);
    }
    for (const figure of ['mems', 'runs']) {
      expect(readFileSync(file(`out/experiment-${figure}.svg`), 'utf8')).toMatch(/>graph, in all<\/text>/);
    }
  });

  it('reports a bad alignment without a stack trace', () => {
    const { status, stderr } = experiment(file('bad.fa', '>a\nACGT\n>b\nAC\n'));
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: .*not aligned.*\n$/);
  });

  const paths = ['data/covid100.msa.fa.gz', 'cases/queries/paper.fa.gz'].map((name) => join(SHARED, name));
  itNeeding(paths, 'finds the known numbers of MEMs in the SARS-CoV-2 rows and in their graphs', async () => {
    const rows = (await readRows(paths[0], 100, console.warn)).map(gapless);
    const queries = (await readSequences(paths[1])).map(String);
    const counts = [];
    for (const size of [20, 100]) {
      for (const graph of [toFasta(rows.slice(0, size)), join(SHARED, `data/covid${size}.gfa.gz`)]) {
        counts.push((await search(graph, queries)).mems);
      }
    }
    expect(counts).toEqual([47_197, 2_694, 236_088, 3_769]);
  });
});
