// Every record is true, on random graphs and reads.
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { PlainGraph } from '../../bench/support/plain-graph.js';
import { Random } from '../../bench/support/random.js';
import { parseAlignments, untrueLines } from '../../bench/support/replay.js';
import { noisy, overlapGraph, times, walkLetters } from '../map/cases.js';
import { normalize, reverseComplement } from '../support/brute-force.js';
import { scratch } from '../support/cli.js';
import { savedIndex } from '../support/library.js';
import { forSeeds, mutated, toGfa } from '../support/random-graph.js';
import { eventfulGraph, referenceOf } from './cases.js';
import { bamToSam, mapBytes, mapSam, recordsOf, replay } from './replay.js';

const file = scratch();
const fastq = (reads) =>
  reads.map(({ name, sequence, qualities }) => `@${name}\n${sequence}\n+\n${qualities}\n`).join('');

/** Mates of many lengths, some with errors, some from nowhere, and some chimeric. */
function randomPairs(random, graph, count) {
  const damaged = (letters) => mutated(random, noisy(letters, random.pick([0, 0, 0.01, 0.06]), random), 0.002, 'NRa');
  return times(count, (i) => {
    const fragment = walkLetters(random, graph, random.between(60, 700));
    const mates = [fragment, reverseComplement(fragment)].map((strand) =>
      strand.slice(0, random.pick([0, 50, 150, 150, 700])),
    );
    if (random.chance(0.1))
      mates[1] = random.pick(['', mates[1]]) + random.pick([random.letters(80), walkLetters(random, graph, 80)]);
    return mates
      .map(damaged)
      .map((sequence) => ({ name: `p${i}`, sequence, qualities: random.letters(sequence.length, '#5?FI') }));
  }).flat();
}

function withPath(graph) {
  const firstRow = graph.segments.filter(({ name }) => name.endsWith('.0'));
  return { ...graph, paths: [firstRow.map(({ name }) => `>${name}`)] };
}

const GRAPHS = {
  'a graph with all kinds of sites': (random) => eventfulGraph(random, 25),
  'a graph whose links overlap': (random) => withPath(overlapGraph(random, 60, random.between(1, 25))),
  'a reference without links': (random) => {
    const label = mutated(random, referenceOf(eventfulGraph(random, 12)), 0.003, 'N');
    return { segments: [{ name: 'only', label }], links: [], paths: [['>only']] };
  },
};

it.each(Object.keys(GRAPHS))('each record fits the reference, its read and its mate, on %s', async (kind) => {
  const flags = [];
  await forSeeds(2, async (random) => {
    const graph = GRAPHS[kind](random);
    const reads = randomPairs(random, graph, 50);
    const text = await mapSam(toGfa(graph), reads, { paired: true, secondary: 2 });
    flags.push(...replay(text, reads, { hap0: referenceOf(graph) }).flatMap((all) => all.map(({ flag }) => flag)));
  });
  for (const bit of [0x2, 0x4, 0x8, 0x10, 0x800]) expect(flags.some((flag) => flag & bit)).toBe(true);
  expect(flags.filter((flag) => !(flag & 0x904)).length).toBeGreaterThan(0.6 * flags.length);
});

const random = new Random(28);
const GRAPH = eventfulGraph(random, 30);
const [GFA, REFERENCE] = [toGfa(GRAPH), referenceOf(GRAPH)];
const PAIRS = randomPairs(random, GRAPH, 50);

it('the records are the same for any threads, batches, order of lines, kind of file, and as BAM', async () => {
  const options = { paired: true, cs: true };
  const expected = await mapSam(GFA, PAIRS, options);
  const files = [0, 1].map((mate) => file(`${mate}.fq.gz`, gzipSync(fastq(PAIRS.filter((_, i) => i % 2 === mate)))));
  expect(await mapSam(GFA, files, { ...options, threads: 2, batchBytes: 3000 })).toBe(expected);
  expect(await mapSam(random.shuffled(GFA.split(/(?<=\n)/)).join(''), fastq(PAIRS), options)).toBe(expected);
  expect(await mapSam(await savedIndex(GFA), fastq(PAIRS), options)).toBe(expected);
  expect(bamToSam(await mapBytes(GFA, PAIRS, { ...options, format: 'bam' }))).toBe(expected);

  // A record with no letters gives no read.
  const whole = PAIRS.filter((read, i) => read.sequence && PAIRS[i ^ 1].sequence);
  const [sam, bam] = await Promise.all(['sam', 'bam'].map((format) => mapBytes(GFA, whole, { ...options, format })));
  for (const input of [sam, bam]) expect(await mapSam(GFA, input, options)).toBe(String(sam));
});

it('shards keep mates together, and add up to the whole', async () => {
  const linesOf = async (shard) => (await mapSam(GFA, PAIRS, { paired: true, shard })).match(/^[^@\n].*/gm);
  const shards = await Promise.all([1, 2].map((index) => linesOf({ index, count: 2 })));
  expect(shards.flat().sort()).toEqual((await linesOf(undefined)).sort());
  const names = shards.map((lines) => new Set(lines.map((line) => line.split('\t')[0])));
  expect(names[0].size + names[1].size).toBe(PAIRS.length / 2);
});

it('PAF on a graph has the alignments of SAM', async () => {
  const reads = PAIRS.map((read, i) => ({ ...read, name: `r${i}` }));
  const lines = parseAlignments(await mapSam(GFA, reads, { format: 'paf' }));
  const letters = new Map(reads.map(({ name, sequence }) => [name, normalize(sequence)]));
  expect(untrueLines(new PlainGraph(`>hap0\n${REFERENCE}\n`), letters, lines)).toEqual([]);
  const mapped = recordsOf(await mapSam(GFA, reads)).filter(({ flag }) => !(flag & 4));
  expect(
    lines.map(({ name, targetStart, quality, tags }) => [name, targetStart, quality, tags['NM:i'], tags['AS:i']]),
  ).toEqual(mapped.map(({ name, position, quality, tags }) => [name, position, quality, tags.NM, tags.AS]));
  expect(lines.length).toBeGreaterThan(50);
});

it.each(['gaf', 'paf'])('cs, the last tag of %s, spells the read from the target', async (format) => {
  for (const graph of [GRAPH, withPath(overlapGraph(random, 40, 9))]) {
    const reads = randomPairs(random, graph, 30).map((read, i) => ({ ...read, name: `${i}` }));
    const text = await mapSam(toGfa(graph), reads, { format, cs: true, onto: 'hap0' });
    expect(text).toMatch(/^(.*\tcs:Z:[^\t\n]+\n){20,}$/);
    for (const { name, start, end, strand, target, targetStart, targetEnd, tags } of parseAlignments(text)) {
      const paths = [format === 'gaf' ? target.split(/(?=[<>])/) : graph.paths[0]];
      let rest = referenceOf({ ...graph, paths }).slice(targetStart, targetEnd);
      const take = (count) => [rest.slice(0, count), (rest = rest.slice(count))][0];
      const spelled = tags['cs:Z'].replace(
        /:(\d+)|\*([acgtn])([acgtn])|\+([acgtn]+)|-([acgtn]+)/g,
        (_, same, old, now, added, lost) => {
          if (old ?? lost) expect(take((old ?? lost).length).toLowerCase()).toBe(old ?? lost);
          return same ? take(Number(same)) : (now ?? added ?? '').toUpperCase();
        },
      );
      const part = normalize(reads[name].sequence.slice(start, end));
      expect([spelled, rest]).toEqual([strand === '+' ? part : reverseComplement(part), '']);
    }
  }
});
