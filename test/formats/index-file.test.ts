import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { randomBases } from '../../bench/support/variation-graph.js';
import { encodeIndexFile, readIndexFile } from '../../src/formats/index/index-file.js';
import { openInput } from '../../src/io/input.js';
import { fixture, panmem, scratch } from '../support/cli.js';
import { buildIndex, InputError, lines, report } from '../support/library.js';
import { forSeeds } from '../support/random-graph.js';

const file = scratch();
const READS = readFileSync(fixture('reads.fq'));
const indexOf = async (graph, options = {}) => Buffer.concat([...(await buildIndex(graph, options))]);
const find = (graph, ...options) => panmem(['find', graph, fixture('reads.fq'), '-q', ...options]);

describe('a saved index', () => {
  it('stands in for the graph in find and inspect, from a file, a pipe or gzip', () => {
    expect(panmem(['index', fixture('graph.gfa'), '-o', file('g.pmi'), '--haplotypes']).status).toBe(0);
    for (const options of [[], ['-k', '31', '--mode', 'super', '--strand', 'forward'], ['--haplotypes-only']]) {
      expect(find(file('g.pmi'), ...options)).toEqual(find(fixture('graph.gfa'), ...options));
    }
    const piped = panmem(['find', '-', fixture('reads.fq'), '-q'], { input: gzipSync(readFileSync(file('g.pmi'))) });
    expect(piped).toEqual(find(fixture('graph.gfa')));
    expect(panmem(['inspect', file('g.pmi')])).toEqual(panmem(['inspect', fixture('graph.gfa')]));
  });

  it('holds the paper’s finders', () => {
    panmem(['build', fixture('alignment.fa'), '-o', file('founder.gfa')]);
    panmem(['index', file('founder.gfa'), '-o', file('f.pmi'), '-k', '6', '--finder', 'bwt,efg', '--span', '2']);
    for (const finder of ['bwt', 'efg']) {
      const { stdout, stderr } = find(file('f.pmi'), '-k', '6', '--span', '2', '--finder', finder);
      expect(lines(stdout).length).toBeGreaterThan(10);
      expect([stdout, stderr]).toEqual([find(file('founder.gfa'), '-k', '6', '--span', '2').stdout, '']);
    }
  });

  it.each([
    [['-k', '7'], 'walk index was built for other options'],
    [['--finder', 'bwt', '--mode', 'node'], 'bwt index is missing'],
    [['--haplotypes-only'], 'haplotypes index is missing'],
  ])('rebuilds what %j needs, with a notice', async (options, notice) => {
    const { stdout, stderr } = find(file('plain.pmi', await indexOf(fixture('graph.gfa'))), ...options);
    expect(stdout).toBe(find(fixture('graph.gfa'), ...options).stdout);
    expect(lines(stderr)).toEqual([expect.stringContaining(notice)]);
  });

  it('rebuilds a part with another layout', async () => {
    const { graph } = await readIndexFile(
      await openInput(await indexOf(fixture('graph.gfa')), { warn: () => undefined }),
    );
    const later = Buffer.concat([
      ...encodeIndexFile({ graph, parts: { walk: { layout: 99, index: { other: new Float64Array(3) } } } }),
    ]);
    expect(find(file('later.pmi', later))).toEqual({
      ...find(fixture('graph.gfa')),
      stderr: expect.stringContaining("another release's layout"),
    });
  });

  it('is refused when any byte is altered, missing or added', async () => {
    const whole = await indexOf(fixture('graph.gfa'));
    await forSeeds(200, async (random) => {
      const at = random.between(1, random.pick([24, 3000, whole.length]) - 1);
      const altered = Buffer.from(whole);
      altered[at] ^= 1 << random.below(8);
      const broken = random.pick([altered, altered, whole.subarray(0, at), Buffer.concat([whole, Buffer.alloc(1)])]);
      await expect(buildIndex(random.chance(0.5) ? broken : file('broken.pmi', broken))).rejects.toThrow(InputError);
    });
  });

  it('says whether it is cut, altered or newer', async () => {
    const whole = await indexOf(fixture('graph.gfa'));
    const changed = (at, value) => Buffer.from(whole).fill(value, at, at + 1);
    for (const [bytes, cause] of [
      [whole.subarray(0, -1), 'cut short'],
      [changed(whole.length - 1, whole.at(-1) ^ 1), 'checksum'],
      [changed(8, 2), 'version 2, newer'],
    ]) {
      expect(find(file('bad.pmi', bytes))).toEqual({
        status: 1,
        stdout: '',
        stderr: expect.stringMatching(`^panmem: error: .*bad.pmi: .*${cause}.*\n$`),
      });
    }
  });

  it('takes at most 6 bytes a base, and the same bytes from any number of threads', async () => {
    const bases = 2_200_000;
    const reference = Buffer.concat([Buffer.from('>c\n'), randomBases(bases, new Random(6))]);
    const index = await indexOf(reference, { threads: 1 });
    expect(index.length / bases).toBeLessThanOrEqual(6);
    expect(index.equals(await indexOf(reference, { threads: 3 }))).toBe(true);
    const { stdout } = panmem(['find', file('large.pmi', index), file('tail.fa', `>t\n${reference.subarray(-50)}`)]);
    expect(stdout).toContain(`\t>c\t${bases}\t${bases - 50}\t${bases}\t`);
  });

  it('of format version 1 still opens, whole', async () => {
    const stored = readFileSync(fixture('version1.pmi'));
    expect(stored.readUInt32LE(8)).toBe(1);
    for (const options of [{}, { haplotypesOnly: true }, { minLength: 6 }]) {
      expect(await report(stored, READS, options)).toBe(
        await report(readFileSync(fixture('graph.gfa')), READS, options),
      );
    }
  });
});
