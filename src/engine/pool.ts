import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { ResourceError } from '../errors.js';
import { errorMessage } from '../io/system-error.js';
import { toMessage } from '../memory/large-views.js';
import type { DrainRequest, Task } from './tasks.js';
import { fromOutcome, type Outcome } from './outcome.js';

function threadFailure(error: unknown): ResourceError {
  return new ResourceError(`a worker thread died (${errorMessage(error)}); if memory is short, use fewer threads`, {
    cause: error,
  });
}

/** Piscina, set up for ordered output. Tasks start in the order they are given; none is lost or retried. */
export class WorkerPool {
  /** Set by whoever is using the pool. */
  onDrainRequest: (request: DrainRequest) => void = () => undefined;
  private readonly piscina: Piscina;
  private readonly waiting: Set<(error: unknown) => void> = new Set();
  private failure: ResourceError | undefined;

  constructor(readonly size: number) {
    // Loaded here so that a tiny job never pays for it.
    const require = createRequire(import.meta.url);
    const { Piscina } = require('piscina') as typeof import('piscina');
    this.piscina = new Piscina({
      filename: pathToFileURL(require.resolve('#worker')).href,
      minThreads: size,
      maxThreads: size,
      stricterFIFO: true,
      // A worker's next task is already in its port, so it never waits for the coordinator.
      concurrentTasksPerWorker: 2,
      recordTiming: false,
      // By default each thread reserves 512 MB of address space for its code, which a cluster's `ulimit -v` counts.
      resourceLimits: { codeRangeSizeMb: 32 },
      // A worker that sleeps on an atomic never runs its event loop, so its late errors would go unseen.
      atomics: 'disabled',
      // Workers inherit the process's options, and this one forbids them to load a file.
      execArgv: process.execArgv.some((option) => option.startsWith('--input-type')) ? [] : undefined,
    });
    this.piscina.on('message', (request: DrainRequest) => this.onDrainRequest(request));
    this.piscina.on('error', (error: unknown) => this.fail(error));
  }

  get isHealthy(): boolean {
    return this.failure === undefined;
  }

  /** Once a thread has died every task fails, so that none can wait for it. */
  async run<T>(task: Task): Promise<T> {
    if (this.failure) throw this.failure;
    const outcome = await new Promise<Outcome<T>>((resolve, reject) => {
      this.waiting.add(reject);
      this.piscina.run(toMessage(task)).then(
        (value: Outcome<T>) => {
          this.waiting.delete(reject);
          resolve(value);
        },
        (error: unknown) => this.fail(error),
      );
    });
    return fromOutcome(outcome);
  }

  /** Stops the threads, whatever they are doing. */
  async destroy(): Promise<void> {
    this.fail(new Error('the pool was closed'));
    await this.piscina.destroy();
  }

  private fail(error: unknown): void {
    this.failure ??= threadFailure(error);
    for (const reject of this.waiting) reject(this.failure);
    this.waiting.clear();
  }
}
