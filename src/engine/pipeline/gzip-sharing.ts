import type { GzipSharing } from '../../formats/reads/raw-chunk-reader.js';
import { TextSpaces } from '../../formats/reads/text-spaces.js';
import { defaultThreads } from '../threads/cpu-quota.js';

/** From so many threads on, one would be the limit of nearly any job, or else the cost of sharing is lost in the rest. */
const ALWAYS_THREADS: number = 16;
/** Sharing takes about twice zlib's CPU time. So it pays only if there are cores to spare for that. */
const LEAST_IDLE_CORES: number = 2;
/** One thread that inflates, and one that searches. */
const LEAST_BUSY_CORES: number = 2;
const TRIAL_MILLISECONDS: number = 100;
/** Enough for several trials. A stream that has got further is not begun again. */
const KEPT_BYTES: number = 64 << 20;

/** Milliseconds on the wall, and of the process's CPU time. */
type Clock = () => { readonly wall: number; readonly cpu: number };

function processClock(): ReturnType<Clock> {
  const { user, system } = process.cpuUsage();
  return { wall: performance.now(), cpu: (user + system) / 1000 };
}

/** Has the workers share the inflating of a run's gzip files at once if they are many, or else when cores stand idle. */
export class SharingWhenIdle implements GzipSharing {
  readonly spaces: TextSpaces = new TextSpaces();
  readonly depth: number;
  readonly keptBytes: number;
  private readonly cores: number;
  private hasBegun: boolean;
  private trialStart: ReturnType<Clock> | undefined;
  private trials: number = 0;

  constructor(
    threads: number,
    availableCores: () => number = defaultThreads,
    private readonly clock: Clock = processClock,
  ) {
    const leastCores = LEAST_BUSY_CORES + LEAST_IDLE_CORES;
    this.cores = threads < leastCores ? threads : Math.min(threads, availableCores());
    this.hasBegun = threads >= ALWAYS_THREADS;
    this.keptBytes = this.hasBegun || this.cores >= leastCores ? KEPT_BYTES : 0;
    // Drafting is less than half of any job's work.
    this.depth = Math.ceil(threads / 2);
  }

  isDue(): boolean {
    if (this.hasBegun || this.keptBytes === 0) return this.hasBegun;
    const now = this.clock();
    const { wall, cpu } = (this.trialStart ??= now);
    if (now.wall - wall < TRIAL_MILLISECONDS) return false;
    this.trialStart = now;
    // During the first trial the workers may still be starting.
    this.hasBegun = ++this.trials > 1 && (now.cpu - cpu) / (now.wall - wall) <= this.cores - LEAST_IDLE_CORES;
    return this.hasBegun;
  }
}
