import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFile } from './data.js';

/** Where a generated input lies: in the folder that PANMEM_BENCH_CACHE names, or else among the scratch files. */
export function cachePath(name: string): string {
  const folder = process.env.PANMEM_BENCH_CACHE;
  if (!folder) return scratchFile(name);
  mkdirSync(folder, { recursive: true });
  return join(resolve(folder), name);
}

/**
 * A generated file, which is made unless it is there. The name must tell it from every other. Nothing that panmem
 * writes belongs here, and no timing: those have to come from this run.
 */
export async function cached(name: string, make: (path: string) => unknown): Promise<string> {
  const path = cachePath(name);
  if (!existsSync(path)) {
    const unfinished = `${path}.${process.pid}.part`;
    await make(unfinished);
    renameSync(unfinished, path);
  }
  return path;
}
