import { Threads } from '../engine/threads.js';
import { encodeIndexFile } from '../formats/index/index-file.js';
import type { FinderName, SearchOptions, Source } from '../types.js';
import { DEFAULTS, inputOptions, planSearch, threadLimit } from './options.js';
import { Pangenome } from './pangenome.js';

/** `strand`, `mode` and `span` matter only to the finders `bwt` and `efg`. */
export interface IndexOptions extends Omit<SearchOptions, 'finder' | 'haplotypesOnly' | 'maxMems'> {
  /** Default `['walk']`. */
  readonly finders?: readonly FinderName[];
  /** Adds the index that `haplotypesOnly` needs. */
  readonly haplotypes?: boolean;
}

/** The bytes of an index file, in pieces: `await writeFile(path, await buildIndex(graph))` saves it. */
export async function buildIndex(graph: Source, options: IndexOptions = {}): Promise<Iterable<Uint8Array>> {
  const plans = (options.finders ?? [DEFAULTS.finder]).map((finder) => {
    // Without a span, the only thing that `bwt` can be indexed for is mode `node`.
    const mode = options.mode ?? (finder === 'bwt' && options.span === undefined ? 'node' : undefined);
    return planSearch({ ...options, finder, mode });
  });
  const threads = new Threads(threadLimit(options));
  try {
    const pangenome = await Pangenome.open(graph, inputOptions(options));
    if (options.haplotypes) await pangenome.haplotypeIndex();
    for (const { finder, criteria } of plans) await pangenome.finderIndex(finder, criteria, threads);
    return { [Symbol.iterator]: () => encodeIndexFile(pangenome.content) };
  } finally {
    await threads.close();
  }
}
