import { TextSpaces } from '../../src/formats/reads/text-spaces.js';
import { ByteStream } from '../../src/io/byte-stream.js';
import { Drafter } from '../../src/io/compression/split-gzip/drafter.js';
import { fillIn } from '../../src/io/compression/split-gzip/fill-in.js';
import { SplitGzip } from '../../src/io/compression/split-gzip/split-gzip.js';

export const DRAFTERS = { kernel: new Drafter(), plain: new Drafter(false) };

/** Inflates as the workers would, but on this thread. `guessed` is the share of the text whose start was found by trial. */
export async function inflateSplit(stored, { drafter = DRAFTERS.kernel, mostLetters = 1 << 16, skipped = 0 } = {}) {
  const [pool, spacesUsed, guesses] = [new TextSpaces(), new Set(), new WeakSet()];
  const take = (size) => {
    const space = pool.take(size);
    spacesUsed.add(space);
    return space;
  };
  const draft = async (task) => {
    guesses[task.from ? 'delete' : 'add'](task.letters.buffer);
    return drafter.draft(task);
  };
  const stream = stored instanceof ByteStream ? stored : ByteStream.from([stored]);
  const split = new SplitGzip(stream, skipped, 'reads.gz', { spaces: { take }, depth: 2, mostLetters, draft });
  const texts = [];
  for (let guessedBytes = 0; ;) {
    const part = await split.next();
    const target = Buffer.alloc(part.draft.letters.length);
    if (guesses.has(part.draft.letters.buffer)) guessedBytes += target.length;
    const { length, fault } = await part.finish(Promise.resolve(fillIn(part.draft, target)));
    texts.push(target.subarray(0, length));
    if (!fault && !part.isLast) continue;
    const text = Buffer.concat(texts);
    return { text, error: fault?.error, guessed: guessedBytes / text.length, spaces: spacesUsed.size };
  }
}

/** Reads of a small genome, so that they repeat each other, with runs in their qualities. */
export function fastq(random, count, length) {
  const [genome, qualities] = [random.letters(length + 200_000), random.letters(length + 200_000, 'FFFFFFFFF:,')];
  const part = (text) => text.substr(random.below(text.length - length), length);
  return Buffer.from(
    Array.from({ length: count }, (_, i) => `@run:${i}\n${part(genome)}\n+\n${part(qualities)}\n`).join(''),
  );
}
