import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { openInput } from '../../src/io/input.js';
import { bgzf } from '../support/file-forms.js';
import { forSeeds } from '../support/random-graph.js';

/** The content of a stream that comes in these chunks. */
async function inflated(chunks) {
  const source = (async function* () {
    yield* chunks;
  })();
  const input = await openInput(source, { warn: () => undefined });
  const space = Buffer.alloc(1 << 20);
  const parts = [];
  for (let count; (count = await input.read(space)) > 0;) parts.push(Buffer.from(space.subarray(0, count)));
  return Buffer.concat(parts);
}

// The largest fills the inflater's output many times over, and is too large for one chunk of input.
const TEXTS = ['>a\n', 'ACGT'.repeat(15e5), new Random(1).letters(100_000).repeat(15)].map((text) => Buffer.from(text));
const MEMBERS = TEXTS.map((text) => gzipSync(text, { level: 1 }));

it('zeros may pad the end of gzip data, but anything after them is damage', () =>
  forSeeds(30, async (random) => {
    const picks = Array.from({ length: random.between(1, 3) }, () => random.below(TEXTS.length));
    const parts = [...picks.map((i) => MEMBERS[i]), Buffer.alloc(random.pick([1, 4096, 600_000]))];
    const chunked = (chunks) => (random.chance(0.5) ? chunks : [Buffer.concat(chunks)]);
    expect((await inflated(chunked(parts))).equals(Buffer.concat(picks.map((i) => TEXTS[i])))).toBe(true);
    const rest = random.pick([MEMBERS[0], MEMBERS[2].subarray(100), Buffer.from('x')]);
    await expect(inflated(chunked([...parts, rest]))).rejects.toThrow('gzip data is damaged');
  }));

it('zeros may follow BGZF blocks, but are damage between them', async () => {
  const blocks = bgzf('>a\nACGT\n', 4);
  expect(String(await inflated([blocks, Buffer.alloc(64)]))).toBe('>a\nACGT\n');
  await expect(inflated([blocks, Buffer.alloc(64), blocks])).rejects.toThrow('gzip data is damaged');
});
