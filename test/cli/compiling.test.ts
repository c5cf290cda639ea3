import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { CLI, fixture, run, scratch } from '../support/cli.js';

const file = scratch();
const READS = file('reads.fq', readFileSync(fixture('reads.fq'), 'utf8').repeat(300));

/** The share of the functions that V8 compiled on the thread that runs them. */
function compiledInPlace(threads) {
  const args = ['--trace-opt', CLI, 'find', fixture('graph.gfa'), READS, '-t', threads, '-o', file('mems.gaf')];
  const { stdout } = run(process.execPath, args);
  const count = (mode) => stdout.match(RegExp(`compiling method.*${mode}`, 'g'))?.length ?? 0;
  return count('kSynchronous') / (count('kSynchronous') + count('kConcurrent'));
}

it('many workers compile for themselves, and a few leave it to the compiler threads', () => {
  expect(compiledInPlace('5')).toBeGreaterThan(0.5);
  expect(compiledInPlace('4')).toBeLessThan(0.5);
});
