import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { SharingWhenIdle } from '../../src/engine/pipeline/gzip-sharing.js';
import { fixture, scratch } from '../support/cli.js';
import { bgzf } from '../support/file-forms.js';
import { report, reportMems, textOf } from '../support/library.js';
import { readBack } from '../support/read-back.js';
import { fastq } from '../support/split-gzip.js';

const file = scratch();

/** Whether sharing begins within a second, in a run that keeps so many cores busy. */
function begins(threads, cores, busyCores) {
  let wall = 0;
  const clock = () => ({ wall, cpu: wall * busyCores });
  const sharing = new SharingWhenIdle(threads, () => cores, clock);
  while (wall < 1000 && !sharing.isDue()) wall += 10;
  return wall < 1000;
}

it('sharing begins with many threads, or when two of the cores that the threads may use are idle', () => {
  expect([begins(16, 2, 2), begins(8, 8, 5), begins(4, 64, 2)]).toEqual([true, true, true]);
  expect([begins(8, 8, 7), begins(8, 2, 0.5), begins(8, 64, 8.5), begins(2, 64, 0)]).toEqual(Array(4).fill(false));
});

describe('a reader that hands ordinary gzip over', () => {
  const random = new Random(1);
  const text = Buffer.concat([fastq(random, 12_000, 150), fastq(random, 6, 700_000), fastq(random, 2000, 150)]);
  const stored = gzipSync(text, { level: 1 });
  /** Sharing that is due when it has been asked so often. */
  const dueAfter = (asks, keptBytes = Infinity) => ({ ...new SharingWhenIdle(2), keptBytes, isDue: () => --asks < 0 });
  const inPieces = async function* (bytes) {
    for (let at = 0; at < bytes.length; at += 50_000) yield bytes.subarray(at, at + 50_000);
  };
  const expected = readBack(text);

  it.each([
    ['at once', stored, 0],
    ['late, in a stream', inPieces(stored), 3],
    [
      'after BGZF, in a file',
      file('joined.gz', Buffer.concat([bgzf(text.subarray(0, 1e6), 6e4), gzipSync(text.subarray(1e6), { level: 1 })])),
      0,
    ],
  ])('%s loses no read, short or long', async (_, source, asks) => {
    const { reads, loads, warnings } = await readBack(source, 1 << 18, dueAfter(asks));
    expect(loads).toContain('draft');
    expect([reads.join() === (await expected).reads.join(), warnings]).toEqual([true, []]);
  });

  it('does not, once it has let go of the start', async () => {
    const { reads, loads } = await readBack(stored, 1 << 18, dueAfter(2, 100_000));
    expect([reads.length, loads]).toEqual([(await expected).reads.length, []]);
  });

  it('places a cut or a wrong checksum as one thread does', async () => {
    const wrong = Buffer.from(stored);
    wrong[wrong.length - 6] ^= 1;
    const failure = (source, sharing) => readBack(source, 1 << 18, sharing).catch((error) => error.message);
    const cut = stored.subarray(0, 3e6);
    expect(await failure(cut, dueAfter(0))).toBe(await failure(cut, undefined));
    expect(await failure(wrong, dueAfter(0))).toMatch(/line 56025: the gzip data is damaged \(incorrect data check/);
  });
});

it('the workers of a search share a file, and its progress never goes back', async () => {
  const text = Buffer.concat([fastq(new Random(2), 25_000, 150), readFileSync(fixture('reads.fq'))]);
  const path = file('reads.fq.gz', gzipSync(text, { level: 1 }));
  const fractions = [];
  const options = {
    threads: 16,
    format: 'count',
    batchBytes: 3 << 20,
    onProgress: ({ fraction }) => fractions.push(fraction),
  };
  const graph = readFileSync(fixture('graph.gfa'));
  expect(await textOf(reportMems(graph, path, options))).toBe(
    await report(graph, text, { threads: 1, format: 'count' }),
  );
  expect([fractions, fractions.at(-1)]).toEqual([fractions.toSorted(), 1]);
});
