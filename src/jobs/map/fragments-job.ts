// Learning the fragments' lengths is a small job of its own, so that the threads share it and the input's first pairs alone decide.
import { newJobId, type Job, type JobKind, type Runner, type Sums } from '../../engine/job.js';
import type { OutputBuffer } from '../../formats/output/output-buffer.js';
import type { MapIndex } from '../../map/context.js';
import { Mapper, type MapSettings } from '../../map/mapper.js';

export const LENGTH_BYTES: number = 4;

/** Takes reads that are all mates, and writes each pair's length as a little-endian number. */
export interface FragmentsJob extends Job {
  readonly kind: 'fragments';
  readonly index: MapIndex;
  readonly settings: MapSettings;
}

export function fragmentsJob(index: MapIndex, settings: MapSettings): FragmentsJob {
  return { kind: 'fragments', id: newJobId(), paired: true, index, settings: { ...settings, secondary: 0 } };
}

function start({ index, settings }: FragmentsJob, [output]: readonly OutputBuffer[]): Runner {
  const mapper = new Mapper(index, settings);
  return {
    run(batch): Sums {
      mapper.load(batch);
      for (let first = 0; first < batch.count; first += 2) {
        output.reserve(LENGTH_BYTES);
        output.view.setUint32(output.used, mapper.fragmentLength(first), true);
        output.used += LENGTH_BYTES;
      }
      return {};
    },
  };
}

export const FRAGMENTS: JobKind<FragmentsJob> = { start, noCounts: () => ({}) };
