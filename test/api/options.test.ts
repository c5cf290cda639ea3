import { describe, expect, it } from 'vitest';
import { bruteForceGaf, orient, reverseComplement } from '../support/brute-force.js';
import { annotatedMems, Atlas, bruteForceText, pangenomeGfa, withHaplotypes } from '../support/brute-force-output.js';
import { buildIndex, expandCompact, openSearcher, report, rows, textOf } from '../support/library.js';
import { randomFounderGraph } from '../support/random-founder-graph.js';
import { forSeeds, randomGraph, randomOverlapGraph, randomQuery, toFasta, toGfa } from '../support/random-graph.js';

const anyGraph = (random) => random.pick([randomGraph, randomOverlapGraph])(random);
const anyMode = (random) => random.pick(['all', 'all', 'maximal', 'super', 'node']);
const someReads = (random, graph) =>
  ['a', 'b'].map((name) => ({ name, sequence: randomQuery(random, graph, random.between(0, 45)) }));

/** Whole names and their first parts. */
function someNames(random, { haplotypes }) {
  const name = () => random.pick(haplotypes).name.split('#').slice(0, random.between(1, 3)).join('#');
  return Array.from({ length: random.between(1, 2) }, name);
}

function someFilters(random) {
  const sometimes = (probability, value) => (random.chance(probability) ? value : undefined);
  return {
    minLength: random.pick([2, 4, 7]),
    strand: random.pick(['both', 'both', 'forward']),
    maxOcc: sometimes(0.3, random.pick([1, 2, 6])),
    minSupport: sometimes(0.5, random.pick([0, 1, 1, 2, 4])),
    haplotypesOnly: sometimes(0.15, true),
    maxMems: sometimes(0.2, random.between(1, 12)),
  };
}

/** For each finder: a graph, and a mode and span that it serves there. */
function forOneSpan(random) {
  return random.pick([
    () => [randomGraph(random), { mode: random.pick(['all', 'maximal']), span: random.between(1, 3) }],
    () => [anyGraph(random), { mode: 'node' }],
    () => [{ ...randomGraph(random), links: [] }, { mode: anyMode(random) }],
  ])();
}
const SETTINGS = {
  walk: (random) => [
    anyGraph(random),
    { mode: anyMode(random), span: random.pick([undefined, undefined, undefined, 2]) },
  ],
  bwt: forOneSpan,
  rindex: forOneSpan,
  efg: (random) => [randomFounderGraph(random), { mode: random.pick(['all', 'maximal', 'super']) }],
};

describe('every format with any filters equals the brute force', () => {
  it.each([
    ['walk', 150],
    ['bwt', 40],
    ['rindex', 40],
    ['efg', 40],
  ])('with %s', async (finder, runs) => {
    const lineCounts = { gaf: 0, paf: 0, bed: 0, count: 0 };
    await forSeeds(runs, async (random) => {
      const [graph, setting] = SETTINGS[finder](random);
      const pangenome = withHaplotypes(random, graph);
      const reads = someReads(random, graph);
      const format = random.pick(Object.keys(lineCounts));
      const onto = format === 'paf' && random.chance(0.5) ? someNames(random, pangenome) : undefined;
      const options = { ...someFilters(random), ...setting, finder, format, onto };
      const expected = bruteForceText(pangenome, reads, options);
      expect(await report(pangenomeGfa(pangenome), toFasta(reads), options)).toBe(expected);
      lineCounts[format] += rows(expected).length;
    });
    expect(Math.min(...Object.values(lineCounts))).toBeGreaterThan(10);
  });

  it('in the slices of a long query', async () => {
    await forSeeds(2, async (random) => {
      const pangenome = withHaplotypes(random, randomGraph(random));
      const sequence = Array.from({ length: 12 }, () => randomQuery(random, pangenome, 20)).join('N');
      for (const extra of [{ format: 'bed' }, { format: 'count', minSupport: 1, maxOcc: 4 }]) {
        const options = { minLength: 6, batchBytes: 50, threads: 1, ...extra };
        const reads = [{ name: 'long', sequence }];
        const expected = bruteForceText(pangenome, reads, options);
        expect(await report(pangenomeGfa(pangenome), toFasta(reads), options)).toBe(expected);
      }
    });
  });
});

describe('positions on haplotypes', () => {
  it('have the letters of the match, from a saved index too', async () => {
    let checked = 0;
    await forSeeds(25, async (random) => {
      const pangenome = withHaplotypes(random, anyGraph(random));
      const atlas = new Atlas(pangenome);
      const sequence = random.pick(atlas.pieces).text.slice(0, 40);
      const options = { minLength: 5, maxMems: 200, format: 'paf', onto: pangenome.haplotypes.map(({ name }) => name) };
      const index = Buffer.concat([...(await buildIndex(Buffer.from(pangenomeGfa(pangenome)), { minLength: 5 }))]);
      for (const [, , x, y, strand, target, , from, to] of rows(await report(index, `>q\n${sequence}\n`, options))) {
        const letters = atlas.letters(target, +from, +to);
        expect(strand === '+' ? letters : reverseComplement(letters)).toBe(sequence.slice(+x, +y));
        checked++;
      }
    });
    expect(checked).toBeGreaterThan(300);
  });

  it('place each GAF line by a nearest letter, whatever the order of the graph’s lines', async () => {
    const seen = new Set();
    await forSeeds(50, async (random) => {
      const pangenome = withHaplotypes(random, anyGraph(random));
      const atlas = new Atlas(pangenome);
      const reads = someReads(random, pangenome);
      const options = {
        minLength: 4,
        maxMems: 6,
        strand: random.pick(['both', 'forward']),
        onto: someNames(random, pangenome),
      };
      const expected = bruteForceText(pangenome, reads, options);
      const gfa = pangenomeGfa(pangenome);
      const text = await report(gfa, toFasta(reads), options);
      expect(text.replace(/\trn:Z:.*/g, '')).toBe(expected);
      expect(await report(random.shuffled(gfa.split(/(?<=\n)/)).join(''), toFasta(reads), options)).toBe(text);

      const isBlunt = pangenome.links.every(([, , overlap]) => !overlap);
      for (const row of rows(text)) {
        const nearest = atlas.nearest(/^[<>][^<>]+/.exec(row[5])[0], +row[7], options.onto);
        const allowed = nearest
          .filter(
            ({ haplotype, position }) =>
              !isBlunt || (haplotype === nearest[0].haplotype && position === nearest[0].position),
          )
          .map(
            ({ haplotype, position, strand, distance }) =>
              `rn:Z:${haplotype} rp:i:${position} ro:A:${strand} rd:i:${distance}`,
          );
        const tags = row.filter((field) => /^r[npod]:/.test(field)).join(' ');
        expect(allowed.length > 0 ? allowed : ['']).toContain(tags);
        seen.add(tags.replace(/.*ro:A:/, '').replace(/[1-9]\d*$/, 'n'));
      }
    });
    expect([...seen].sort()).toEqual(['', '+ rd:i:0', '+ rd:i:n', '- rd:i:0', '- rd:i:n']);
  });

  it('are fields of a searcher’s MEMs, as support is', async () => {
    await forSeeds(20, async (random) => {
      const pangenome = withHaplotypes(random, anyGraph(random));
      const [{ sequence }] = someReads(random, pangenome);
      const onto = random.pick([undefined, someNames(random, pangenome)]);
      const options = { minLength: 4, maxMems: 8, minSupport: random.pick([0, 1]), onto };
      const { mems, isLimited } = annotatedMems(pangenome, sequence, options);
      const atlas = new Atlas(pangenome);
      const searcher = await openSearcher(Buffer.from(pangenomeGfa(pangenome)), { ...options, positions: true });
      const found = searcher.find(sequence, 'q');
      expect(found.map((mem) => ({ ...mem, placement: undefined }))).toEqual(
        mems.map(({ start, end, walk, offset, support, positions }) => {
          return { query: 'q', start, end, walk, offset, support, positions, limited: isLimited || undefined };
        }),
      );
      for (const { walk, offset, placement } of found) {
        const nearest = onto ? atlas.nearest(walk[0], offset, onto) : [];
        expect(nearest.length > 0 ? nearest : [undefined]).toContainEqual(placement);
      }
    });
  });
});

describe('expanding compact output where links overlap', () => {
  const roundTrip = async (graph, reads, options) => {
    const gfa = Buffer.from(toGfa(graph));
    const compact = await report(gfa, toFasta(reads), { ...options, compact: true });
    return { compact, expanded: await textOf(expandCompact(gfa, Buffer.from(compact))) };
  };

  it('gives mode all', async () => {
    await forSeeds(120, async (random) => {
      const graph = randomOverlapGraph(random);
      const reads = someReads(random, graph);
      const options = { minLength: random.pick([1, 2, 3, 5, 9]), strand: random.pick(['both', 'both', 'forward']) };
      const expected = bruteForceGaf(graph, reads, { ...options, maxSteps: 1500 });
      expect((await roundTrip(graph, reads, options)).expanded).toBe(expected);
    });
  });

  it('finds a MEM inside an overlap, in a segment that no maximal match has', async () => {
    const graph = {
      segments: Object.entries({ a: 'TTAGGCC', b: 'TTCGGCC', c: 'GGCCAT' }).map(([name, label]) => ({ name, label })),
      links: ['>a', '>b'].map((from) => [from, '>c', 4]),
    };
    expect(orient(graph).get('>c').previous.size).toBe(2);
    const { compact, expanded } = await roundTrip(graph, [{ name: 'q', sequence: 'TAGGC' }], {
      minLength: 3,
      strand: 'forward',
    });
    expect(rows(compact).map((row) => row[5])).toEqual(['>a', '>b']);
    expect(rows(expanded).map((row) => row[5])).toEqual(['>a', '>b', '>c']);
  });
});
