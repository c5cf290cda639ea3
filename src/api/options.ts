import { availableParallelism } from 'node:os';
import { UsageError } from '../errors.js';
import type { Criteria } from '../finders/finder.js';
import { FINDER_NAMES, finderObjection } from '../finders/registry.js';
import type { InputOptions } from '../io/input.js';
import type { CommonOptions, FinderName, Mode, SearchOptions, Strand, TextFormat } from '../types.js';

export const DEFAULTS = { minLength: 20, strand: 'both', mode: 'all', finder: 'walk', format: 'gaf' } as const;
export const STRANDS: readonly Strand[] = ['both', 'forward'];
export const MODES: readonly Mode[] = ['all', 'maximal', 'super', 'node'];
export const TEXT_FORMATS: readonly TextFormat[] = ['gaf', 'paf', 'count'];
export const MAX_THREADS: number = 1024;
/** The most that κ, a span, a batch size or a number of shards can be. */
export const MAX_SETTING: number = 1_000_000_000;

export function checkWhole(name: string, value: number, most: number = MAX_SETTING): number {
  if (Number.isInteger(value) && value >= 1 && value <= most) return value;
  throw new UsageError(`${name} must be a whole number from 1 to ${most}, not ${String(value)}`);
}

export function checkChoice<T extends string>(name: string, value: T, choices: readonly T[]): T {
  if (choices.includes(value)) return value;
  throw new UsageError(`${name} must be one of ${choices.join(', ')}, not ${JSON.stringify(value)}`);
}

export function inputOptions({ onWarning, signal }: CommonOptions): InputOptions {
  return { warn: onWarning ?? (() => undefined), signal };
}

export function threadLimit({ threads }: Pick<SearchOptions, 'threads'>): number {
  return threads === undefined ? availableParallelism() : checkWhole('threads', threads, MAX_THREADS);
}

/** Search options that are checked and complete. */
export interface SearchPlan {
  readonly criteria: Criteria;
  readonly finder: FinderName;
  readonly haplotypesOnly: boolean;
  readonly maxMems: number;
}

export function planSearch(options: SearchOptions): SearchPlan {
  const { span, maxMems } = options;
  const criteria: Criteria = {
    minLength: checkWhole('minLength', options.minLength ?? DEFAULTS.minLength),
    strand: checkChoice('strand', options.strand ?? DEFAULTS.strand, STRANDS),
    mode: checkChoice('mode', options.mode ?? DEFAULTS.mode, MODES),
    span: span === undefined ? 0 : checkWhole('span', span),
  };
  const finder = checkChoice('finder', options.finder ?? DEFAULTS.finder, FINDER_NAMES);
  const objection = finderObjection(finder, criteria);
  if (objection) throw new UsageError(objection);
  return {
    criteria,
    finder,
    haplotypesOnly: options.haplotypesOnly ?? false,
    maxMems: maxMems === undefined ? 0 : checkWhole('maxMems', maxMems, Number.MAX_SAFE_INTEGER),
  };
}
