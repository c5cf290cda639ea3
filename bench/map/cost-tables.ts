/** What a read costs as it grows longer, and where it comes from a repeat or from nowhere. */
import { available, CHROMOSOME_X } from '../support/data.js';
import { alternate, panmem } from '../support/measure.js';
import type { NoisyRecipe } from '../support/noisy-reads.js';
import { sized } from '../support/quick.js';
import { savedIndex } from '../support/saved-index.js';
import { megabytes, printTable, ratio, type Row } from '../support/table.js';
import { K12 } from '../workloads.js';
import { LPA, MHC, noisyReadsOf, referenceWithRepeats } from './inputs.js';

const LONG: NoisyRecipe = { count: sized(1000), length: 15_000, errorRate: 0.003 };
const SHORT: NoisyRecipe = { count: sized(200_000), length: 150, errorRate: 0.005 };
/** Runs of one command differ by about this share, so less than that is no measurement. */
const NOISE: number = 0.15;

type ReadSet = readonly [source: string, recipe: NoisyRecipe];

interface Cost {
  /** For a read. */
  readonly milliseconds: number;
  /** Whether the reads were lost in the noise, so that `milliseconds` is only an upper bound. */
  readonly isBound: boolean;
  /** Of the whole process. */
  readonly megabytes: number;
}

/**
 * What each set adds to a run that loads the index and aligns other reads like the first set's. That leaves out the
 * start and the compiler's warming up, which would bring every ratio nearer to 1.
 */
async function addedCosts(graph: string, sets: readonly ReadSet[]): Promise<Cost[]> {
  const warmUp = await noisyReadsOf(graph, { ...fewer(sets[0][1], 4), seed: 2 });
  const files = await Promise.all(sets.map(([source, recipe]) => noisyReadsOf(source, recipe)));
  const command = panmem('map', savedIndex(graph).path, warmUp, '-t', 2);
  const [base, ...timings] = alternate([command, ...files.map((file) => [...command, file])]);
  return timings.map(({ seconds, megabytes }, i) => {
    const [added, noise] = [seconds - base.seconds, NOISE * base.seconds];
    const milliseconds = Number(((1000 * Math.max(added, noise)) / sets[i][1].count).toPrecision(2));
    return { milliseconds, isBound: added < noise, megabytes };
  });
}

function fewer(recipe: NoisyRecipe, times: number): NoisyRecipe {
  return { ...recipe, count: Math.ceil(recipe.count / times) };
}

const perRead = ({ milliseconds, isBound }: Cost): string => `${isBound ? 'under ' : ''}${milliseconds} ms`;

/** The ratio of the two figures as they are printed. */
const over = (cost: Cost, usual: Cost, letters: number = 1): string =>
  cost.isBound || usual.isBound ? '' : `**${ratio(cost.milliseconds / usual.milliseconds / letters)}**`;

async function growthRow(errorRate: number): Promise<Row> {
  const usual = { ...LONG, errorRate };
  const costs = await addedCosts(MHC, [
    [MHC, usual],
    [MHC, { ...fewer(usual, 10), length: 10 * usual.length }],
  ]);
  const cells = costs.map((cost) => `${perRead(cost)}, ${megabytes(cost.megabytes)}`);
  return [`${100 * errorRate}% errors`, ...cells, over(costs[1], costs[0], 10)];
}

async function hardRows(graph: string, ordinary: NoisyRecipe, hard: Record<string, ReadSet>): Promise<Row[]> {
  const [usual, ...costs] = await addedCosts(graph, [[graph, ordinary], ...Object.values(hard)]);
  return Object.keys(hard).map((name, i) => [
    `${name}, ${ordinary.length.toLocaleString('en-US')} bp`,
    perRead(costs[i]),
    perRead(usual),
    over(costs[i], usual),
  ]);
}

async function repeatRows(recipe: NoisyRecipe): Promise<Row[]> {
  const reference = await referenceWithRepeats();
  const readsFrom = (from: RegExp): ReadSet => [reference, { ...fewer(recipe, 10), from }];
  return hardRows(
    reference,
    { ...recipe, from: /ordinary/ },
    {
      'An alpha satellite': readsFrom(/alpha/),
      'A satellite of CATTC': readsFrom(/hsat/),
      'A telomere': readsFrom(/telomere/),
      'Another species': [K12, recipe],
    },
  );
}

export async function run(): Promise<void> {
  if (available('the growth with length', [MHC])) {
    const rows = [await growthRow(0.003), await growthRow(0.05)];
    printTable(['a read of `MHC`', '15 kb', '150 kb', 'time a letter, 150 kb over 15 kb'], rows);
  }
  const rows: Row[] = [];
  if (available('reads of satellites', [CHROMOSOME_X, K12]))
    rows.push(...(await repeatRows(LONG)), ...(await repeatRows(SHORT)));
  if (available("reads of LPA's repeat", [LPA])) {
    const hard = { "`LPA`'s repeat": [LPA, { ...fewer(LONG, 3), visits: 'several' }] } as const;
    rows.push(...(await hardRows(LPA, { ...LONG, visits: 'one' }, hard)));
  }
  printTable(['a read from', 'its time, `-t 2`', "an ordinary read's", 'ratio'], rows);
}
