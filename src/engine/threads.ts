import type { RunSteps } from '../finders/finder.js';
import { loadFinder } from '../finders/registry.js';
import type { FinderName } from '../types.js';
import { WorkerPool } from './pool.js';

/**
 * Lends out pools of up to `limit` threads, and keeps one between uses. Each borrower has a pool to itself, so one
 * whose output is not being read cannot stall another.
 */
export class Threads {
  private idle: WorkerPool | undefined;
  private readonly lent: Set<WorkerPool> = new Set();

  constructor(readonly limit: number) {}

  /** Starts threads ahead of their use, so that they boot while the graph is read. */
  warm(wanted: number): void {
    this.giveBack(this.borrow(wanted));
  }

  get isWarm(): boolean {
    return this.idle !== undefined;
  }

  borrow(wanted: number): WorkerPool {
    const size = Math.max(1, Math.min(this.limit, wanted));
    let pool = this.idle;
    this.idle = undefined;
    if (!pool?.isHealthy || pool.size < size) {
      void pool?.destroy();
      pool = new WorkerPool(size);
    }
    this.lent.add(pool);
    return pool;
  }

  /** For a pool whose tasks have all ended. */
  giveBack(pool: WorkerPool): void {
    if (!this.lent.delete(pool)) return;
    void this.idle?.destroy();
    this.idle = pool;
  }

  /** For a pool that may still be working. */
  async discard(pool: WorkerPool): Promise<void> {
    if (this.lent.delete(pool)) await pool.destroy();
  }

  /** Runs a finder's build steps: a lone one on this thread, more on a pool. */
  stepRunner(finder: FinderName, signal: AbortSignal | undefined): RunSteps {
    return async (steps) => {
      signal?.throwIfAborted();
      if (steps.length === 1) return (await loadFinder(finder)).buildStep?.(steps[0]);
      const pool = this.borrow(steps.length);
      const abort = (): void => void this.discard(pool);
      signal?.addEventListener('abort', abort);
      try {
        await Promise.all(steps.map((step) => pool.run({ kind: 'build', finder, step })));
        this.giveBack(pool);
      } catch (error) {
        await this.discard(pool);
        signal?.throwIfAborted();
        throw error;
      } finally {
        signal?.removeEventListener('abort', abort);
      }
    };
  }

  async close(): Promise<void> {
    const pools = [...this.lent, this.idle];
    this.lent.clear();
    this.idle = undefined;
    await Promise.all(pools.map((pool) => pool?.destroy()));
  }
}
