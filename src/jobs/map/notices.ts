import type { ReadCounts } from '../../engine/job.js';
import { optionName, type Warn } from '../../errors.js';
import { LONGEST_READ_NAME } from '../../formats/sam/names.js';
import { counted, grouped } from '../../io/numbers.js';
import type { MapPlan } from './map-job.js';
import type { MapCounts } from './map-runner.js';

function fewAlignWarning({ settings }: MapPlan, totals: ReadCounts & MapCounts): string | undefined {
  const { reads, bases, alignedReads, offReferenceReads } = totals;
  if (2 * alignedReads >= reads) return undefined;
  const option = optionName('minLength', settings.minLength);
  let causes =
    'the likely causes are reads from another species, or from outside the region that the graph holds; reads too ' +
    `noisy for a seed of ${option}, so lower that; or runs of one letter compressed in only the graph or the reads`;
  if (bases < reads * settings.minLength) causes = `they are shorter than a seed must be (${option}), so lower that`;
  if (2 * (alignedReads + offReferenceReads) >= reads)
    causes = `most of the others align to parts of the graph that the reference lacks; see what ${optionName('onto')} chooses`;
  return `few reads align, ${grouped(alignedReads)} of ${grouped(reads)}: ${causes}`;
}

function namesWarning({ format }: MapPlan, { oddNames }: MapCounts): string | undefined {
  if (oddNames === 0) return undefined;
  const names = counted(oddNames, "read's name", "reads' names");
  return format === 'gaf'
    ? `vg takes a line of GAF that begins with "@" for a header, and that sign begins ${names}; if that matters, rename the reads`
    : `${names} had to change for SAM: "@" and bytes outside ASCII are written as in a URL, and a name of over ` +
        `${LONGEST_READ_NAME} characters is cut short`;
}

/** Says what a whole run's counts give reason to say. */
export function warnOfResults(plan: MapPlan, totals: ReadCounts & MapCounts, warn: Warn): void {
  for (const warning of [fewAlignWarning(plan, totals), namesWarning(plan, totals)]) if (warning) warn(warning);
}
