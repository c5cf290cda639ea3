// Which options each of the library's functions has, and what their values may be.
import { inspect } from 'node:util';
import { optionName, UsageError } from '../errors.js';
import { FINDER_NAMES } from '../finders/registry.js';
import type { AlignmentFormat, CommonOptions, GraphOptions, Mode, Shard, Strand, TextFormat } from '../types.js';

export const STRANDS: readonly Strand[] = ['both', 'forward'];
export const MODES: readonly Mode[] = ['all', 'maximal', 'super', 'node'];
export const TEXT_FORMATS: readonly TextFormat[] = ['gaf', 'paf', 'bed', 'count'];
export const ALIGNMENT_FORMATS: readonly AlignmentFormat[] = ['gaf', 'paf', 'sam', 'bam'];
/** The most that a gap or a fragment's length can be set to. */
export const MAX_DISTANCE: number = 1_000_000;
export const MAX_THREADS: number = 1024;
/** The most that κ, a span, a batch size or a number of shards can be. */
export const MAX_SETTING: number = 1_000_000_000;

interface Rule {
  /** Completes "it must be ...". */
  readonly expected: string;
  accepts(value: unknown): boolean;
}

function whole(most: number = MAX_SETTING, least: number = 1): Rule {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value) => typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
  };
}

function oneOf(choices: readonly unknown[]): Rule {
  return { expected: `one of ${choices.join(', ')}`, accepts: (value) => choices.includes(value) };
}

function listOf({ expected, accepts }: Rule): Rule {
  return { expected: `a list, each ${expected}`, accepts: (value) => Array.isArray(value) && value.every(accepts) };
}

/** Also lets pass values that the types rule out, but that released versions took in their evident sense. */
function tolerating({ expected, accepts }: Rule, ...others: readonly unknown[]): Rule {
  return { expected, accepts: (value) => others.includes(value) || accepts(value) };
}

function hasMethods(value: unknown, ...names: readonly PropertyKey[]): boolean {
  return names.every((name) => typeof Reflect.get(Object(value) as object, name) === 'function');
}

const BOOLEAN: Rule = tolerating(
  { expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  null,
  0,
  1,
);
const CALLBACK: Rule = tolerating({ expected: 'a function', accepts: (value) => typeof value === 'function' }, null);
/** By its methods, since it may come from another realm. */
const SIGNAL: Rule = {
  expected: 'an AbortSignal',
  accepts: (value) => hasMethods(value, 'throwIfAborted', 'addEventListener'),
};
const SOURCE: Rule = {
  expected: 'a path as a string, a Uint8Array or an async iterable of bytes',
  accepts: (value) =>
    typeof value === 'string' || value instanceof Uint8Array || hasMethods(value, Symbol.asyncIterator),
};
const HAPLOTYPE_NAMES: Rule = {
  expected: "a haplotype's name, or a list of them",
  accepts: (value) => [value].flat().every((name) => typeof name === 'string' && name !== ''),
};
const SHARD: Rule = {
  expected: `{ index, count }, whole numbers with 1 ≤ index ≤ count ≤ ${MAX_SETTING}`,
  accepts(value) {
    const { index, count } = Object(value) as Shard;
    return whole().accepts(count) && whole(count).accepts(index);
  },
};

const COMMON: Readonly<Record<keyof CommonOptions, Rule>> = {
  signal: tolerating(SIGNAL, null),
  onWarning: CALLBACK,
  onPhase: CALLBACK,
};

const VARIANTS = {
  vcf: {
    expected: `${SOURCE.expected}, or a list of them`,
    accepts: (value: unknown) => [value].flat().every(SOURCE.accepts),
  },
  onVariants: CALLBACK,
};

const GRAPH: Readonly<Record<keyof GraphOptions, Rule>> = { subranges: BOOLEAN, nodeIds: BOOLEAN, ...VARIANTS };

const INDEXING = {
  ...GRAPH,
  minLength: tolerating(whole(), null),
  strand: tolerating(oneOf(STRANDS), null),
  mode: tolerating(oneOf(MODES), null),
  span: whole(),
  threads: whole(MAX_THREADS),
};

const SEARCHING = {
  ...INDEXING,
  maxOcc: whole(),
  haplotypesOnly: BOOLEAN,
  minSupport: whole(MAX_SETTING, 0),
  onto: tolerating(HAPLOTYPE_NAMES, null),
  maxMems: whole(Number.MAX_SAFE_INTEGER),
  finder: tolerating(oneOf(FINDER_NAMES), null),
};

const RUNNING = { shard: tolerating(SHARD, null, false), batchBytes: whole(), onProgress: CALLBACK };

const MAPPING = { secondary: whole(MAX_SETTING, 0), maxGap: whole(MAX_DISTANCE), cs: BOOLEAN, unmapped: BOOLEAN };

export const FRAGMENT: Rule = {
  expected: `{ mean, deviation }, numbers up to ${MAX_DISTANCE} of which the mean is at least 1`,
  accepts(value) {
    const { mean, deviation } = Object(value) as Record<string, unknown>;
    const isFrom = (least: number, each: unknown): boolean =>
      typeof each === 'number' && each >= least && each <= MAX_DISTANCE;
    return isFrom(1, mean) && isFrom(0, deviation);
  },
};

const PAIRING = { paired: BOOLEAN, fragment: FRAGMENT };

/** Each function's options besides the common ones. */
const RULES = {
  buildFounderGraph: {},
  buildIndex: { ...INDEXING, finders: tolerating(listOf(oneOf(FINDER_NAMES)), null), haplotypes: BOOLEAN },
  buildVariationGraph: { vcf: VARIANTS.vcf },
  expandCompact: { nodeIds: GRAPH.nodeIds, ...VARIANTS },
  filterReads: {
    ...GRAPH,
    ...RUNNING,
    minLength: whole(),
    minCover: {
      expected: 'a share from 0 to 1',
      accepts: (value: unknown) => typeof value === 'number' && value >= 0 && value <= 1,
    },
    threads: SEARCHING.threads,
    paired: BOOLEAN,
    invert: BOOLEAN,
    rest: BOOLEAN,
    splitMates: BOOLEAN,
  },
  inspectGraph: GRAPH,
  inspectHaplotypes: GRAPH,
  map: MAPPING,
  mapStream: { ...MAPPING, ...PAIRING, onProgress: CALLBACK },
  openSearcher: { ...SEARCHING, positions: BOOLEAN },
  plotMems: {
    graph: SOURCE,
    ...VARIANTS,
    nodeIds: GRAPH.nodeIds,
    query: { expected: "a query's name, as a string", accepts: (value: unknown) => typeof value === 'string' },
    layout: BOOLEAN,
    region: {
      expected: '{ start, end }, whole numbers with 0 ≤ start < end',
      accepts(value: unknown): boolean {
        const { start, end } = Object(value) as { start: number; end: number };
        return whole(Number.MAX_SAFE_INTEGER).accepts(end) && whole(end - 1, 0).accepts(start);
      },
    },
  },
  reportAlignments: {
    ...GRAPH,
    ...MAPPING,
    ...PAIRING,
    ...RUNNING,
    minLength: SEARCHING.minLength,
    onto: SEARCHING.onto,
    threads: SEARCHING.threads,
    format: oneOf(ALIGNMENT_FORMATS),
    dict: SOURCE,
    readGroup: {
      expected: 'an @RG line as a string, or a list of them',
      accepts: (value: unknown) => [value].flat().every((line) => typeof line === 'string'),
    },
    copyComments: BOOLEAN,
  },
  reportMems: {
    ...SEARCHING,
    format: tolerating(oneOf(TEXT_FORMATS), null),
    compact: BOOLEAN,
    ...RUNNING,
  },
  stream: { onProgress: CALLBACK },
} satisfies Record<string, Record<string, Rule>>;

type Caller = keyof typeof RULES;

/** Makes a call fail to compile if its type of options has a member without a rule. */
type FullyRuled<Options, C extends Caller> = Record<
  Exclude<keyof Options, keyof CommonOptions | keyof (typeof RULES)[C]>,
  never
>;

/** The options of all functions, but for the common ones. */
export const OPTION_NAMES: readonly string[] = [...new Set(Object.values(RULES).flatMap(Object.keys))];

/** The command's short flags, which people try first. */
const SHORT_FLAGS: ReadonlyMap<string, string> = new Map([
  ['k', 'minLength'],
  ['t', 'threads'],
]);

function bare(name: string): string {
  return name.replace(/[-_]|s$/g, '').toLowerCase();
}

function shown(value: unknown): string {
  return inspect(value, { depth: 0, breakLength: Infinity, maxArrayLength: 5, maxStringLength: 60 });
}

/**
 * Refuses an option of the wrong type or value, and warns of one that `caller` does not have. That is a mistake in the
 * program and not in its input, so with neither `onWarning` nor `otherwiseWarn` it goes where Node's own such warnings go.
 */
export function checkOptions<C extends Caller, Options extends CommonOptions>(
  caller: C,
  options: Options & FullyRuled<Options, C>,
  otherwiseWarn?: CommonOptions['onWarning'],
): void {
  if (typeof options !== 'object' || options === null) throw new UsageError(`${caller} takes its options as an object`);
  const rules: Record<string, Rule> = { ...RULES[caller], ...COMMON };
  for (const [name, { expected, accepts }] of Object.entries(rules)) {
    const value: unknown = Reflect.get(options, name);
    if (value === undefined || accepts(value)) continue;
    throw new UsageError(`${optionName(name)} must be ${expected}, not ${shown(value)}`);
  }
  const warn =
    options.onWarning ?? otherwiseWarn ?? ((message: string): void => process.emitWarning(message, 'PanmemWarning'));
  const known = Object.keys(rules);
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const meant = known.find((other) => bare(other) === bare(SHORT_FLAGS.get(name) ?? name));
    const help = meant ? `did you mean ${meant}?` : `its options are ${known.join(', ')}`;
    warn(`${caller} has no option ${JSON.stringify(name)}, so that is ignored; ${help}`);
  }
}
