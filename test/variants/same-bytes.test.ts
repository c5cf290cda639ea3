import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { Pangenome } from '../../src/api/pangenome.js';
import { toFasta, toVcf } from '../support/brute-force-variants.js';
import { reverseComplement } from '../support/brute-force.js';
import { mirror, sequencesOf } from '../haplotypes/support.js';
import {
  expandCompact,
  inspectGraph,
  inspectHaplotypes,
  openSearcher,
  plotMems,
  reportAlignments,
  reportMems,
  savedIndex,
  textOf,
} from '../support/library.js';
import { forSeeds, mutated } from '../support/random-graph.js';
import { buildFromText, randomRecords } from './support.js';

/** Two contigs with crowded records and a long allele, and samples with every kind of call. */
async function randomPanel(random, length, sites) {
  const contigs = { b: random.letters(length), a: random.letters(length) };
  const samples = ['s', 't', 'u', 'v'].slice(random.below(4));
  const call = ({ alts }) => {
    const allele = () => (random.chance(0.05) ? '.' : random.below(alts.length + 1));
    return `${allele()}${random.chance(0.05) ? '' : random.pick('||||||||/') + allele()}:${random.pick('111111112')}`;
  };
  const long = {
    contig: 'a',
    position: 1,
    ref: contigs.a,
    alts: [0.03, 0.03].map((rate) => mutated(random, contigs.a, rate)),
  };
  const records = [long, ...['a', 'b'].flatMap((name) => randomRecords(random, name, contigs[name], sites))];
  const text = toVcf(
    records.map((record) => ({ ...record, format: 'GT:PS', calls: samples.map(() => call(record)) })),
    samples,
  );
  return {
    fasta: Buffer.from(toFasta(contigs)),
    vcf: Buffer.from(text),
    graph: await buildFromText(toFasta(contigs), text),
  };
}

it('the index of the haplotypes holds the written lines, in both directions', () =>
  forSeeds(80, async (random) => {
    const { fasta, vcf, graph } = await randomPanel(random, random.pick([3, 20, 150]), random.below(12));
    const { content } = await Pangenome.open(fasta, { warn: () => undefined, vcf }, { haplotypes: true });
    const lines = graph.paths.map(({ steps }) => steps.map((step) => `>${step}`));
    expect(sequencesOf(content)).toEqual(lines.flatMap((steps) => [steps, mirror(steps)]));
  }));

it('and the position of every step', async () => {
  const { fasta, vcf, graph } = await randomPanel(new Random(3), 2000, 300);
  const reads = graph.paths
    .filter(({ letters }) => letters.length > 20)
    .map(({ letters }, i) => ({ name: `r${i}`, sequence: letters }));
  const paf = (source, given) =>
    textOf(reportMems(source, reads, { ...given, format: 'paf', mode: 'node', minLength: 9 }));
  const expected = await paf(Buffer.from(graph.gfa), {});
  expect(Math.max(...graph.paths.map(({ steps }) => steps.length))).toBeGreaterThan(300);
  expect(expected.length).toBeGreaterThan(10_000);
  expect(await paf(fasta, { vcf })).toBe(expected);
});

it('variants, their GFA and their saved index give the same bytes', () =>
  forSeeds(2, async (random) => {
    const { fasta, vcf, graph } = await randomPanel(random, 300, 15);
    const sequences = graph.paths.map(({ letters }) =>
      mutated(random, letters.slice(random.below(50)).slice(0, 100), 0.02),
    );
    const reads = sequences
      .filter(Boolean)
      .map((text, i) => ({ name: `r${i}`, sequence: i % 2 ? reverseComplement(text) : text }));
    const resultsOf = async (source, given) => {
      const options = { ...given, minLength: 14, threads: 1 };
      const find = (more) => textOf(reportMems(source, reads, { ...options, ...more }));
      const map = (more) => textOf(reportAlignments(source, reads, { ...options, ...more }));
      const searcher = await openSearcher(source, options);
      const mems = searcher.find(reads[0].sequence);
      await searcher.close();
      const compact = Buffer.from(await find({ compact: true }));
      return [
        mems,
        await find({ minSupport: 0, onto: 'a' }),
        await find({ format: 'paf' }),
        await find({ haplotypesOnly: true }),
        await map({ onto: ['a', 'b'] }),
        await map({ format: 'sam' }),
        await textOf(expandCompact(source, compact, given)),
        (await plotMems(Buffer.from(await find({})), { graph: source, ...given })).svg,
        await inspectGraph(source, given),
        await inspectHaplotypes(source, given),
      ];
    };
    const expected = await resultsOf(Buffer.from(graph.gfa), {});
    expect(expected.slice(0, 8).every(({ length }) => length > 0)).toBe(true);
    expect(await resultsOf(fasta, { vcf })).toEqual(expected);
    expect(await resultsOf(await savedIndex(fasta, { vcf, threads: 1 }), {})).toEqual(expected);
  }));
