import { createContext, runInContext, type Context } from 'node:vm';
import { errorCode } from '../../io/system-error.js';
import { BatchWorker } from '../threads/batch-worker.js';
import type { Job, JobKind } from '../job.js';
import { OUTPUT_BYTES, outputOf } from './slots.js';
import type { Work, WorkResult } from '../threads/tasks.js';

/** How long the calling thread may be kept from its signals and timers, over all of a job's files. */
const BUDGET_MILLISECONDS: number = 300;

const SCRATCH_BYTES: number = 64 << 10;

class OutputFull extends Error {}

/** Costs more to make than most tiny jobs, so they share it. */
let context: Context | undefined;

/** A script's timeout can stop a finder anywhere, even where it reports nothing, at no cost to its loops. */
function withTimeout<T>(work: () => T, milliseconds: number): T {
  context ??= createContext();
  context.work = work;
  try {
    return runInContext('work()', context, { timeout: Math.ceil(milliseconds), displayErrors: false }) as T;
  } finally {
    context.work = undefined;
  }
}

/** Searches small inputs on the calling thread, which saves starting a pool, for as long as they prove light. */
export class TinyJobs {
  private worker: BatchWorker | undefined;
  private millisecondsLeft: number = BUDGET_MILLISECONDS;

  constructor(
    private readonly kind: JobKind,
    private readonly job: Job,
  ) {}

  /** The work's result and all its output, or nothing if it takes too long or would overflow a slot. */
  async attempt(work: Work): Promise<{ result: WorkResult; bytes: Uint8Array[] } | undefined> {
    if (this.millisecondsLeft <= 0) return undefined;
    const worker = (this.worker ??= await BatchWorker.start(this.kind, this.job));
    const began = performance.now();
    const scratch = Array.from({ length: this.job.outputCount ?? 1 }, () => new Uint8Array(SCRATCH_BYTES));
    const parts = scratch.map((): Uint8Array[] => []);
    let roomLeft = OUTPUT_BYTES;
    const drain = (length: number, output: number): void => {
      if ((roomLeft -= length) < 0) throw new OutputFull();
      parts[output].push(scratch[output].slice(0, length));
    };
    try {
      const result = withTimeout(() => worker.run(work, scratch, drain), this.millisecondsLeft);
      return {
        result,
        bytes: result.outputBytes.map((length, i) => outputOf([...parts[i], scratch[i].subarray(0, length)])),
      };
    } catch (error) {
      if (!(error instanceof OutputFull) && errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // The worker was stopped halfway, and must not be used again.
      this.millisecondsLeft = 0;
      return undefined;
    } finally {
      this.millisecondsLeft -= performance.now() - began;
    }
  }
}
