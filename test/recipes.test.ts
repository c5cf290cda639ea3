// Runs each recipe as its page has it, and checks the results against what the simulated files are known to hold.
import { chmodSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { missing } from '../bench/support/data.js';
import { readSequences } from '../bench/support/sequences.js';
import { reverseComplement } from './support/brute-force.js';
import { CLI, fixture, itNeeding, panmem, ROOT, run, scratch } from './support/cli.js';
import { lines, rows } from './support/library.js';

const file = scratch();
const [setUp, ...sections] = readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8').split(/^###? /m);
const blocks = (section) => [...section.matchAll(/```sh\n([^]*?)```\n(?:\n```text\n([^]*?)```)?/g)];
const recipes = new Map(
  sections.filter((section) => blocks(section).length > 0).map((section) => [section.split('\n')[0], blocks(section)]),
);
chmodSync(file('panmem', `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`), 0o755);

const fixtureText = (name) => readFileSync(fixture(`recipes/${name}`), 'utf8');
const READS = new Map(
  [...fixtureText('short.fq').matchAll(/^@(.*)\n(.*)/gm)].map(([, name, letters]) => [name, letters]),
);
const HAPLOTYPES = (await readSequences(fixture('recipes/pangenome.gfa'))).map(String);
const [REFERENCE] = HAPLOTYPES;
const LABELS = new Map(
  [...fixtureText('pangenome.gfa').matchAll(/^S\t(.*)\t(.*)/gm)].map(([, name, label]) => [name, label]),
);
const segmentsOf = (walk) => walk.slice(1).split(/[<>]/);
const REFERENCE_START = 50_000;
const tested = [];

/** Runs the recipe in a folder of its own. `check` gets a reader of the files there. */
function recipe(title, needs, check, { isInCi = true } = {}) {
  tested.push(title);
  const cwd = file(`${tested.length}`);
  const test = async () => {
    mkdirSync(cwd);
    symlinkSync(join(ROOT, 'fixtures'), join(cwd, 'fixtures'));
    const steps = [...blocks(setUp), ...recipes.get(title)];
    const script = steps.map(([, commands]) => commands).join('echo END\n');
    const env = { ...process.env, PATH: `${file()}:${process.env.PATH}` };
    const { status, stdout, stderr } = run('bash', ['-euo', 'pipefail', '-c', script], { cwd, env });
    expect(status, stderr).toBe(0);
    expect(stderr).not.toMatch(/panmem: warning/);
    expect(stdout.replace(/^ +/gm, '').split('END\n')).toEqual(steps.map(([, , printed = '']) => printed));
    await check((name) => {
      const bytes = readFileSync(join(cwd, 'panmem-recipes', name));
      return String(name.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    });
  };
  if (isInCi) itNeeding(needs, title, test);
  else it.skipIf(missing(needs).length > 0)(`${title} (needs ${needs})`, test);
}

/** Each line of PAF has the read's letters at its place on the target. */
function expectTruePlaces(paf, lettersOf, origin = 0) {
  expect(paf.length).toBeGreaterThan(10);
  for (const [name, , start, end, strand, target, , from, to] of paf) {
    const letters = lettersOf(target).slice(from - origin, to - origin);
    expect(strand === '+' ? letters : reverseComplement(letters)).toBe(READS.get(name).slice(start, end));
  }
}

function expectMummerMatches(text, paf) {
  const length = Number(paf[0][1]);
  const expected = text
    .split(/^>.*\n/m)
    .slice(1)
    .flatMap((part, isReverse) =>
      lines(part).map((line) => {
        const [target, query, size] = line.trim().split(/\s+/).map(Number);
        const start = isReverse ? length - (query - 1) - size : query - 1;
        return [start, start + size, '+-'[isReverse], target - 1].join();
      }),
    );
  expect(expected.length).toBeGreaterThan(10);
  expect(paf.map((row) => [row[2], row[3], row[4], row[7]].join()).sort()).toEqual(expected.sort());
}

const samRecords = (text) => rows(text).filter(([name]) => !name.startsWith('@'));

/** Reads, flags and positions. A mapper may clip a read's noisy end, so the position is that of its first letter. */
const samPlaces = (text, origin = 0) =>
  samRecords(text).map(([name, flag, , position, , cigar]) =>
    [name, flag, position - origin - (/^(\d+)S/.exec(cigar)?.[1] ?? 0)].join(),
  );

function expectNearlyAllAlike(ours, theirs) {
  expect([ours.length, theirs.length]).toEqual([1000, 1000]);
  expect(ours.filter((place, i) => place !== theirs[i]).length).toBeLessThan(10);
}

recipe('From pairs to variant calls', ['samtools', 'bcftools'], (read) => {
  // A caller may put a gap further left than the simulation did.
  const variants = (name) =>
    rows(read(name))
      .filter(([contig]) => contig === 'a')
      .map(([, position, , ref, alt]) => (ref.length === alt.length ? position + alt : alt.length - ref.length));
  expect(variants('calls.vcf')).toEqual(variants('donor.vcf'));
  expect(variants('donor.vcf')).toContain(-5);
});

recipe('Long reads to BAM', ['samtools'], (read) => expect(read('long.bam.csi')).not.toBe(''));

recipe('Long reads on the graph', [], (read) => {
  // The reads are from 200 and 1500 of two haplotypes. The second has 400 letters more after its first 900.
  const aligned = rows(read('aligned.gaf'));
  for (const [i, [haplotype, start]] of [
    [1, 200],
    [2, 1500],
  ].entries()) {
    const [, , , , , walk, , from, to] = aligned[i];
    const letters = segmentsOf(walk)
      .map((name) => LABELS.get(name))
      .join('')
      .slice(from, to);
    expect(letters).toBe(HAPLOTYPES[haplotype].slice(start, start + [3000, 2500][i]));
  }
  expect(read('long2.svg')).toContain('long2');
});

recipe('Placing an assembly on a graph', [], (read) => {
  // The inversion is at 2800 to 3500.
  const parts = rows(read('contigs.gaf')).map((row) => [Math.round(row[2] / 10), Math.round(row[3] / 10), row[5][0]]);
  expect(parts.sort(([a], [b]) => a - b)).toEqual([
    [0, 280, '>'],
    [280, 350, '<'],
    [350, 500, '>'],
  ]);
});

recipe('The depth of each segment', [], (read) => {
  const aligned = rows(read('aligned.gaf')).filter((row) => row[11] >= 20);
  expect(aligned.length).toBeGreaterThan(15);
  const coveredLetters = aligned.flatMap(([, , , , , walk, , from, to]) =>
    segmentsOf(walk)
      .flatMap((name) => Array(LABELS.get(name).length).fill(name))
      .slice(from, to),
  );
  const depthOf = (name) => coveredLetters.filter((other) => other === name).length / LABELS.get(name).length;
  expect(rows(read('depth.tsv'))).toEqual([...LABELS.keys()].map((name) => [name, depthOf(name).toFixed(2)]));
});

recipe('Seeds for short reads on a human pangenome', [], (read) => {
  const seeds = rows(read('seeds.gaf.gz'));
  expect([...new Set(seeds.map(([name]) => name))]).toEqual(
    [...READS.keys()].filter((name) => name.startsWith('read')),
  );
  for (const seed of seeds) expect(seed.at(-1)).toMatch(/^hs:i:[1-4]$/);
});

recipe('MEMs of long reads', [], (read) => {
  expect(read('long2.svg')).toContain('long2: 2,900 bp');
  expect(Math.max(...rows(read('long.gaf')).map((row) => row[9]))).toBeGreaterThan(500);
});

recipe('Where matches lie on the reference', [], (read) => {
  const paf = rows(read('on-reference.paf'));
  expectTruePlaces(paf, () => REFERENCE, REFERENCE_START);
  const placed = rows(read('placed.gaf'));
  expect(placed.length).toBeGreaterThan(paf.length);
  for (const [name, , start, , ...rest] of placed.filter((row) => row.includes('rd:i:0'))) {
    const letter = REFERENCE[rest.find((tag) => tag.startsWith('rp:i:')).slice(5) - REFERENCE_START];
    expect(rest.includes('ro:A:+') ? letter : reverseComplement(letter)).toBe(READS.get(name)[start]);
  }
});

recipe('Keeping or removing the reads that match a graph', [], (read) => {
  expect(read('kept.fq') + read('others.fq')).toBe(fixtureText('short.fq'));
  expect(read('kept.fq')).not.toContain('foreign');
  expect(read('others.fq')).not.toContain('@read');
  expect([read('clean_1.fq.gz'), read('clean_2.fq.gz')]).toEqual(['', '']);
});

recipe('The parts of a read that the graph lacks', ['seqkit', 'bedtools'], (read) => {
  // The insertion is at 900 to 1300, and a letter or two of it may match by chance.
  const [[name, start, end], ...others] = rows(read('novel.bed'));
  expect([name, Math.round(start / 10), Math.round(end / 10), others]).toEqual(['long2', 90, 130, []]);
  expect(lines(read('novel.fa'))[1].length).toBe(end - start);
});

recipe('Comparing two genomes', [], (read) => {
  // The inversion is at 2800 to 3500.
  const reversed = rows(read('b-on-a.paf')).filter((row) => row[4] === '-');
  expect([reversed[0][2], reversed.at(-1)[3]].map((position) => Math.round(position / 50))).toEqual([56, 70]);
  expect(read('b-on-a.svg')).toContain('1 query against 1 target');
});

recipe('An assembly graph', [], (read) => {
  const walk = ['>unitig1', '>unitig2', '>unitig3', '>unitig4'].join('>repeat');
  expect(rows(read('threads.gaf')).map((row) => [row[5], row[9]])).toEqual([[walk, '5000']]);
});

recipe('From an alignment to MEMs', [], (read) => {
  const records = read('genomes.aln.fa').split('>').slice(1).map(lines);
  const genomes = new Map(records.map(([name, ...letters]) => [name, letters.join('').replaceAll('-', '')]));
  expectTruePlaces(rows(read('on-rows.paf')), (name) => genomes.get(name));
});

recipe('`bwa mem`', ['bwa'], (read) => expectNearlyAllAlike(samPlaces(read('panmem.sam')), samPlaces(read('bwa.sam'))));

recipe('`minimap2 -a`', ['minimap2'], (read) => {
  expect(samPlaces(read('panmem.sam'))).toEqual(samPlaces(read('minimap2.sam')));
  for (const name of ['panmem.sam', 'minimap2.sam']) expect(read(name)).toContain('\t900M400I');
});

recipe('`vg giraffe`', [], (read) => {
  const linear = panmem([
    'map',
    ...['genome-a.fa', 'r1.fq.gz', 'r2.fq.gz'].map((name) => fixture(`recipes/${name}`)),
    '--paired',
    '--format',
    'sam',
  ]);
  expectNearlyAllAlike(samPlaces(read('surjected.sam'), REFERENCE_START), samPlaces(linear.stdout));
});

for (const kind of ['maxmatch', 'mumreference']) {
  recipe(`\`mummer -${kind}\``, ['mummer'], (read) =>
    expectMummerMatches(read(`${kind}.txt`), rows(read(`${kind}.paf`))),
  );
}

recipe('`bwa fastmap`', ['bwa'], (read) => {
  let name;
  const expected = rows(read('fastmap.txt')).flatMap(([type, first, end, , ...places]) => {
    if (type === 'SQ') name = first;
    return type === 'EM' ? places.map((place) => [name, first, end, place].join()) : [];
  });
  const ours = rows(read('fastmap.paf')).map((row) =>
    [row[0], row[2], row[3], `${row[5]}:${row[4]}${+row[7] + 1}`].join(),
  );
  expect(expected.length).toBeGreaterThan(20);
  expect(ours.sort()).toEqual(expected.sort());
});

recipe(
  '`ropebwt3 mem`',
  ['ropebwt3'],
  (read) => {
    expect(lines(read('ropebwt3.bed')).length).toBeGreaterThan(20);
    expect(read('panmem.bed')).toBe(read('ropebwt3.bed'));
  },
  { isInCi: false },
);

it('every recipe is tested', () => expect(tested).toEqual([...recipes.keys()]));
