import { InputError } from '../../errors.js';
import { runBeside, type Pausable } from '../../haplotypes/build/pausable.js';
import { noHaplotypes, type Haplotypes } from '../../haplotypes/haplotypes.js';
import type { Input } from '../../io/input.js';
import { sniffFormat } from '../../io/sniff.js';
import { readGfa } from './gfa/gfa.js';
import type { ParsedGraph, Reading } from './parsed-graph.js';
import { readReference } from './reference.js';

/** Does what is left of reading a file, on this thread, while others do the work of `beside`. */
export function finishHaplotypes(
  work: Pausable<Haplotypes>,
  input: Input,
  beside: Promise<unknown> = Promise.resolve(),
): Promise<Haplotypes> {
  return runBeside(work, beside, input, 'indexing the haplotypes').catch((error: unknown) =>
    Promise.reject(namingFile(error, input.name)),
  );
}

/** Gives an `InputError` from code that knows no file the name of this one. */
export function namingFile(error: unknown, name: string): unknown {
  return error instanceof InputError && error.file === undefined
    ? new InputError(error.reason, name, error.line)
    : error;
}

async function parseByFormat(input: Input, reading: Reading): Promise<ParsedGraph> {
  const { withHaplotypes, moreFiles, vcf } = reading;
  if (vcf.length > 0) return (await import('./with-variants.js')).parseWithVariants(input, reading);
  switch (moreFiles.length > 0 ? 'fasta' : sniffFormat(input)) {
    case 'fasta':
      return {
        graph: await readReference(input, moreFiles),
        pathCount: 0,
        segmentSource: 'text',
        ...(withHaplotypes && { haplotypes: noHaplotypes() }),
      };
    case 'gfa':
    case 'empty':
      return readGfa(input, withHaplotypes);
    case 'gbz':
      return (await import('./gbz/gbz.js')).readGbz(input, reading);
    case 'fastq':
      throw new InputError(
        'these are FASTQ reads, not a graph; are the arguments swapped? The graph comes first',
        input.name,
        1,
      );
    default:
      throw new InputError('this is not a graph; give GFA 1, GBZ, FASTA or a panmem index', input.name, 1);
  }
}

/** Reads GFA, GBZ or FASTA, whichever the content is, and any variants. */
export function parseGraph(input: Input, reading: Reading): Promise<ParsedGraph> {
  return parseByFormat(input, reading).catch((error: unknown) => Promise.reject(namingFile(error, input.name)));
}
