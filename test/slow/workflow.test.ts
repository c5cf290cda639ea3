import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { CLI, fixture, itNeeding, panmem, ROOT, run, scratch } from '../support/cli.js';
import { lines, reportMems, textOf } from '../support/library.js';

const file = scratch();

function snakemake(sheet, more = {}) {
  const settings = {
    graph: fixture('graph.gfa'),
    samples: file('samples.tsv', sheet),
    shards: 2,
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

itNeeding(
  ['snakemake', 'samtools'],
  "the workflow indexes once, and gathers a single run's lines for each sample",
  async () => {
    const awkward = file("lane 2's $(reads).fq", readFileSync(fixture('reads.fq')));
    run('samtools', ['import', '-0', fixture('reads.fq'), '-o', file('reads.bam')]);
    const samples = { one: [fixture('reads.fq'), awkward], 'two.b': [fixture('reference.fa'), file('reads.bam')] };
    const sheet = Object.entries(samples).flatMap(([name, paths]) => paths.map((path) => `${name}\t${path}\r\n`));
    const settings = { format: 'paf', find_options: '--max-occ 3 --min-support 1' };
    const { status, stderr } = snakemake(`\ufeffsample\treads\r\n${sheet.join('')}\r\n`, settings);
    expect(status, stderr).toBe(0);
    expect([stderr.match(/^rule index:/gm).length, stderr.match(/^rule find:/gm).length]).toEqual([1, 4]);
    for (const [name, paths] of Object.entries(samples)) {
      const options = { minLength: 15, format: 'paf', maxOcc: 3, minSupport: 1 };
      const single = lines(await textOf(reportMems(fixture('graph.gfa'), paths, options)));
      expect(single.length).toBeGreaterThan(0);
      expect(lines(readFileSync(file(`results/${name}.paf`), 'utf8')).sort()).toEqual(single.sort());
      expect(readFileSync(file(`results/logs/${name}/1.log`), 'utf8')).not.toContain('rebuilt');
    }
  },
);

itNeeding(['snakemake'], "the workflow maps reads, and gathers a single run's alignments apart from any MEMs", () => {
  // The graph lacks the second file's reads.
  const reads = [fixture('reads.fq'), fixture('recipes/long.fa')];
  const sheet = `sample\treads\n${reads.map((path) => `one\t${path}\n`).join('')}`;
  const settings = { command: 'map', output: 'mapped', find_options: '--max-occ 3' };
  const options = ['--unmapped', '--onto', 'haplotype1'];
  const { status, stderr } = snakemake(sheet, { ...settings, map_options: options });
  expect(status, stderr).toBe(0);
  expect(stderr.match(/^rule map:/gm)).toHaveLength(2);
  expect(stderr).toContain("ignores 'find_options', since 'command' is map");
  const single = lines(panmem(['map', fixture('graph.gfa'), ...reads, '-k', '15', ...options]).stdout);
  expect([single.length, single.filter((line) => line.includes('rn:Z:')).length]).toEqual([14, 12]);
  expect(lines(readFileSync(file('mapped/aligned/one.gaf'), 'utf8')).sort()).toEqual(single.sort());
  expect(readdirSync(file('mapped')).sort()).toEqual(['aligned', 'graph.pmi', 'logs']);
});

itNeeding(
  ['snakemake', 'samtools', 'bcftools'],
  "the workflow goes from a reference, a VCF and pairs to a single run's records, sorted, and to the donor's variants",
  () => {
    const [reference, panel, truth, ...mates] = ['genome-a.fa', 'panel.vcf', 'donor.vcf', 'r1.fq.gz', 'r2.fq.gz'].map(
      (name) => fixture(`recipes/${name}`),
    );
    const graph = file('the genome.fa.gz', gzipSync(readFileSync(reference)));
    const settings = { command: 'call', graph, vcf: panel, output: 'called' };
    const { status, stderr } = snakemake(`sample\treads\tmates\nd.1\t${mates.join('\t')}\n`, settings);
    expect(status, stderr).toBe(0);
    expect(stderr.match(/^rule (map|call):/gm)).toHaveLength(4);

    const [bam, calls] = [file('called/aligned/d.1.bam'), file('called/calls/d.1.vcf.gz')];
    const group = ['--read-group', '@RG\\tID:d.1\\tSM:d.1\\tPL:ILLUMINA'];
    const single = panmem([
      'map',
      reference,
      ...mates,
      '--paired',
      '--vcf',
      panel,
      '-k',
      '15',
      '--format',
      'sam',
      ...group,
    ]);
    const records = lines(single.stdout).filter((line) => !line.startsWith('@'));
    expect(records).toHaveLength(1000);
    // Only a file that is sorted and indexed gives a region.
    expect(lines(run('samtools', ['view', bam, 'a', '*']).stdout).sort()).toEqual(records.sort());

    const variants = (vcf) => {
      const script = `bcftools norm -f "$0" "$1" | bcftools query -f '%POS %REF %ALT [%GT]\\n'`;
      return run('sh', ['-c', script, file('called/reference.fa'), vcf]).stdout.replace(/0\|1|1\|0/g, '0/1');
    };
    expect(lines(variants(calls))).toHaveLength(15);
    expect(variants(calls)).toBe(variants(truth).replaceAll('|', '/'));
    expect(run('bcftools', ['query', '-l', calls]).stdout).toBe('d.1\n');
  },
);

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
  const pairs = (name, rows) => ({ samples: file(name, `Sample\tReads \tMates\n${rows}`) });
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
    [{ command: 'map', format: 'paf', map_options: '--secondary 2', bwa_options: '-x', bwa_mem_mb: 1 }, 'accepted'],
    [{ find_options: '--format bed' }, 'accepted'],
    ...['index', ['map'], null].map((command) => [{ command }, "'command' must be one of find, map"]),
    [{ command: 'map', format: 'bed' }, "'format' must be one of gaf, paf, bam for map"],
    [{ command: 'call', reference: 'ref.fa', ...pairs('pairs.tsv', 'a\t1.fq\t2.fq\nb\t3.fq\n') }, 'accepted'],
    [{ command: 'call' }, "set 'reference'"],
    [{ command: 'call', format: 'gaf' }, "'format' must be one of bam for call"],
    [{ vcf: ['a.vcf', 7] }, "'vcf' must be a path"],
    [{ command: 'map', format: 'bam', platform: 'a\tb' }, "'platform' must be one word"],
    [{ command: 'map', format: 'bam', map_options: '--read-group=x' }, 'may not hold --read-group'],
    [pairs('same.tsv', 'a\tr.fq\tr.fq\n'), 'line 2: sample a has r.fq twice'],
    [pairs('mixed.tsv', 'a\t1.fq\t2.fq\na\t3.fq\n'), 'line 3: only some rows of sample a have mates'],
    [{ command: 'map', map_options: '--shard 1/2' }, "'map_options' may not hold --shard"],
    [{ command: 'map', map_options: '--format paf' }, "'map_options' may not hold --format"],
    [{ command: 'map', map_mem_mb: 0 }, "'map_mem_mb'"],
    [{ map_option: '--unmapped' }, "did you mean 'map_options'"],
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
