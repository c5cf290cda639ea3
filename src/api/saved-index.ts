import { Threads } from '../engine/threads/threads.js';
import { UsageError } from '../errors.js';
import { checkFinder, defaultIndexMode } from '../finders/registry.js';
import { encodeIndexFile } from '../formats/index/index-file.js';
import type { StoredContent } from '../formats/index/stored-content.js';
import { withSources } from '../io/claims.js';
import type { CommonOptions, FinderName, GraphOptions, SearchOptions, Source } from '../types.js';
import { supportCaveats } from './caveats.js';
import { checkOptions } from './option-rules.js';
import { DEFAULTS, graphOptions, inputOptions, planSearch, threadLimit } from './options.js';
import { Pangenome } from './pangenome.js';

/** `strand`, `mode` and `span` matter only to the finders `bwt`, `rindex` and `efg`. */
export interface IndexOptions
  extends CommonOptions, GraphOptions, Pick<SearchOptions, 'minLength' | 'strand' | 'mode' | 'span' | 'threads'> {
  /** Default `['walk']`. */
  readonly finders?: readonly FinderName[];
  /** Adds the index that `haplotypesOnly` needs. The haplotypes themselves are always stored. */
  readonly haplotypes?: boolean;
}

/** Indexing seeds and haplotypes side by side saves time, but adds up their scratch space. A larger graph takes turns. */
const MOST_LETTERS_BESIDE: number = 2 ** 27;

/**
 * The bytes of an index file, in chunks: `await writeFile(path, await buildIndex(graph))` saves it. A list of FASTA files is
 * one reference.
 */
export function buildIndex(
  graph: Source | readonly Source[],
  options: IndexOptions = {},
): Promise<Iterable<Uint8Array>> {
  return withSources([graph, options?.vcf], async () => {
    checkOptions('buildIndex', options);
    if (Array.isArray(graph) && graph.length === 0) throw new UsageError('the list of FASTA files is empty');
    const { minLength, strand, mode, span } = options;
    const plans = (options.finders ?? [DEFAULTS.finder]).map((finder) =>
      planSearch({ minLength, strand, span, finder, mode: mode ?? defaultIndexMode(finder, span) }),
    );
    const threads = new Threads(threadLimit(options));
    const indexFinders = async (pangenome: Pangenome): Promise<void> => {
      for (const { finder, criteria } of plans) checkFinder(finder, criteria, pangenome.graph);
      if (options.haplotypes) await pangenome.stringIndex();
      for (const { finder, criteria } of plans) await pangenome.finderIndex(finder, criteria, threads);
    };
    // The string filter's index needs the haplotypes, and comes first because it is the likeliest to be refused.
    const goesBeside = ({ graph }: Pangenome): boolean =>
      threads.limit > 1 && !options.haplotypes && graph.letters.length <= MOST_LETTERS_BESIDE;
    const meanwhile = async (pangenome: Pangenome): Promise<void> => {
      if (goesBeside(pangenome)) await indexFinders(pangenome);
    };
    try {
      // No stored part is loaded: one that would serve these options may still have been built for others.
      const needs = { ...graphOptions(options), haplotypes: true, meanwhile };
      const pangenome = await Pangenome.open(graph, inputOptions(options), needs);
      if (!goesBeside(pangenome)) await indexFinders(pangenome);
      // The sections' order must not depend on which was finished first.
      const { content, log } = pangenome;
      const { pathCount, segmentSource, haplotypes, parts } = content;
      const warnings = { ...log.kept, strings: supportCaveats(content) };
      const stored: StoredContent = { graph: content.graph, pathCount, segmentSource, warnings, haplotypes, parts };
      return { [Symbol.iterator]: () => encodeIndexFile(stored) };
    } finally {
      await threads.close();
    }
  });
}
