import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { CLI, fixture, itNeeding, panmem, ROOT, run, scratch } from './support/cli.js';
import { lines } from './support/library.js';

const file = scratch();

function snakemake(sheet, more = {}) {
  const settings = {
    graph: fixture('graph.gfa'),
    samples: file('samples.tsv', sheet),
    shards: 3,
    threads: 1,
    min_length: 15,
    panmem: `'${process.execPath}' '${CLI}'`,
    ...more,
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

// Snakemake takes a second to start, so one process reads the workflow under each configuration.
const READ_EACH = `
import json, sys
from snakemake import snakemake
for config in json.load(sys.stdin):
    errors = []
    def keep(record):
        if record["level"] == "error": errors.append(record["msg"])
    passed = snakemake(sys.argv[1], config=config, listrules=True, quiet=True, log_handler=[keep])
    print("RESULT", json.dumps("accepted" if passed else " ".join(errors)))`;

itNeeding(['snakemake', '/usr/bin/python3'], 'the workflow refuses a bad setting or sample, and names it', () => {
  const sheet = (name, rows) => ({ samples: file(name, `sample\treads\n${rows}`) });
  const good = { graph: fixture('graph.gfa'), ...sheet('good.tsv', 'a\tr.fq\n') };
  const cases = [
    [{ shards: '2', find_options: null, index_options: ['--haplotypes'], species: 'cow' }, 'accepted'],
    ...[0, -1, 2.5, true, null].map((shards) => [{ shards }, "'shards' must be a whole number"]),
    ...['min_length', 'threads', 'index_mem_mb', 'find_mem_mb', 'runtime'].map((name) => [{ [name]: 0 }, `'${name}'`]),
    [{ shard: 8 }, "did you mean 'shards'"],
    [{ graph: null }, "set 'graph'"],
    [{ output: '' }, "set 'output'"],
    [{ panmem: '' }, "'panmem' must be a command"],
    [{ format: 'sam' }, "'format' must be one of"],
    [{ find_options: '--shard=1/2' }, 'may not hold --shard'],
    [{ index_options: '-oother.pmi' }, 'may not hold -o'],
    [{ format: 'bed', find_options: '--format paf' }, 'may not hold --format'],
    [{ find_options: "--onto 'HG002" }, 'cannot be split'],
    [{ samples: 'absent.tsv' }, 'absent.tsv: the sample sheet does not exist'],
    [sheet('name.tsv', '../up\tr.fq\n'), 'name.tsv, line 2'],
    [sheet('wide.tsv', 'a\tr1.fq\tr2.fq\n'), 'line 2: too many columns'],
    [sheet('twice.tsv', 'a\tr.fq\na\tr.fq\n'), 'line 3: sample a has r.fq twice'],
  ];
  const input = JSON.stringify(cases.map(([settings]) => ({ ...good, ...settings })));
  const { stdout } = run('/usr/bin/python3', ['-c', READ_EACH, join(ROOT, 'workflow/Snakefile')], {
    input,
    cwd: file(),
  });
  expect(stdout.match(/^RESULT .*/gm)).toEqual(cases.map(([, message]) => expect.stringContaining(message)));
});
