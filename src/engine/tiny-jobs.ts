import { runInNewContext } from 'node:vm';
import { errorCode } from '../io/system-error.js';
import { BatchSearcher } from './batch-searcher.js';
import type { Job } from './job.js';
import type { Work, WorkResult } from './tasks.js';

/** How long the calling thread may be kept from its signals and timers, over all of a job's files. */
const BUDGET_MILLISECONDS: number = 300;

class OutputFull extends Error {}

/** Searches small inputs on the calling thread, which saves starting a pool, for as long as they prove light. */
export class TinyJobs {
  private searcher: BatchSearcher | undefined;
  private millisecondsLeft: number = BUDGET_MILLISECONDS;

  constructor(private readonly job: Job) {}

  /** The work's result, or nothing if it takes too long or overflows `output`. */
  async attempt(work: Work, output: Uint8Array): Promise<WorkResult | undefined> {
    if (this.millisecondsLeft <= 0) return undefined;
    const searcher = (this.searcher ??= await BatchSearcher.create(this.job));
    const began = performance.now();
    const search = (): WorkResult =>
      searcher.run(work, output, () => {
        throw new OutputFull();
      });
    try {
      // A script's timeout can stop a finder anywhere, even where it reports nothing, at no cost to its loops.
      return runInNewContext(
        'search()',
        { search },
        { timeout: Math.ceil(this.millisecondsLeft), displayErrors: false },
      );
    } catch (error) {
      if (!(error instanceof OutputFull) && errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
      // The searcher was stopped halfway, and must not be used again.
      this.millisecondsLeft = 0;
      return undefined;
    } finally {
      this.millisecondsLeft -= performance.now() - began;
    }
  }
}
