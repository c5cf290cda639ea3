import { FileTally } from '../../src/engine/pipeline/file-tally.js';
import { runLoad } from '../../src/formats/reads/loads.js';
import { ReadChunker } from '../../src/formats/reads/read-chunker.js';
import { ReadParser } from '../../src/formats/reads/read-parser.js';
import { TextSpaces } from '../../src/formats/reads/text-spaces.js';
import { ALPHABET, unpackLetters } from '../../src/text/letters.js';

const spaces = new TextSpaces();
const LETTERS = Buffer.from(ALPHABET);

function spell(letters, from, to) {
  const text = Buffer.allocUnsafe(to - from);
  unpackLetters(letters, from, to, text, 0);
  for (let i = 0; i < text.length; i++) text[i] = LETTERS[text[i]];
  return text.toString('latin1');
}

/** A source's reads as "name letters", by the engine's way through chunks and chunks but with no threads. */
export async function readBack(source, size = 1 << 18, gzipSharing = undefined) {
  const [reads, warnings, loads] = [[], [], []];
  const warn = (message) => warnings.push(message);
  const loader = { spaces, depth: 3, gzipSharing, load: async (load) => (loads.push(load.kind), runLoad(load)) };
  const file = await ReadChunker.open(source, { warn });
  const tally = new FileTally(file.input.name, warn);
  const parser = new ReadParser();
  try {
    for (let chunk; !chunk?.isLast; chunk.space.release()) {
      chunk = await file.next(loader, size);
      const { count, text, names, starts, letters } = parser.parse(chunk.text, file.format);
      for (let read = 0; read < count; read++) {
        const name = Buffer.from(text.subarray(names[2 * read], names[2 * read + 1]));
        reads.push(`${name} ${spell(letters, starts[read], starts[read + 1])}`);
      }
      tally.add(parser.tally());
    }
    tally.finish();
  } catch (error) {
    throw tally.place(error);
  } finally {
    file.input.close();
  }
  return { reads, warnings, loads };
}
