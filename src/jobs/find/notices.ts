import type { Notices, ReadCounts } from '../../engine/job.js';
import { optionName, type Warn } from '../../errors.js';
import { COUNT_CEILING } from '../../formats/output/columns.js';
import { grouped } from '../../io/numbers.js';
import { activeFilters } from './filters/filters.js';
import type { FindJob, MemCounts } from './plan.js';
import { consumerKind } from './consumers.js';

const MANY_MEMS_A_READ: number = 200;
/** Less output than this is no trouble, and says little of what is to come. */
const LEAST_MEMS: number = 10_000;
/** A genome rightly has more MEMs than a read, so a query counts as one read for each so many bases. */
const LONGEST_READ: number = 20_000;

/** The options that would make this job's output smaller, each with what it does. */
function remedies(job: FindJob): string[] {
  const { criteria, graph, format } = job;
  const filters = activeFilters(job);
  const hasLinks = graph.edgeTargets.length > 0 && criteria.mode !== 'node';
  const canFilter = format !== 'compact';
  const offers: [boolean, string][] = [
    [
      canFilter && criteria.mode !== 'super' && criteria.mode !== 'node',
      `${optionName('mode', 'super')} (the longest matches)`,
    ],
    [canFilter && !filters.includes('maxOcc'), `${optionName('maxOcc', 10)} (no repeats)`],
    [
      canFilter && hasLinks && !job.filters.minSupport && format !== 'paf',
      `${optionName('minSupport', 1)} (only walks that haplotypes take)`,
    ],
    [
      format === 'gaf' && hasLinks && criteria.mode === 'all' && filters.length + job.onto.length === 0,
      `${optionName('compact')} (the same MEMs in fewer lines)`,
    ],
    [canFilter && format !== 'records', `${optionName('format', 'bed')} (counts in place of walks)`],
    [true, `a larger ${optionName('minLength')}`],
    [job.maxMems === 0, optionName('maxMems')],
  ];
  return offers.filter(([applies]) => applies).map(([, remedy]) => remedy);
}

/** What a run's counts give reason to say, each thing once. */
export class OutputNotices implements Notices<MemCounts> {
  private hasWarned: boolean = false;

  constructor(
    private readonly job: FindJob,
    private readonly warn: Warn,
  ) {}

  observe({ reads, bases, mems }: ReadCounts & MemCounts, overflows: boolean): void {
    if (this.hasWarned) return;
    const message = consumerKind(this.job).onlyCounts
      ? this.ofCeiling(mems)
      : this.ofVolume(reads, bases, mems, overflows);
    if (message === undefined) return;
    this.hasWarned = true;
    this.warn(message);
  }

  private ofCeiling(mems: number): string | undefined {
    if (mems < COUNT_CEILING) return undefined;
    return `there are 2^53 MEMs or more, which is past exact counting; a count that large is written as ${COUNT_CEILING}+`;
  }

  private ofVolume(reads: number, bases: number, mems: number, overflows: boolean): string | undefined {
    // A line can have a walk of thousands of steps, so an overflow shows a large output even if the lines are few.
    const isLarge = overflows || mems >= Math.max(LEAST_MEMS, (MANY_MEMS_A_READ * bases) / LONGEST_READ);
    if (!isLarge || mems < MANY_MEMS_A_READ * reads) return undefined;
    const rate = grouped(mems / Math.max(1, reads));
    return `so far there are about ${rate} MEMs a read, so the output may be very large; these make it smaller: ${remedies(this.job).join(', ')}`;
  }
}
