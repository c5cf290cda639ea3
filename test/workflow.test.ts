import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, fixture, itNeeding, panmem, ROOT, run, scratch } from './support/cli.js';
import { lines } from './support/library.js';

const file = scratch();

function snakemake(sheet) {
  const settings = {
    graph: fixture('graph.gfa'),
    samples: file('samples.tsv', sheet),
    shards: 3,
    threads: 1,
    min_length: 15,
    panmem: `'${process.execPath}' '${CLI}'`,
  };
  const args = [
    '-s',
    join(ROOT, 'workflow/Snakefile'),
    '--configfile',
    file('config.json', JSON.stringify(settings)),
    '--cores',
    '2',
  ];
  return run('snakemake', args, { cwd: file() });
}

itNeeding(['snakemake'], 'the workflow indexes once, and gathers the lines of a single run for each sample', () => {
  const awkward = file("lane 2's $(reads).fq", readFileSync(fixture('reads.fq')));
  const samples = { one: [fixture('reads.fq'), awkward], 'two.b': [fixture('reference.fa')] };
  const sheet = Object.entries(samples).flatMap(([name, paths]) => paths.map((path) => `${name}\t${path}\r\n`));
  const { status, stderr } = snakemake(`\ufeffsample\treads\r\n${sheet.join('')}\r\n`);
  expect(status, stderr).toBe(0);
  expect([stderr.match(/^rule index:/gm).length, stderr.match(/^rule find:/gm).length]).toEqual([1, 6]);
  for (const [name, paths] of Object.entries(samples)) {
    const single = lines(panmem(['find', fixture('graph.gfa'), ...paths, '-k', '15']).stdout);
    expect(single.length).toBeGreaterThan(0);
    expect(lines(readFileSync(file(`results/${name}.gaf`), 'utf8')).sort()).toEqual(single.sort());
  }
});

itNeeding(['snakemake'], 'the workflow names the line of a bad sample', () => {
  const { status, stdout, stderr } = snakemake('sample\treads\n../up\treads.fq\n');
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('samples.tsv, line 2')]);
});
