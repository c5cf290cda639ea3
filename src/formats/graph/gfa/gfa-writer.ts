// Writes the graph of a reference and its variants as GFA 1.1. No line is held whole: a path can have millions of steps.
import { segmentCount, type Graph } from '../../../graph/graph.js';
import { asBuffer, asView, NumberList } from '../../../memory/arrays.js';
import { ALPHABET, letterAt } from '../../../text/letters.js';
import type { Panel } from '../../../variants/panel.js';
import type { Advance } from '../../../io/phases.js';
import { putNumber, putText } from '../../output/output-buffer.js';

const CHUNK_BYTES: number = 1 << 18;
/** The most that is written between two looks at `isFull`. */
const SPARE_BYTES: number = 128;
const LETTER_BYTES: Buffer = Buffer.from(ALPHABET);

class Chunk {
  private readonly bytes: Uint8Array = new Uint8Array(CHUNK_BYTES + SPARE_BYTES);
  private readonly view: DataView = asView(this.bytes);
  private used: number = 0;

  get isFull(): boolean {
    return this.used >= CHUNK_BYTES;
  }

  text(text: string): void {
    this.used = putText(this.view, this.used, text);
  }

  byte(byte: number): void {
    this.bytes[this.used++] = byte;
  }

  /** A segment's name between two short texts. */
  segment(before: string, segment: number, after: string): void {
    const { view } = this;
    this.used = putText(view, putNumber(view, putText(view, this.used, before), segment + 1) - 1, after);
  }

  take(): Uint8Array {
    const taken = this.bytes.slice(0, this.used);
    this.used = 0;
    return taken;
  }
}

function* segmentsAndLinks(graph: Graph, chunk: Chunk): Generator<Uint8Array> {
  const { letters, labelStarts, edgeStarts, edgeTargets } = graph;
  for (let segment = 0; segment < segmentCount(graph); segment++) {
    chunk.segment('S\t', segment, '\t');
    for (let at = labelStarts[segment]; at < labelStarts[segment + 1]; at++) {
      if (chunk.isFull) yield chunk.take();
      chunk.byte(LETTER_BYTES[letterAt(letters, at)]);
    }
    chunk.text('\n');
  }
  for (let segment = 0; segment < segmentCount(graph); segment++) {
    for (let edge = edgeStarts[2 * segment]; edge < edgeStarts[2 * segment + 1]; edge++) {
      if (chunk.isFull) yield chunk.take();
      chunk.segment('L\t', segment, '\t+\t');
      chunk.segment('', edgeTargets[edge] >> 1, '\t+\t0M\n');
    }
  }
}

function* pathLines({ groups, paths, starts, ends }: Panel, chunk: Chunk, advance: Advance): Generator<Uint8Array> {
  const steps = new NumberList();
  for (const { sample, haplotype, contig, firstPath, endPath } of groups) {
    const [sampleName, contigName] = [sample, contig].map((name) => name && asBuffer(name).toString('latin1'));
    for (let path = firstPath; path < endPath; path++) {
      advance(path / paths.count);
      const fields = sample ? ['W', sampleName, haplotype, contigName, starts[path], ends[path]] : ['P', contigName];
      for (const character of `${fields.join('\t')}\t`) {
        if (chunk.isFull) yield chunk.take();
        chunk.text(character);
      }
      paths.spell(path, steps);
      for (let step = 0; step < steps.length; step++) {
        if (chunk.isFull) yield chunk.take();
        if (sample) chunk.segment('>', steps.items[step], '');
        else chunk.segment(step === 0 ? '' : ',', steps.items[step], '+');
      }
      chunk.text(sample ? '\n' : '\t*\n');
    }
  }
}

/** The chunks are the caller's to keep. */
export function* formatGfa(graph: Graph, panel: Panel, advance: Advance): Generator<Uint8Array> {
  const chunk = new Chunk();
  chunk.text('H\tVN:Z:1.1\n');
  yield* segmentsAndLinks(graph, chunk);
  yield* pathLines(panel, chunk, advance);
  yield chunk.take();
}
