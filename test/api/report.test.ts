import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { bruteForce, bruteForceGaf, reverseComplement } from '../support/brute-force.js';
import { expandCompact, lines, report, reportMems, rows, textOf } from '../support/library.js';
import { bubbles, forSeeds, randomGraph, randomQuery, toFasta, toFastq, toGfa } from '../support/random-graph.js';

const MODES = ['all', 'maximal', 'super', 'node'];

function randomCase(random, count = 6) {
  const graph = randomGraph(random);
  // Names repeat, since nothing may depend on their being distinct.
  const reads = Array.from({ length: count }, () => ({
    name: random.pick(['r', 'read/1', 'ré']),
    sequence: randomQuery(random, graph),
  }));
  const options = { minLength: random.between(2, 14), strand: random.pick(['both', 'forward']) };
  return {
    graph,
    reads,
    options,
    expected: (more = {}) => bruteForceGaf(graph, reads, { ...options, ...more, maxSteps: 8000 }),
  };
}

describe('the text of a search', () => {
  it('is the brute force’s in every mode', async () => {
    let compared = 0;
    await forSeeds(250, async (random) => {
      const { graph, reads, options, expected } = randomCase(random);
      const more = { mode: random.pick(MODES), span: random.pick([undefined, undefined, 1, 3]) };
      const text = expected(more);
      expect(await report(toGfa(graph), random.pick([toFasta, toFastq])(reads), { ...options, ...more })).toBe(text);
      compared += lines(text).length;
    });
    expect(compared).toBeGreaterThan(5000);
  });

  it.each([1, 2, 7])('is the same with %i threads at any batch size', async (threads) => {
    let round = 0;
    await forSeeds(4, async (random) => {
      const { graph, reads, options, expected } = randomCase(random, 40);
      const mode = MODES[round % 4];
      const text = expected({ mode });
      const batchBytes = [1, 37, 300, 2000][(round++ + threads) % 4];
      const file = random.pick([toFasta, toFastq])(reads);
      expect(await report(toGfa(graph), file, { ...options, mode, threads, batchBytes })).toBe(text);
    });
  });

  it('counts MEMs and covered bases, whole or in slices', async () => {
    await forSeeds(5, async (random) => {
      const { graph, reads, options } = randomCase(random, 20);
      const expected = reads.map(({ name, sequence }) => {
        const mems = bruteForce(graph, sequence, { ...options, maxSteps: 8000 });
        const covered = [...sequence].filter((_, i) => mems.some(({ start, end }) => start <= i && i < end));
        return [name, sequence.length, mems.length, covered.length].map(String);
      });
      for (const batchBytes of [undefined, 9]) {
        expect(rows(await report(toGfa(graph), toFasta(reads), { ...options, format: 'count', batchBytes }))).toEqual(
          expected,
        );
      }
    });
  });

  it('gives PAF with target coordinates on the forward strand', async () => {
    const reference = new Random(3).letters(2000);
    const reads = toFasta([
      { name: 'a', sequence: reference.slice(1100, 1140) },
      { name: 'b', sequence: `NN${reverseComplement(reference.slice(5, 35))}` },
    ]);
    expect(await report(`>chr1 the first\n${reference}\n`, reads, { format: 'paf' })).toBe(
      'a\t40\t0\t40\t+\tchr1\t2000\t1100\t1140\t40\t40\t255\tcg:Z:40=\nb\t32\t2\t32\t-\tchr1\t2000\t5\t35\t30\t30\t255\tcg:Z:30=\n',
    );
  });

  it('passes on a line that is longer than a worker’s output space', async () => {
    const name = 'n'.repeat(999);
    const text = await report(`S\t${name}\tAC\nL\t${name}\t+\t${name}\t+\t0M\n`, `>q\n${'AC'.repeat(20_000)}\n`, {
      minLength: 40_000,
    });
    expect(
      text === `q\t40000\t0\t40000\t+\t${`>${name}`.repeat(20_000)}\t40000\t0\t40000\t40000\t40000\t255\tcg:Z:40000=\n`,
    ).toBe(true);
  });

  it('runs only a bounded way ahead of a reader that has stopped', async () => {
    const reference = new Random(4).letters(150);
    const block = Buffer.from(`>r\n${reference}\n`.repeat(1000));
    let supplied = 0;
    async function* endless() {
      for (;;) yield ((supplied += block.length), block);
    }
    const pieces = reportMems(Buffer.from(`>s\n${reference}\n`), endless(), { threads: 2 });
    await pieces.next();
    await new Promise((resolve) => setTimeout(resolve, 700));
    await pieces.return();
    expect(supplied).toBeLessThan(16e6);
  });
});

describe('shards', () => {
  it('together hold exactly the lines of one run, whatever the batch size', async () => {
    const random = new Random(5);
    const reference = random.letters(3000);
    const reads = Array.from({ length: 300 }, (_, i) => ({
      name: `r${i}`,
      sequence: `${reference.slice(9 * i, 9 * i + random.below(70))}N`,
    }));
    const run = (options) => report(`>s\n${reference}`, toFastq(reads), options);
    const shards = [];
    for (const index of [1, 2, 3]) shards.push(await run({ shard: { index, count: 3 } }));
    expect(shards.flatMap(lines).sort()).toEqual(lines(await run({})).sort());
    for (const shard of shards) expect(lines(shard).length).toBeGreaterThan(45);
    expect(await run({ shard: { index: 2, count: 3 }, batchBytes: 60 })).toBe(shards[1]);
  });

  it('take the same reads in every release', async () => {
    const reads = toFasta([...'abcdefgh'].map((name) => ({ name, sequence: '' })));
    const taken = async (index) =>
      rows(await report('>s\nA', reads, { format: 'count', shard: { index, count: 3 } }))
        .map(([name]) => name)
        .join('');
    expect([await taken(1), await taken(2), await taken(3)]).toEqual(['bg', 'acfh', 'de']);
  });
});

describe('a limit on MEMs', () => {
  it('keeps each query’s first ones, and marks only the queries that lose some', async () => {
    let limited = 0;
    await forSeeds(60, async (random) => {
      const { graph, reads, options } = randomCase(random);
      const maxMems = random.between(1, 6);
      const whole = reads.map((read) => lines(bruteForceGaf(graph, [read], { ...options, maxSteps: 8000 })));
      const expected = whole.flatMap((all) =>
        all.length > maxMems ? all.slice(0, maxMems).map((line) => `${line}\tlm:i:${maxMems}`) : all,
      );
      let totals;
      const text = await report(toGfa(graph), toFasta(reads), {
        ...options,
        maxMems,
        onProgress: (progress) => (totals = progress),
      });
      expect(lines(text)).toEqual(expected);
      expect(totals.limitedReads).toBe(whole.filter((all) => all.length > maxMems).length);
      limited += totals.limitedReads;
    });
    expect(limited).toBeGreaterThan(30);
  });

  it.each(['all', 'maximal', 'super'])('ends where mode %s has 2^60 of them', async (mode) => {
    const text = await report(toGfa(bubbles(60, ['A', 'A'])), `>q\n${'A'.repeat(60)}\n`, { mode, maxMems: 1000 });
    expect(new Set(lines(text)).size).toBe(1000);
  });
});

describe('compact output', () => {
  it('has the maximal matches, and expands to mode all’s bytes', async () => {
    let saved = 0;
    await forSeeds(250, async (random) => {
      const { graph, reads, options, expected } = randomCase(random);
      reads.push(reads.at(-1));
      const [all, maximal] = [expected(), expected({ mode: 'maximal' })];
      const compact = await report(toGfa(graph), toFasta(reads), { ...options, compact: true });
      expect(rows(compact).map((row) => row.slice(0, 13))).toEqual(rows(maximal));
      expect(await textOf(expandCompact(Buffer.from(toGfa(graph)), Buffer.from(compact)))).toBe(all);
      saved += lines(all).length - lines(compact).length;
    });
    expect(saved).toBeGreaterThan(5000);
  });
});
