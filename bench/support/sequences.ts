import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { readGraph } from '../../src/formats/graph/graph-file.js';
import { nodeLength, nodeLetter, segmentCount, type Graph } from '../../src/graph/graph.js';
import { forEachStep, pieceCount } from '../../src/graph/paths.js';
import { ALPHABET } from '../../src/text/letters.js';
import { Random } from './random.js';

const LETTERS: Buffer = Buffer.from(ALPHABET);
const COMPLEMENT: Uint8Array = new Uint8Array(256).fill(LETTERS[4]);
for (let code = 0; code < 4; code++) COMPLEMENT[LETTERS[code]] = LETTERS[3 - code];

function spell(graph: Graph, nodes: readonly number[]): Buffer {
  const text = Buffer.alloc(nodes.reduce((sum, node) => sum + nodeLength(graph, node), 0));
  let at = 0;
  for (const node of nodes)
    for (let i = 0; i < nodeLength(graph, node); i++) text[at++] = LETTERS[nodeLetter(graph, node, i)];
  return text;
}

/** A graph's haplotypes or, if it has none, its segments: a FASTA file's records, for instance. */
export async function readSequences(path: string): Promise<Buffer[]> {
  const graph = await readGraph(path, { warn: () => undefined });
  if (pieceCount(graph.paths) === 0)
    return Array.from({ length: segmentCount(graph) }, (_, segment) => spell(graph, [2 * segment]));
  return Array.from({ length: pieceCount(graph.paths) }, (_, piece) => {
    const nodes: number[] = [];
    forEachStep(graph.paths, piece, (node) => nodes.push(node));
    return spell(graph, nodes);
  });
}

export function writeFasta(path: string, sequences: readonly Buffer[]): string {
  writeFileSync(
    path,
    sequences.map((sequence, i) => `>s${i}\n${sequence.toString('latin1').replace(/.{1,80}/g, '$&\n')}`).join(''),
  );
  return path;
}

export function reverseComplementInPlace(letters: Uint8Array): void {
  letters.reverse();
  for (let i = 0; i < letters.length; i++) letters[i] = COMPLEMENT[letters[i]];
}

/** Another base than this one. */
export function substitute(letter: number, random: Random): number {
  return LETTERS[(LETTERS.indexOf(letter) + 1 + random.below(3)) & 3];
}

/** Writes a large file in blocks. */
export class FileWriter {
  private readonly descriptor: number;
  private readonly block: Buffer = Buffer.alloc(1 << 22);
  private used: number = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
  }

  add(...parts: (string | Uint8Array)[]): void {
    for (const part of parts) {
      if (this.used + part.length > this.block.length) this.flush();
      if (typeof part === 'string') this.used += this.block.write(part, this.used, 'latin1');
      else if (part.length > this.block.length) writeSync(this.descriptor, part);
      else {
        this.block.set(part, this.used);
        this.used += part.length;
      }
    }
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }

  private flush(): void {
    writeSync(this.descriptor, this.block, 0, this.used);
    this.used = 0;
  }
}

export interface ReadRecipe {
  readonly count: number;
  /** Default 150. */
  readonly length?: number;
  /** At random places, which may coincide. Default 2. */
  readonly substitutions?: number;
  /** Default `both`. */
  readonly strand?: 'both' | 'forward';
  /** Default `fastq`. */
  readonly format?: 'fasta' | 'fastq';
  readonly seed?: number;
}

/** Writes reads from random places in the sequences that are long enough, and returns `path`. */
export function simulateReads(path: string, sequences: readonly Buffer[], recipe: ReadRecipe): string {
  const { count, length = 150, substitutions = 2, strand = 'both', format = 'fastq', seed = 1 } = recipe;
  const random = new Random(seed);
  const sources = sequences.filter((sequence) => sequence.length >= length);
  const file = new FileWriter(path);
  const read = Buffer.alloc(length);
  const tail = Buffer.from(format === 'fastq' ? `\n+\n${'I'.repeat(length)}\n` : '\n');
  for (let i = 0; i < count; i++) {
    const source = random.pick(sources);
    const start = random.between(0, source.length - length);
    source.copy(read, 0, start, start + length);
    for (let made = 0; made < substitutions; made++) {
      const at = random.below(length);
      read[at] = substitute(read[at], random);
    }
    if (random.chance(0.5) && strand === 'both') reverseComplementInPlace(read);
    file.add(`${format === 'fastq' ? '@' : '>'}r${i}\n`, read, tail);
  }
  file.close();
  return path;
}
