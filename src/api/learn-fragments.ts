import { runJob } from '../engine/pipeline/coordinator.js';
import { ReadFiles } from '../engine/pipeline/read-files.js';
import type { Threads } from '../engine/threads/threads.js';
import type { InputOptions } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import { FRAGMENTS, fragmentsJob, LENGTH_BYTES } from '../jobs/map/fragments-job.js';
import type { MapIndex } from '../map/context.js';
import type { MapSettings } from '../map/mapper.js';
import { learnFragments, LEARNT_PAIRS, type Fragments } from '../map/pair/fragments.js';

/** Small enough for a few dozen threads to have a share. */
const BATCH_BYTES: number = 32 << 10;

/** What the first pairs of `files` show, whatever the shard. The files can still be read from their start. */
export async function learnFragmentsOf(
  index: MapIndex,
  settings: MapSettings,
  files: ReadFiles,
  threads: Threads,
  options: InputOptions,
): Promise<Fragments | undefined> {
  beginPhase(options, "learning the fragments' lengths");
  const pairs = await files.firstPairs(LEARNT_PAIRS);
  // The run itself warns of whatever is odd in these reads.
  const warn = (): void => undefined;
  const run = {
    kind: FRAGMENTS,
    job: fragmentsJob(index, settings),
    files: new ReadFiles([pairs], warn, { pairing: 'paired' }),
    threads,
    options: { warn, signal: options.signal, batchBytes: threads.isWarm ? BATCH_BYTES : undefined },
  };
  const chunks: Buffer[] = [];
  for await (const { bytes } of runJob(run)) chunks.push(Buffer.from(bytes));
  const lengths = Buffer.concat(chunks);
  return learnFragments(
    Array.from({ length: lengths.length / LENGTH_BYTES }, (_, i) => lengths.readUInt32LE(LENGTH_BYTES * i)),
  );
}
