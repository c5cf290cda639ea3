// The Piscina entry point: runs a step of an index's build, or makes this thread a member of a job's crew.
import type { Job } from '../src/engine/job.js';
import { BatchWorker } from '../src/engine/threads/batch-worker.js';
import { Member } from '../src/engine/threads/member.js';
import { failedOutcome } from '../src/engine/threads/outcome.js';
import type { BuildTask, JoinTask, Task } from '../src/engine/threads/tasks.js';
import { loadFinder } from '../src/finders/registry.js';
import { kindOf } from '../src/jobs/kinds.js';
import { fromMessage, toMessage } from '../src/memory/large-views.js';

/** Kept for a searcher's next stream. */
let attached: { jobId: number; worker: Promise<BatchWorker> } | undefined;

async function join({ job, port, orderCount, guard }: JoinTask): Promise<void> {
  if (attached?.jobId !== job.id)
    attached = { jobId: job.id, worker: BatchWorker.start(kindOf(job), fromMessage<Job>(job)) };
  new Member(await attached.worker, port, orderCount, guard).serve();
}

async function build({ finder, step }: BuildTask): Promise<unknown> {
  return (await loadFinder(finder)).buildStep?.(step);
}

export function runTask(task: Task): Promise<unknown> {
  const running = task.kind === 'join' ? join(task) : build(fromMessage<BuildTask>(task));
  return running.then((value) => toMessage({ value }), failedOutcome);
}
