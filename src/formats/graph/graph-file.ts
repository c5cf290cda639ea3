import { InputError } from '../../errors.js';
import type { Graph } from '../../graph/graph.js';
import { openInput, type Input, type InputOptions } from '../../io/input.js';
import type { Source } from '../../types.js';
import { scanFasta } from '../fasta.js';
import { readGfa } from './gfa.js';
import { GraphBuilder } from './graph-builder.js';
import { sniffFormat } from '../sniff.js';

/** A FASTA reference is a graph with a segment for each record and no links. */
async function readReference(input: Input): Promise<Graph> {
  const builder = new GraphBuilder(input);
  await scanFasta(input, {
    header(name, line) {
      builder.line = line;
      builder.beginSegment(name, 0, name.length);
    },
    sequence(line) {
      builder.line = line.number;
      builder.addLetters(line, line.start, line.end);
    },
  });
  return builder.finish();
}

/** Reads GFA or FASTA, whichever the content is. */
export async function parseGraph(input: Input): Promise<Graph> {
  switch (sniffFormat(input)) {
    case 'fasta':
      return readReference(input);
    case 'gfa':
    case 'empty':
      return readGfa(input);
    case 'fastq':
      throw new InputError(
        'these are FASTQ reads, not a graph; are the arguments swapped? The graph comes first',
        input.name,
        1,
      );
    default:
      throw new InputError('this is not a graph; give GFA 1, FASTA or a panmem index', input.name, 1);
  }
}

export async function readGraph(source: Source, options: InputOptions): Promise<Graph> {
  const input = await openInput(source, options);
  try {
    return await parseGraph(input);
  } finally {
    input.close();
  }
}
