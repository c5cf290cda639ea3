import { constants, deflateRawSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { ByteStream } from '../../src/io/byte-stream.js';
import { crc32, joinCrcs } from '../../src/io/crc32.js';
import { isGzip } from '../../src/io/sniff.js';
import { damageBinary } from '../support/damage.js';
import { forSeeds } from '../support/random-graph.js';
import { DRAFTERS, fastq, inflateSplit } from '../support/split-gzip.js';

const TEXT = fastq(new Random(1), 4000, 150);
/** Blocks of a few hundred bytes, so that each range has some. */
const SMALL_BLOCKS = { memLevel: 3 };

function members(text, size, options = {}) {
  const parts = Array.from({ length: Math.ceil(text.length / size) }, (_, i) =>
    text.subarray(i * size, (i + 1) * size),
  );
  return Buffer.concat(parts.map((part) => gzipSync(part, options)));
}

/** A member whose deflate data is given. */
const member = (deflated, text) =>
  Buffer.concat([gzipSync('').subarray(0, 10), ...deflated, gzipSync(text).subarray(-8)]);

async function expectText(stored, text, options = {}) {
  const result = await inflateSplit(stored, options);
  expect(result.error).toBeUndefined();
  expect(result.text.equals(text)).toBe(true);
  return result;
}

describe.each(Object.entries(DRAFTERS))('with the %s drafter', (_, drafter) => {
  it('any way of deflating gives the text, in drafts of any size', () =>
    forSeeds(25, async (random) => {
      const runs = Buffer.from(random.letters(random.between(1, 20)).repeat(5000));
      // Rare bytes get the longest codes.
      const skewed = Buffer.from(Array.from({ length: 50_000 }, () => -12 * Math.log(random.fraction())));
      const texts = Array.from({ length: random.between(1, 4) }, () =>
        random.pick([TEXT.subarray(random.below(TEXT.length)), runs, skewed, Buffer.alloc(0)]),
      );
      const options = () => ({ level: random.below(5), memLevel: random.between(1, 9), strategy: random.below(5) });
      const stored = texts.map((text) => gzipSync(text, options()));
      const text = Buffer.concat(texts);
      const [mostLetters, skipped] = [1 << random.between(14, 21), random.pick([0, random.below(text.length + 1)])];
      const padded = Buffer.concat([...stored, Buffer.alloc(random.pick([0, 1, 300_000]))]);
      await expectText(padded, text.subarray(skipped), { drafter, mostLetters, skipped });
    }));

  it('damaged or cut data is an error just when zlib says so, and for its reason', async () => {
    const text = TEXT.subarray(0, 30_000);
    const small = [1, 6].map((level) => members(text, 11_000, { level, ...SMALL_BLOCKS }));
    small.push(gzipSync(text, { strategy: constants.Z_FIXED }), gzipSync(text.subarray(0, 40), { level: 0 }));
    const large = gzipSync(TEXT, { level: 1, ...SMALL_BLOCKS });
    const reasons = new Set();
    await forSeeds(400, async (random) => {
      const whole = random.chance(0.05) ? large : random.pick(small);
      const stored = damageBinary(random, whole);
      if (!isGzip(stored)) return;
      const result = await inflateSplit(stored, { drafter });
      let expected;
      try {
        expected = gunzipSync(stored);
      } catch ({ code, message }) {
        reasons.add(message);
        // Where bytes are missing, the end of the input may be seen a little before the damage.
        const mayBeCut = code === 'Z_BUF_ERROR' || stored.length < whole.length;
        // zlib reads on after a header's code with no symbol at all.
        const reason = message.replace('missing end-of-block', '$&|code lengths set');
        expect(result.error?.message).toMatch(RegExp(mayBeCut ? `${reason}|cut short` : reason));
        if (whole.subarray(0, stored.length).equals(stored)) {
          expect(TEXT.subarray(0, result.text.length).equals(result.text)).toBe(true);
        }
        return;
      }
      // Node's zlib overlooks whatever follows a zero byte after a member.
      if (result.error) expect(result.error.message).toContain('zero bytes');
      expect(result.text.equals(expected)).toBe(true);
    });
    expect(reasons.size).toBeGreaterThan(8);
  });
});

it.each([
  ['one member', gzipSync(TEXT, SMALL_BLOCKS)],
  ['members of one block each', members(TEXT, 5000)],
])('in %s, the ranges are drafted side by side', async (_, stored) => {
  const { guessed } = await expectText(Buffer.concat(Array(3).fill(stored)), Buffer.concat(Array(3).fill(TEXT)));
  // The last range is as long as an overlap, which is a quarter of this stream.
  expect(guessed).toBeGreaterThan(0.65);
});

it('where no block can be found, one thread carries on, and guesses resume after that', async () => {
  const stored = gzipSync(TEXT, { strategy: constants.Z_FIXED, level: 1 });
  expect((await expectText(stored, TEXT)).guessed).toBe(0);
  const after = gzipSync(TEXT, { level: 1, ...SMALL_BLOCKS });
  const { guessed } = await expectText(Buffer.concat([stored, after, after]), Buffer.concat([TEXT, TEXT, TEXT]));
  expect(guessed).toBeGreaterThan(0.3);
});

it('blocks that are only the content of stored blocks are found, and refuted', async () => {
  const inner = gzipSync(TEXT, { level: 1, ...SMALL_BLOCKS });
  expect((await expectText(gzipSync(inner, { level: 0 }), inner)).guessed).toBe(0);
});

it('a match may not reach into the member before, wherever a draft begins', async () => {
  const [dictionary, text] = [TEXT.subarray(0, 20_000), Buffer.concat([TEXT.subarray(-9000), TEXT.subarray(0, 9000)])];
  const stored = Buffer.concat([gzipSync(dictionary), member([deflateRawSync(text, { dictionary })], text)]);
  for (const mostLetters of [1000, 1 << 16]) {
    expect((await inflateSplit(stored, { mostLetters })).error.message).toContain('too far back');
  }
});

it("a member's header may have every field", async () => {
  const header = Buffer.from('\x1f\x8b\x08\x1e\0\0\0\0\0\x03\x02\0\0\0reads.fq\0a comment\0', 'latin1');
  const sum = Buffer.from(Uint16Array.of(crc32(header)).buffer);
  const stored = Buffer.concat([header, sum, gzipSync('>a\n').subarray(10)]);
  await expectText(stored, gunzipSync(stored));
  for (let cut = 1; cut < stored.length; cut++) {
    expect((await inflateSplit(stored.subarray(0, cut))).error.message).toContain('cut short');
  }
  stored[15] ^= 1;
  expect((await inflateSplit(stored)).error.message).toContain('header crc');
});

it('data that inflates a thousandfold takes no more memory than any other', async () => {
  const text = Buffer.alloc(1 << 24, 'A');
  const stored = Buffer.concat([gzipSync(text), gzipSync(TEXT, { level: 1 })]);
  expect((await expectText(stored, Buffer.concat([text, TEXT]))).spaces).toBeLessThan(9);
});

it('a failure to read comes after the text before it', async () => {
  const failure = new Error('the disk is gone');
  const chunks = (function* () {
    yield gzipSync(TEXT, { level: 1 }).subarray(0, -100);
    throw failure;
  })();
  const { text, error } = await inflateSplit(ByteStream.from(chunks));
  expect(error).toBe(failure);
  expect(text.length).toBeGreaterThan(TEXT.length - 1000);
});

it('the CRCs of two texts give that of both', () =>
  forSeeds(20, (random) => {
    const at = random.pick([0, TEXT.length, random.below(TEXT.length)]);
    expect(joinCrcs(crc32(TEXT.subarray(0, at)), crc32(TEXT.subarray(at)), TEXT.length - at)).toBe(crc32(TEXT));
  }));
