import { createRequire } from 'node:module';
import { threadLimit } from '../api/options.js';

/** Node's threads for compiling, unless `--v8-pool-size` is given as it starts. */
const COMPILER_THREADS: number = 4;

/**
 * Each worker has to compile the hot code for itself. With many, they would queue for Node's few compiler threads, and
 * run slow code meanwhile. So the workers that start from now on compile on their own threads, all at once. The setting
 * is the whole process's, which is why the library leaves it to its caller.
 */
export function letManyWorkersCompile(options: { threads?: number }): void {
  if (threadLimit(options) <= COMPILER_THREADS) return;
  const { setFlagsFromString } = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  setFlagsFromString('--no-concurrent-recompilation');
}
