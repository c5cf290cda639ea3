import { basename } from 'node:path';
import { scratchFile } from './data.js';
import { measureOnce, panmem, type Measurement } from './measure.js';

/** Runs `panmem index -t 2` on a file, once in a run, and says what that cost. */
export function savedIndex(graph: string): { path: string; build: Measurement } {
  const path = scratchFile(`${basename(graph)}.pmi`);
  return { path, build: measureOnce(panmem('index', graph, '-o', path, '-t', 2)) };
}
