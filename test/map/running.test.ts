import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { parseAlignments, walkOf } from '../../bench/support/replay.js';
import { toBam } from '../support/sam-records.js';
import { flip, orient, reverseComplement, spell } from '../support/brute-force.js';
import { panmem, scratch } from '../support/cli.js';
import { buildIndex, lines, openSearcher, rows, UsageError } from '../support/library.js';
import {
  forSeeds,
  randomGraph,
  randomOverlapGraph,
  randomQuery,
  toFasta,
  toFastq,
  toGfa,
} from '../support/random-graph.js';
import { align, mapText, named, noisy, reference, times, variationGraph, walkLetters } from './cases.js';

const file = scratch();
const random = new Random(1);
const VARIANTS = variationGraph(random, 150, 40);
const HAPLOTYPE = spell(orient(VARIANTS), VARIANTS.paths[0]);
// Copies of parts of the haplotype make ties, which the order of the lines must not break.
VARIANTS.segments.push(...times(4, (i) => ({ name: `copy${i}`, label: HAPLOTYPE.slice(300 * i, 300 * i + 700) })));
const GFA = toGfa(VARIANTS);
const READS = named([
  ...times(30, () => noisy(walkLetters(random, VARIANTS, random.pick([100, 600])), random.pick([0, 0.05]), random)),
  random.letters(200),
]);
const FASTA = toFasta(READS);
const MAP = ['map', file('graph.gfa', GFA), file('reads.fa', FASTA), '-t', '1'];
const OPTIONS = { secondary: 2, unmapped: true };

/** The same graph, with its lines in another order and some links written as their mirrors. */
function reordered(graph, random) {
  const links = graph.links.map(([from, to, overlap]) =>
    random.chance(0.5) ? [flip(to), flip(from), overlap] : [from, to, overlap],
  );
  return `${random.shuffled(lines(toGfa({ ...graph, links }))).join('\n')}\n`;
}

describe('the bytes do not depend on', () => {
  it('the threads or the batch size', async () => {
    const expected = await mapText(GFA, FASTA, OPTIONS);
    expect(expected).toContain('tp:A:S');
    for (const running of [{ threads: 2, batchBytes: 1 }, { batchBytes: 3000 }])
      expect(await mapText(GFA, FASTA, { ...OPTIONS, ...running })).toBe(expected);
  });

  it('the threads, for a query as long as a contig', async () => {
    const genome = random.letters(300_000);
    const inputs = [reference(genome), reference(noisy(genome, 0.01, random))];
    const expected = await mapText(...inputs);
    expect(lines(expected)).toHaveLength(1);
    expect(await mapText(...inputs, { threads: 2, batchBytes: 10_000 })).toBe(expected);
  });

  it('the reads that came before', async () => {
    const backwards = await mapText(GFA, toFasta(READS.toReversed()), OPTIONS);
    expect(lines(backwards).sort()).toEqual(lines(await mapText(GFA, FASTA, OPTIONS)).sort());
  });

  it("the order of the graph's lines", async () => {
    const options = { ...OPTIONS, onto: 'hap0' };
    expect(await mapText(reordered(VARIANTS, random), FASTA, options)).toBe(await mapText(GFA, FASTA, options));
    await forSeeds(10, async (random) => {
      const graph = random.pick([randomGraph, randomOverlapGraph])(random);
      const reads = toFasta(named(times(12, () => noisy(randomQuery(random, graph, 120), 0.02, random))));
      const options = { ...OPTIONS, minLength: random.pick([6, 20]) };
      expect(await mapText(reordered(graph, random), reads, options)).toBe(await mapText(toGfa(graph), reads, options));
    });
  });

  it('the order of records with more copies than are tried', async () => {
    const element = random.letters(200);
    const records = times(600, (i) => `>c${i}\n${noisy(element, 0.005, random)}\n`);
    const reads = toFasta(named(times(10, () => noisy(element, 0.02, random))));
    expect(await mapText(random.shuffled(records).join(''), reads, OPTIONS)).toBe(
      await mapText(records.join(''), reads, OPTIONS),
    );
  });

  it.each([8, 20, 40])('the κ of a saved index, here %i', async (minLength) => {
    const index = Buffer.concat([...(await buildIndex(Buffer.from(GFA), { minLength, threads: 1 }))]);
    for (const options of [OPTIONS, { ...OPTIONS, minLength: 14 }])
      expect(await mapText(index, FASTA, options)).toBe(await mapText(GFA, FASTA, options));
  });

  it("the reads' format", async () => {
    const expected = await mapText(GFA, FASTA);
    const records = READS.map(({ name, sequence }, i) =>
      i % 2 ? { name, sequence, flag: 4 } : { name, sequence: reverseComplement(sequence), flag: 16 },
    );
    for (const reads of [toFastq(READS), gzipSync(toFastq(READS)), toBam(records)])
      expect(await mapText(GFA, reads)).toBe(expected);
  });
});

it('shards share out the lines', async () => {
  const shards = await Promise.all(
    [1, 2, 3].map((index) => mapText(GFA, FASTA, { ...OPTIONS, shard: { index, count: 3 } })),
  );
  expect(shards).not.toContain('');
  expect(shards.flatMap(lines).sort()).toEqual(lines(await mapText(GFA, FASTA, OPTIONS)).sort());
});

it.each(['gaf', 'paf'])('in %s, a read with no alignment has a line only if asked, in its turn', async (format) => {
  const reads = toFasta(named([random.letters(200), HAPLOTYPE.slice(0, 100), 'ACG', '', 'N'.repeat(50)]));
  const [only, ...others] = rows(await mapText(reference(HAPLOTYPE), reads, { format }));
  expect([only[0], others]).toEqual(['r1', []]);
  const stars = (name, length) => [name, `${length}`, ...(format === 'gaf' ? '**********' : '00**000000')];
  expect(rows(await mapText(reference(HAPLOTYPE), reads, { format, unmapped: true }))).toEqual([
    stars('r0', 200),
    only,
    stars('r2', 3),
    stars('r3', 0),
    stars('r4', 50),
  ]);
});

it("onto places a line's first letter, and changes nothing else", async () => {
  const [left, allele, right, apart] = times(4, () => random.letters(100));
  const graph = {
    segments: Object.entries({ left, allele, right, apart }).map(([name, label]) => ({ name, label })),
    links: [
      ['>left', '>right'],
      ['>left', '>allele'],
      ['>allele', '>right'],
    ],
    paths: [['>left', '>right']],
  };
  const reads = [left.slice(30) + allele, reverseComplement(left + right.slice(0, 60)), allele.slice(4) + right, apart];
  const tagged = (await align(graph, reads, { onto: 'hap0' })).flat();
  expect(tagged).toMatchObject((await align(graph, reads)).flat());
  expect(
    tagged.map(({ tags }) =>
      ['rn:Z', 'rp:i', 'ro:A', 'rd:i']
        .map((tag) => tags[tag])
        .join(' ')
        .trim(),
    ),
  ).toEqual(['hap0 30 + 0', 'hap0 159 - 0', 'hap0 99 + 5', '']);
});

it('a searcher gives the same alignments as objects, one read at a time or as a stream', async () => {
  const expected = parseAlignments(await mapText(GFA, FASTA, { secondary: 2, onto: 'hap0' })).map((line) => {
    const { name, start, end, targetStart, targetEnd, matches, quality, tags } = line;
    const placement = {
      haplotype: tags['rn:Z'],
      position: +tags['rp:i'],
      strand: tags['ro:A'],
      distance: +tags['rd:i'],
    };
    return {
      ...{ query: name, start, end, walk: walkOf(line), walkStart: targetStart, walkEnd: targetEnd, matches, quality },
      ...{ cigar: tags['cg:Z'], edits: +tags['NM:i'], score: +tags['AS:i'], primary: tags['tp:A'] === 'P' },
      ...(tags['rn:Z'] && { placement }),
    };
  });
  expect(expected.length).toBeGreaterThan(25);
  const searcher = await openSearcher(Buffer.from(GFA), { onto: 'hap0', threads: 2 });
  const mems = searcher.find(READS[0].sequence);
  expect(READS.flatMap(({ name, sequence }) => searcher.map(sequence, name, { secondary: 2 }))).toEqual(expected);
  const streamed = [];
  for await (const alignment of searcher.mapStream(READS, { secondary: 2 })) streamed.push(alignment);
  expect(streamed).toEqual(expected);
  expect(searcher.map(READS[0].sequence)).toEqual(
    expected
      .filter(({ query, primary }) => query === 'r0' && primary)
      .map((one) => ({ ...one, query: expect.any(String) })),
  );
  expect(searcher.find(READS[0].sequence)).toEqual(mems);
  await searcher.close();
});

it.each([
  { secondary: -1 },
  { secondary: 1.5 },
  { minLength: 0 },
  { format: 'bed' },
  { fragment: { mean: 400, deviation: 50 } },
  { onto: 'nobody' },
])('the library refuses %j', (options) => expect(mapText(GFA, FASTA, options)).rejects.toThrow(UsageError));

describe('the command', () => {
  it('passes its options on', async () => {
    const options = '-k 15 --secondary 2 --unmapped --onto hap0 --shard 1/2 -q -o'.split(' ');
    expect(panmem([...MAP, ...options, file('out.gaf.gz')])).toEqual({ status: 0, stdout: '', stderr: '' });
    expect(String(gunzipSync(readFileSync(file('out.gaf.gz'))))).toBe(
      await mapText(GFA, FASTA, { ...OPTIONS, minLength: 15, onto: 'hap0', shard: { index: 1, count: 2 } }),
    );
  });

  it('sums up in one line, and says more if few reads align', () => {
    const summary = (aligned, foreign) => {
      const reads = [...times(aligned, () => HAPLOTYPE.slice(0, 100)), ...times(foreign, () => random.letters(100))];
      const { status, stdout, stderr } = panmem(['map', MAP[1], '-', '-t', '1'], { input: toFasta(named(reads)) });
      expect([status, lines(stdout).length]).toEqual([0, aligned]);
      return stderr;
    };
    const usual = summary(193, 7);
    expect(lines(usual)).toEqual([expect.stringMatching(/200 reads.*\b(193|7)\b/)]);
    expect(usual).not.toContain('warning');
    expect(summary(7, 193)).toMatch(/warning: few reads align.*another species.*--min-length/);
  });

  it.each([
    ['--fragment 400,50', 'needs --paired'],
    ['--format bed', 'gaf, paf'],
    ['--secondary -1', 'whole number'],
    ['-k 0', 'whole number'],
    ['--onto nobody', '--onto could be'],
    ['--mode super', 'unknown option'],
  ])('refuses %s with exit 2 and one line', (options, cause) => {
    const { status, stdout, stderr } = panmem([...MAP, ...options.split(' ')]);
    expect([status, stdout, lines(stderr)]).toEqual([2, '', [expect.stringContaining(cause)]]);
  });

  it('names a file of reads that is cut short', () => {
    const { status, stderr } = panmem(['map', MAP[1], file('cut.fq', toFastq(READS).slice(0, -20))]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('cut.fq')]);
  });
});
