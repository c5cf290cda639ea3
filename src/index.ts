// The public API. Everything here is promised for good, so it stays small.
export { buildFounderGraph, type FounderGraph } from './api/build.js';
export { expandCompact } from './api/expand.js';
export { filterReads, type FilterOptions, type FilterProgress, type ReadChunk } from './api/filter.js';
export { inspectGraph, inspectHaplotypes, type HaplotypeSummary } from './api/inspect.js';
export type { AlignmentReportOptions, MapOptions, MapStreamOptions } from './api/map-options.js';
export { plotMems, type PlotOptions } from './api/plot.js';
export { reportAlignments, reportMems } from './api/report.js';
export type { ReportOptions } from './api/report-options.js';
export { buildIndex, type IndexOptions } from './api/saved-index.js';
export { openSearcher, type Searcher, type SearcherOptions, type StreamOptions } from './api/searcher.js';
export { buildVariationGraph, type VariationGraph, type VariationGraphOptions } from './api/variation-graph.js';
export { InputError, PanmemError, ResourceError, UsageError } from './errors.js';
export type {
  Alignment,
  AlignmentProgress,
  CommonOptions,
  GraphOptions,
  GraphSummary,
  Mem,
  Phase,
  Placement,
  Plot,
  Position,
  Progress,
  Read,
  Reads,
  SearchOptions,
  Source,
  VariantSummary,
} from './types.js';
