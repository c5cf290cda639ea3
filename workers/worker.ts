// The Piscina entry point: attaches to the shared index and runs one task at a time.
import { parentPort } from 'node:worker_threads';
import { BatchSearcher } from '../src/engine/batch-searcher.js';
import { Gate, type DrainRequest, type SearchTask, type Task, type WorkResult } from '../src/engine/tasks.js';
import { toOutcome, type Outcome } from '../src/engine/outcome.js';
import { loadFinder } from '../src/finders/registry.js';
import { fromMessage } from '../src/memory/large-views.js';

let attached: { jobId: number; searcher: Promise<BatchSearcher> } | undefined;

async function search({ job, work, slot, output, gate }: SearchTask): Promise<WorkResult> {
  if (attached?.jobId !== job.id) attached = { jobId: job.id, searcher: BatchSearcher.create(job) };
  return (await attached.searcher).run(work, output, (length) => {
    Atomics.store(gate, 0, Gate.Shut);
    parentPort?.postMessage({ slot, length } satisfies DrainRequest);
    while (Atomics.load(gate, 0) === Gate.Shut) Atomics.wait(gate, 0, Gate.Shut);
  });
}

/** A task that overtook an earlier one could wait at its gate for that one's output, for ever. */
let previous: Promise<unknown> = Promise.resolve();

export default function runTask(message: unknown): Promise<Outcome<unknown>> {
  const task = fromMessage<Task>(message);
  const run = async (): Promise<unknown> =>
    task.kind === 'search' ? search(task) : (await loadFinder(task.finder)).buildStep?.(task.step);
  const outcome = previous.then(() => toOutcome(run));
  previous = outcome.catch(() => undefined);
  return outcome;
}
