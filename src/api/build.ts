import { setImmediate } from 'node:timers/promises';
import type { Warn } from '../errors.js';
import { readMsa } from '../formats/msa/msa-file.js';
import { listNames } from '../formats/msa/row-names.js';
import { formatXgfa } from '../formats/msa/xgfa.js';
import { TEXT_ALPHABET_SIZE, type Msa } from '../founder/msa.js';
import { buildBlockGraph, type BlockGraph } from '../founder/block-graph.js';
import { BlockRule } from '../founder/block-rule.js';
import { chooseCuts } from '../founder/segmentation.js';
import { explainBlock, findWideBlocks, WIDE_BLOCK } from '../founder/wide-blocks.js';
import { withSources } from '../io/claims.js';
import { openInput, type InputOptions } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import { localArray } from '../memory/arrays.js';
import { buildSuffixArray } from '../text/suffix-array.js';
import type { CommonOptions, Source } from '../types.js';
import { checkOptions } from './option-rules.js';
import { inputOptions } from './options.js';

/** An indexable elastic founder graph. */
export interface FounderGraph {
  /** The size of the alignment. */
  readonly rows: number;
  readonly columns: number;
  readonly blocks: number;
  /** The most columns in a block. */
  readonly widestBlock: number;
  /** The most nodes in a block. */
  readonly height: number;
  readonly nodes: number;
  readonly edges: number;
  /** The graph as xGFA text, in chunks, with a `P` line for each row that has a letter. Each call starts afresh. */
  gfa(): Iterable<Uint8Array>;
}

const CELLS_BETWEEN_PAUSES: number = 1_000_000;
const EXPLAINED_BLOCKS: number = 5;

/** Lets the event loop turn, since that is where an abort comes from. */
async function pause(signal: AbortSignal | undefined): Promise<void> {
  await setImmediate();
  signal?.throwIfAborted();
}

async function findEarliestEnds(rule: BlockRule, options: InputOptions): Promise<Int32Array> {
  const { columns, names } = rule.msa;
  const earliestEnds = localArray(Int32Array, columns);
  const columnsBetweenPauses = Math.ceil(CELLS_BETWEEN_PAUSES / names.length);
  const advance = beginPhase(options, 'finding valid blocks');
  for (let column = 0; column < columns; column++) {
    if (column % columnsBetweenPauses === 0) {
      advance(column / columns);
      await pause(options.signal);
    }
    earliestEnds[column] = rule.earliestEnd(column);
  }
  return earliestEnds;
}

function warnOfWideBlocks(rule: BlockRule, cuts: readonly number[], warn: Warn): void {
  const wide = findWideBlocks(cuts);
  for (const block of wide.slice(0, EXPLAINED_BLOCKS)) {
    const { start, end, rows } = explainBlock(rule, cuts[block], cuts[block + 1]);
    const causes = [...new Set(rows.map(({ cause }) => cause))].map((cause) => {
      const names = rows.filter((entry) => entry.cause === cause).map(({ row }) => rule.msa.names[row]);
      return `${cause} in ${names.length === 1 ? 'row' : 'rows'} ${listNames(names)}`;
    });
    const why = causes.join(' and by ') || 'columns that hold only gaps';
    warn(`the block at columns ${start + 1}-${end} is ${end - start} wide, forced by ${why}; the graph is still valid`);
  }
  if (wide.length > EXPLAINED_BLOCKS) warn(`in all, ${wide.length} blocks are wider than ${WIDE_BLOCK} columns`);
}

async function segment(msa: Msa, options: InputOptions): Promise<number[]> {
  const { signal, warn } = options;
  const advance = beginPhase(options, "sorting the rows' suffixes");
  const suffixArray = buildSuffixArray(msa.text, TEXT_ALPHABET_SIZE, advance);
  await pause(signal);
  beginPhase(options, 'finding repeats');
  const rule = new BlockRule(msa, suffixArray);
  const earliestEnds = await findEarliestEnds(rule, options);
  beginPhase(options, 'choosing blocks');
  const cuts = chooseCuts(earliestEnds);
  warnOfWideBlocks(rule, cuts, warn);
  await pause(signal);
  return cuts;
}

function describe(graph: BlockGraph): FounderGraph {
  const { msa, cuts, blockSizes } = graph;
  return {
    rows: msa.names.length,
    columns: msa.columns,
    blocks: blockSizes.length,
    widestBlock: blockSizes.reduce((widest, _, block) => Math.max(widest, cuts[block + 1] - cuts[block]), 0),
    height: blockSizes.reduce((height, size) => Math.max(height, size), 0),
    nodes: graph.labelStarts.length,
    edges: graph.edgeSources.length,
    gfa: () => formatXgfa(graph),
  };
}

/**
 * Builds the indexable elastic founder graph whose widest block is narrowest, from aligned FASTA, Clustal or
 * Stockholm. It runs on the calling thread, in time near-linear in the alignment. The signal is not looked at while the
 * rows' suffixes are being sorted.
 */
export function buildFounderGraph(alignment: Source, options: CommonOptions = {}): Promise<FounderGraph> {
  return withSources([alignment], async () => {
    checkOptions('buildFounderGraph', options);
    const common = inputOptions(options);
    const input = await openInput(alignment, common, 'alignment');
    const rows = await readMsa(input).finally(() => input.close());
    const cuts = await segment(rows, { ...common, warn: (message) => common.warn(`${input.name}: ${message}`) });
    beginPhase(common, 'making the graph');
    return describe(buildBlockGraph(rows, cuts));
  });
}
