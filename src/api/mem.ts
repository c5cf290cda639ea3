import type { FindJob } from '../jobs/find/plan.js';
import type { MemRecord } from '../formats/output/records.js';
import { placesOf, targetsOf, type Places, type Targets } from '../formats/output/targets.js';
import { NO_SUPPORT } from '../formats/output/consumer.js';
import { PlacementTags } from '../formats/output/placement-tags.js';
import { stepName } from '../graph/graph.js';
import { asBuffer } from '../memory/arrays.js';
import type { Mem, Position } from '../types.js';

function positionsOf(
  { names, nameStarts }: Targets,
  places: Places,
  { walk, offset, start, end }: MemRecord,
): Position[] {
  return Array.from({ length: places.find(walk, 0, walk.length, offset, end - start) }, (_, place) => ({
    target: asBuffer(names).toString('utf8', nameStarts[places.name(place)], nameStarts[places.name(place) + 1]),
    start: places.start(place),
    end: places.start(place) + end - start,
    strand: places.isReverse(place) ? '-' : '+',
  }));
}

/** What turns a job's records into the library's objects. */
export function memMaker(job: FindJob): (record: MemRecord) => Mem {
  const targets = targetsOf(job);
  const places = job.positions ? placesOf(job) : undefined;
  const tags = PlacementTags.of(job);
  return (record) => {
    const { query, start, end, walk, offset, haplotypeCount, support, limit } = record;
    const placement = tags?.placement(walk[0], offset);
    return {
      query,
      start,
      end,
      walk: Array.from(walk, (node) => stepName(job.graph, node)),
      offset,
      ...(haplotypeCount > 0 && { haplotypeCount }),
      ...(support !== NO_SUPPORT && { support }),
      ...(placement && { placement }),
      ...(places && { positions: positionsOf(targets, places, record) }),
      ...(limit > 0 && { limited: true }),
    };
  };
}
