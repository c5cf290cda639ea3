import { defaultThreads } from '../engine/threads/cpu-quota.js';
import type { OutputFormat, FindPlan } from '../jobs/find/plan.js';
import { filterSettings } from '../jobs/find/filters/filters.js';
import type { InputOptions } from '../io/input.js';
import type { CommonOptions, GraphOptions, SearchOptions } from '../types.js';
import { checkConflicts } from './conflicts.js';

export const DEFAULTS = { minLength: 20, strand: 'both', mode: 'all', finder: 'walk', format: 'gaf' } as const;

/** What opening a graph takes that cannot be sent to a thread, as a plan is: streams and listeners. */
export type OpeningOptions = InputOptions & Pick<GraphOptions, 'vcf' | 'onVariants'>;

export function inputOptions({
  onWarning,
  signal,
  onPhase,
  vcf,
  onVariants,
}: CommonOptions & GraphOptions): OpeningOptions {
  return { warn: onWarning ?? (() => undefined), signal, onPhase, vcf, onVariants };
}

/** These options alone, so that they can be passed on, and sent to a thread. */
export function graphOptions({ subranges, nodeIds }: GraphOptions): GraphOptions {
  return { subranges: Boolean(subranges), nodeIds: Boolean(nodeIds) };
}

export function threadLimit({ threads }: Pick<SearchOptions, 'threads'>): number {
  return threads ?? defaultThreads();
}

/** Completes options that `checkOptions` has passed, and checks that they go together. */
export function planSearch(options: SearchOptions, format: OutputFormat = 'records'): FindPlan {
  const plan: FindPlan = {
    graphOptions: graphOptions(options),
    criteria: {
      minLength: options.minLength ?? DEFAULTS.minLength,
      strand: options.strand ?? DEFAULTS.strand,
      mode: options.mode ?? DEFAULTS.mode,
      span: options.span ?? 0,
      maxOcc: options.maxOcc ?? 0,
    },
    finder: options.finder ?? DEFAULTS.finder,
    filters: filterSettings(options),
    onto: [options.onto ?? []].flat(),
    positions: format === 'paf',
    maxMems: options.maxMems ?? 0,
    format,
  };
  checkConflicts(plan);
  return plan;
}
