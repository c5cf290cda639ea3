// What the reference is, and where on it the reads of each kind of allele go.
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { times } from '../map/cases.js';
import { flip, reverseComplement } from '../support/brute-force.js';
import { savedIndex } from '../support/library.js';
import { toGfa } from '../support/random-graph.js';
import { graphOfColumns, placesOf, project, withTurnedSegments } from './cases.js';
import { headerOf, mapSam, recordsOf, replay } from './replay.js';

const random = new Random(26);
// No gap between these two can slide, if its letters begin and end with G or T.
const [LEFT, RIGHT] = [`${random.letters(699)}A`, `C${random.letters(699)}`];
const allele = (length) => `G${random.letters(length - 2)}T`;
const across = (letters, flank = 60) => LEFT.slice(-flank) + letters + RIGHT.slice(0, flank);
const bothStrands = (sequence) => [sequence, reverseComplement(sequence)];
const everyNth = (text, n) =>
  text.replace(/./g, (letter, i) => (i % n === n >> 1 ? reverseComplement(letter) : letter));
const firstPlaces = async (...args) => (await project(...args)).map((records) => placesOf(records)[0]);

describe('a known allele', () => {
  it.each([
    ['a substitution', ['G', 'T'], '121M'],
    ['an insertion', ['', 'GATTG'], '60M5I60M'],
    ['a long insertion', ['', allele(400)], '60M400I60M'],
    ['a deletion', [allele(5000), ''], '60M5000D60M'],
    ['a deletion beside an insertion', ['GGGGGGGG', 'TTTTTT'], '60M2D66M'],
    ['a long one of each', ['G'.repeat(90), 'T'.repeat(50)], '60M49I1M89D60M'],
  ])('shows as the edits that it is: %s', async (_, alleles, cigar) => {
    const graph = withTurnedSegments(random, graphOfColumns([LEFT, alleles, RIGHT]));
    expect(await firstPlaces(graph, bothStrands(across(alleles[1])))).toEqual([`0 640 ${cigar}`, `16 640 ${cigar}`]);
  });

  it("shows even near a read's end, where a linear reference would have it clipped", async () => {
    const graph = graphOfColumns([LEFT, [allele(12), ''], RIGHT]);
    expect(await firstPlaces(graph, [LEFT.slice(-90) + RIGHT.slice(0, 7)])).toEqual(['0 610 90M12D7M']);
  });

  it('has its gap leftmost, wherever the graph has it and however its nodes are turned', async () => {
    for (let i = 0; i < 4; i++) {
      const graph = withTurnedSegments(
        random,
        graphOfColumns([LEFT, 'GT'.repeat(i + 1), ['GT', ''], 'GT'.repeat(5 - i), RIGHT]),
      );
      const reads = [across('GT'.repeat(6)), across('GT'.repeat(9))].flatMap(bothStrands);
      expect(await firstPlaces(graph, reads)).toEqual([
        '0 640 60M2D72M',
        '16 640 60M2D72M',
        '0 640 60M4I74M',
        '16 640 60M4I74M',
      ]);
    }
  });

  it('does not show in a read that ends inside its repeat', async () => {
    const graph = graphOfColumns([LEFT, ['', 'GTGT'], 'GTGT', ['GT', ''], 'GT'.repeat(6), ['', 'GT'], RIGHT]);
    const reads = [LEFT.slice(-80) + 'GT'.repeat(8), 'GT'.repeat(8) + RIGHT.slice(0, 80)].flatMap(bothStrands);
    expect(await firstPlaces(graph, reads)).toEqual(['0 620 96M', '16 620 96M', '0 702 96M', '16 702 96M']);
  });

  it('gives way to a simpler account of the same letters', async () => {
    const run = 'T'.repeat(10);
    // The graph knows the substitution, and the donor has lost that letter.
    const graph = graphOfColumns([LEFT, run, ['G', 'T'], run, RIGHT]);
    expect(await firstPlaces(graph, bothStrands(across(run + run)))).toEqual(['0 640 70M1D70M', '16 640 70M1D70M']);
  });

  it('splits a read if its gap is longer than maxGap', async () => {
    const [records] = await project(graphOfColumns([LEFT, [allele(3000), ''], RIGHT]), [across('', 80)], {
      maxGap: 2999,
    });
    expect(placesOf(records)).toEqual(['0 620 80M80S', '2048 3700 80S80M']);
  });
});

describe('a long allele', () => {
  const long = allele(3000);

  it.each([
    ['in place of its original', [long, everyNth(long, 8)], '0 1700 150M'],
    ['inserted beside its original', ['', everyNth(RIGHT, 20)], '0 1000 150M'],
    ['turned round', [long, reverseComplement(everyNth(long, 20))], '16 2550 150M'],
  ])('that is a diverged copy, %s, has its reads there', async (_, alleles, place) => {
    const start = alleles[1].length > 1000 ? 1000 : 300;
    const graph = withTurnedSegments(random, graphOfColumns([LEFT, alleles, RIGHT]));
    expect(await firstPlaces(graph, [alleles[1].slice(start, start + 150)])).toEqual([place]);
  });

  it('gives a low quality if it has diverged too far to be surely the same place', async () => {
    const qualityAt = async (n) => {
      const copy = everyNth(long, n);
      return (await project(graphOfColumns([LEFT, [long, copy], RIGHT]), [copy.slice(1000, 1150)]))[0][0].quality;
    };
    expect([await qualityAt(12), await qualityAt(7)]).toEqual([60, 3]);
  });

  it('serves the alleles inside it too', async () => {
    const copy = everyNth(long, 10);
    const inner = everyNth(copy.slice(1000, 1600), 13);
    const graph = graphOfColumns([LEFT, [long, copy.slice(0, 1000)], RIGHT]);
    graph.links.pop();
    const labels = { a: copy.slice(1000, 1600), b: inner, c: copy.slice(1600) };
    graph.segments.push(...Object.entries(labels).map(([name, label]) => ({ name, label })));
    graph.links.push(['>3', '>a'], ['>3', '>b'], ['>a', '>c'], ['>b', '>c'], ['>c', '>4']);
    const reads = [inner.slice(200, 350), copy.slice(1200, 1350), copy.slice(2000, 2150)];
    expect(await firstPlaces(graph, reads)).toEqual(['0 1900 150M', '0 1900 150M', '0 2700 150M']);
  });

  it('that resembles nothing leaves its reads clipped or unmapped, as does a part that the reference does not reach', async () => {
    const [graph, island] = [graphOfColumns([LEFT, ['', long], RIGHT]), random.letters(300)];
    graph.segments.push({ name: 'island', label: island });
    const reads = [LEFT.slice(-100) + long.slice(0, 50), long.slice(900, 1050), island, random.letters(150)];
    let totals;
    const places = await firstPlaces(graph, reads, { onProgress: (progress) => (totals = progress) });
    expect(places).toEqual([expect.stringMatching(/^0 600 10\dM(4\d|50)S$/), ...times(3, () => '4 -1 *')]);
    expect(totals).toMatchObject({ reads: 4, alignedReads: 1, offReferenceReads: 2 });
  });
});

it('a read across an inversion has a record for each part', async () => {
  const middle = `G${random.letters(298)}G`;
  const graph = graphOfColumns([LEFT, middle, RIGHT]);
  graph.links.push(['>1', '<2'], ['<2', '>3']);
  const [records] = await project(graph, [across(reverseComplement(middle), 200)]);
  expect(placesOf(records)).toEqual(['16 700 200S300M200S', '2048 500 200M500S', '2048 1000 500S200M']);
});

describe('a node that the reference visits twice', () => {
  const [twice, between] = [allele(400), allele(2000)];
  const graph = graphOfColumns([LEFT, twice, between, RIGHT]);
  graph.links.push(['>3', flip('>2')], [flip('>2'), '>4']);
  graph.paths = [['>1', '>2', '>3', '<2', '>4']];

  it('gives its reads quality 0, and spreads them', async () => {
    const records = (
      await project(
        graph,
        times(30, (i) => twice.slice(5 * i, 5 * i + 150)),
      )
    ).flat();
    expect(new Set(records.map(({ flag, quality }) => `${flag} ${quality}`))).toEqual(new Set(['0 0', '16 0']));
  });

  it('lets a flank or a mate choose', async () => {
    const pair = (i) =>
      [twice.slice(i, 150 + i), reverseComplement(RIGHT.slice(0, 150))].map((read, mate) =>
        mate ? read : reverseComplement(read),
      );
    const reads = [...times(8, pair).flat(), LEFT.slice(-30) + twice.slice(0, 120), ''];
    const records = (await project(graph, reads, { paired: true })).filter((_, i) => i % 2 === 0).flat();
    expect(placesOf(records)).toEqual([...times(8, (i) => `99 ${3350 - i} 150M`), '73 670 150M']);
    expect(Math.min(...records.map(({ quality }) => quality))).toBeGreaterThanOrEqual(30);
  });
});

describe('the reference', () => {
  const [a, b, c, d] = times(4, () => random.letters(200));
  const SEGMENTS = `${[a, b, c, d].map((label, i) => `S\t${i + 1}\t${label}\n`).join('')}L\t1\t+\t2\t+\t0M\nL\t2\t+\t3\t+\t0M\n`;
  const walk = (name, start, steps) =>
    `W\t${name.replaceAll('#', '\t')}\t${start}\t${start + 100 * steps.length}\t${steps}\n`;
  const contigsOf = async (graph, options) =>
    headerOf(await mapSam(graph, '', options)).filter((line) => line.startsWith('@SQ'));
  const CLIPPED = SEGMENTS + walk('G#0#z', 1000, '>1') + walk('G#0#y', 0, '<4') + walk('G#0#z', 5000, '>3');

  it('may be clipped: parts of one name are one contig, and no record spans what is missing', async () => {
    const reads = [a + b + c, d].map((sequence, i) => ({ name: `r${i}`, sequence }));
    const text = await mapSam(CLIPPED + walk('H#1#z', 0, '>1>2>3'), reads, { onto: 'G' });
    const contigs = { 'G#0#z': '?'.repeat(1000) + a + '?'.repeat(3800) + c, 'G#0#y': reverseComplement(d) };
    expect(replay(text, reads, contigs).map(placesOf)).toEqual([
      ['0 1000 200M400S', '2048 5000 400S200M'],
      ['16 0 200M'],
    ]);
    expect(headerOf(text).slice(1, 3)).toEqual(['@SQ\tSN:G#0#z\tLN:5200', '@SQ\tSN:G#0#y\tLN:200']);
  });

  it('is whole where its parts meet', async () => {
    const text = await mapSam(SEGMENTS + walk('G#0#z', 200, '>2>3') + walk('G#0#z', 0, '>1'), `>r\n${a + b}\n`, {
      onto: 'G',
    });
    expect(placesOf(recordsOf(text))).toEqual(['0 0 400M']);
  });

  it('is by default the P lines, in their order, also from a saved index and in parts', async () => {
    const graph = `${SEGMENTS}P\tz\t1+,2+\t*\nP\ty\t4-\t*\n${walk('H#1#z', 0, '>1>2>3')}`;
    for (const source of [graph, await savedIndex(graph)])
      expect(await contigsOf(source)).toEqual(['@SQ\tSN:z\tLN:400', '@SQ\tSN:y\tLN:200']);
    expect(await contigsOf(graph.replace('P\ty', 'P\tz[900]'), { subranges: true })).toEqual(['@SQ\tSN:z\tLN:1100']);
  });

  const TWO = `${SEGMENTS}P\tx\t1+,2+\t*\nP\ty\t1+,2+,3+\t*\n`;
  const DIPLOID = CLIPPED + walk('H#1#z', 0, '>1') + walk('H#2#z', 0, '>1');
  it.each([
    [DIPLOID, undefined, /no P lines.*could be "G", "H#1", "H#2"$/],
    [TWO, undefined, /"x" and "y" share segments.*could be "x", "y"$/],
    [DIPLOID, 'H', /one genome.*could be "H#1", "H#2"$/],
    [TWO, ['x', 'y'], /one genome.*"x" and "y"/],
    [toGfa({ ...graphOfColumns([a, b]), paths: [] }), undefined, /no haplotypes/],
  ])('is refused if it is unknown or not one genome (%#)', (graph, onto, message) =>
    expect(mapSam(graph, '', { onto })).rejects.toMatchObject({
      name: 'UsageError',
      message: expect.stringMatching(message),
    }),
  );

  it.each([
    ['a .fai', 'y\t900\t3\t60\t61\r\nM\t5\nz\t6000\t9\t60\t61\n', ''],
    ['SAM', '@HD\tVN:1.0\n@SQ\tSN:y\tLN:900\n@SQ\tLN:5\tSN:M\n@SQ\tSN:z\tLN:6000\tM5:ab\n@CO\tx\nr\t4\n', '\tM5:ab'],
  ])('takes its order, lengths and names from %s', async (_, dict, rest) => {
    const text = await mapSam(CLIPPED, `>r\n${c}\n`, { onto: 'G', dict: Buffer.from(dict) });
    expect(headerOf(text).slice(1, 4)).toEqual(['@SQ\tSN:y\tLN:900', '@SQ\tSN:M\tLN:5', `@SQ\tSN:z\tLN:6000${rest}`]);
    expect(recordsOf(text)).toMatchObject([{ contig: 'z', position: 5000 }]);
  });

  it.each([
    ['z\t6000\n', /lacks the reference's contig "G#0#y"; it has "z"/],
    ['z\t5199\ny\t200\n', /"G#0#z" has 5,199 letters here, but 5,200/],
    ['z\t6000\nz\t6000\n', /line 2: the contig "z" is listed twice/],
    ['>z\nACGT\n', /line 1: the line does not give a contig's name and length/],
    ['', /lists no contig/],
  ])('refuses the dictionary %j', (dict, message) =>
    expect(mapSam(CLIPPED, '', { onto: 'G', dict: Buffer.from(dict) })).rejects.toThrow(message),
  );
});
