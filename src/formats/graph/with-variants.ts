// The graph that a FASTA reference and VCF files stand for.
import { optionName } from '../../errors.js';
import { segmentCount, type Graph } from '../../graph/graph.js';
import { runPhase } from '../../haplotypes/build/pausable.js';
import { openInput, type Input, type InputOptions } from '../../io/input.js';
import { shortList } from '../../io/numbers.js';
import { sourceName } from '../../io/raw-input.js';
import type { Source, VariantSummary } from '../../types.js';
import { indexPanel, tracePanel, type Panel } from '../../variants/panel.js';
import { buildVariantGraph } from '../../variants/variant-graph.js';
import { graphWarnings, haplotypeWarnings, requireSomeContig, summarize } from '../vcf/report.js';
import { VcfReader } from '../vcf/vcf.js';
import type { ParsedGraph, Reading } from './parsed-graph.js';
import { readReference, requireFasta } from './reference.js';

export interface GraphWithVariants {
  readonly graph: Graph;
  /** Without the panel, only the reference's lines. */
  readonly pathCount: number;
  /** Set if it was asked for, with the warnings about it, which have not been given yet. */
  readonly panel?: Panel;
  readonly panelWarnings: readonly string[];
  readonly summary: VariantSummary;
}

async function readFile(reader: VcfReader, source: Source, options: InputOptions): Promise<void> {
  // A warning that the file may be cut short is not given beside the error that says so.
  const held: string[] = [];
  const input = await openInput(source, { ...options, warn: (message) => held.push(message) }, 'variants');
  await reader.read(input).finally(() => input.close());
  held.forEach((message) => options.warn(message));
}

export async function readWithVariants(
  input: Input,
  { moreFiles, vcf }: Pick<Reading, 'moreFiles' | 'vcf'>,
  withPanel: boolean,
): Promise<GraphWithVariants> {
  requireFasta(input, `${optionName('vcf')} needs the FASTA reference that the variants were called on`);
  const reference = await readReference(input, moreFiles);
  const reader = new VcfReader(reference, withPanel);
  for (const source of vcf) await readFile(reader, source, input);
  requireSomeContig(reader, reference, input.name);
  const named = (warning: string): string => `${shortList(vcf, 2, sourceName)}: ${warning}`;
  for (const warning of graphWarnings(reader)) input.warn(named(warning));
  const built = await runPhase(buildVariantGraph(reference, reader.sites), input, 'making the graph');
  const samples = [...reader.samples.values()];
  const panel = withPanel
    ? await runPhase(tracePanel(reference, built, samples), input, "tracing the samples' haplotypes")
    : undefined;
  return {
    graph: built.graph,
    pathCount: panel?.paths.count ?? segmentCount(reference),
    panel,
    panelWarnings: panel ? haplotypeWarnings(panel).map(named) : [],
    summary: summarize(reader, panel),
  };
}

/** Gives what reading the GFA of this graph would. */
export async function parseWithVariants(input: Input, reading: Reading): Promise<ParsedGraph> {
  const { withHaplotypes, countsPaths } = reading;
  const read = await readWithVariants(input, reading, withHaplotypes || countsPaths);
  const { graph, pathCount, panel, panelWarnings } = read;
  reading.onVariants?.(read.summary);
  const parsed = { graph, pathCount, segmentSource: 'text' } as const;
  if (!panel || !withHaplotypes) return parsed;
  const haplotypeWork = (function* () {
    for (const warning of panelWarnings) input.warn(warning);
    return yield* indexPanel(graph, panel);
  })();
  return { ...parsed, haplotypeWork };
}
