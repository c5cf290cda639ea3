import { InputError } from '../../errors.js';
import { runLoad } from '../../formats/reads/loads.js';
import type { BatchText } from '../../formats/reads/mate-chunker.js';
import type { Loader } from '../../formats/reads/raw-chunk-reader.js';
import type { ReadChunker } from '../../formats/reads/read-chunker.js';
import { Mate, ReadParser, type MateText, type ReadBatch } from '../../formats/reads/read-parser.js';
import type { ReadRecords } from '../../formats/reads/read-records.js';
import type { TextSpaces } from '../../formats/reads/text-spaces.js';
import { sharedCopy } from '../../memory/arrays.js';

type NextText = (loader: Loader, size: number) => Promise<BatchText>;

const PEEKED_BYTES: number = 256 << 10;

/** The batches of a single file. */
export function textsOf(chunker: ReadChunker, isPaired: boolean): NextText {
  return async (loader, size) => {
    const { text, space, oversized, isLast } = await chunker.next(loader, size, isPaired);
    return { reads: { text, format: chunker.format }, bytes: text.length, spaces: [space], oversized, isLast };
  };
}

/** A copy that holds no space, so that a look into many small files costs only their size. */
function detached(batch: BatchText): BatchText {
  const { reads } = batch;
  const copyOf = (mates: MateText): MateText => ({ ...mates, parts: mates.parts.map(copy) });
  const copy = (text: Uint8Array): Uint8Array => sharedCopy(new Uint8Array(text.buffer, text.byteOffset, text.length));
  const copied =
    'text' in reads
      ? { ...reads, text: copy(reads.text) }
      : { first: copyOf(reads.first), second: copyOf(reads.second) };
  for (const space of batch.spaces) space.release();
  return { ...batch, reads: copied, spaces: [] };
}

/** One file of reads, or two files of mates. */
export class ReadInput {
  private readonly peeked: Promise<BatchText>[] = [];

  constructor(
    /** From 0. */
    readonly number: number,
    readonly names: readonly string[],
    private readonly nextText: NextText,
  ) {}

  /** The text of the next batch, of about `size` bytes. Errors count lines and records from its first. */
  next(loader: Loader, size: number): Promise<BatchText> {
    return this.peeked.shift() ?? this.nextText(loader, size);
  }

  /** Reads one batch further ahead, with no other thread. `next` gives it in its turn, or its fault. */
  peek(spaces: TextSpaces): Promise<BatchText> {
    const loader: Loader = { spaces, depth: 1, load: async (load) => runLoad(load) };
    const text = this.nextText(loader, PEEKED_BYTES).then(detached);
    this.peeked.push(text);
    return text;
  }
}

/** Where mates are rare or very long, the first pairs are sought only this far, for each pair that is wanted. */
const READS_FOR_A_PAIR: number = 8;
const LETTERS_FOR_A_PAIR: number = 4000;

/** Gathers the first pairs of the input as interleaved FASTA. They depend on nothing but the reads and their order. */
export class FirstPairs {
  private readonly parser: ReadParser = new ReadParser({ paired: true, keepsRecords: true });
  private readonly lines: string[] = [];
  private pairs: number = 0;
  private reads: number = 0;
  private letters: number = 0;

  constructor(private readonly wanted: number) {}

  get fasta(): Uint8Array {
    return Buffer.from(this.lines.join(''), 'latin1');
  }

  /** Returns whether the next input is needed too. A fault ends the search, and is left for the run to raise. */
  async takeFrom(input: ReadInput, spaces: TextSpaces): Promise<boolean> {
    try {
      for (let text; !text?.isLast && !this.isFull;) {
        text = await input.peek(spaces);
        this.add(this.parser.parseText(text.reads, input.number));
      }
      return !this.isFull;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private get isFull(): boolean {
    const { wanted } = this;
    return (
      this.pairs === wanted || this.reads >= READS_FOR_A_PAIR * wanted || this.letters >= LETTERS_FOR_A_PAIR * wanted
    );
  }

  private add({ count, starts, mates, ...batch }: ReadBatch): void {
    const records = batch.records as ReadRecords;
    for (let read = 0; read < count && (mates?.[read] === Mate.Second || !this.isFull); read++) {
      const length = starts[read + 1] - starts[read];
      this.reads++;
      this.letters += length;
      if (mates?.[read] === Mate.None) continue;
      records.moveTo(read);
      const letters = Buffer.from(records.letters.buffer, records.letters.byteOffset + records.lettersAt, length);
      this.lines.push(`>${this.pairs}\n${letters.toString('latin1')}\n`);
      if (mates?.[read] === Mate.Second) this.pairs++;
    }
  }
}
