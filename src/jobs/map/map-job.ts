import type { Job, JobKind } from '../../engine/job.js';
import type { LineSettings } from '../../formats/output/alignment-writer.js';
import type { InputGroups } from '../../formats/sam/read-groups.js';
import type { Graph } from '../../graph/graph.js';
import type { Haplotypes } from '../../haplotypes/haplotypes.js';
import type { NearestLetters } from '../../haplotypes/positions/nearest-letters.js';
import type { MapIndex } from '../../map/context.js';
import type { MapSettings } from '../../map/mapper.js';
import type { Reference } from '../../map/project/reference.js';
import type { AlignmentFormat, Shard } from '../../types.js';
import { MapRunner, noMapCounts, type MapCounts } from './map-runner.js';
import { warnOfResults } from './notices.js';

/** The options of `map`, checked and complete. */
export interface MapPlan extends LineSettings {
  /** With `paired`, its `fragments` are learnt unless they are given. */
  readonly settings: MapSettings;
  /** The names that choose haplotypes for positions, if any do. */
  readonly onto: readonly string[];
  readonly format: AlignmentFormat | 'records';
  readonly paired: boolean;
  readonly copyComments: boolean;
  readonly shard?: Shard;
}

export interface MapJob extends Job, MapPlan {
  readonly kind: 'map';
  readonly paired: boolean;
  readonly graph: Graph;
  readonly index: MapIndex;
  /** These two are for the tags of `onto`. */
  readonly haplotypes?: Haplotypes;
  readonly nearestLetters?: NearestLetters;
  /** For PAF, SAM and BAM. */
  readonly reference?: Reference;
  /** These two are for SAM and BAM. */
  readonly header?: Uint8Array;
  readonly groups?: readonly InputGroups[];
}

export const MAP: JobKind<MapJob, MapCounts> = {
  start: (job, [output]) => new MapRunner(job, output),
  noCounts: noMapCounts,
  notices: (job, warn) => ({ finish: (totals) => warnOfResults(job, totals, warn) }),
  header: ({ header }) => header,
  isCompressed: ({ format }) => format === 'bam',
};
