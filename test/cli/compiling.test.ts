import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { MOST_CELLS } from '../../src/map/align/linear-aligner.js';
import { loadKernel } from '../../src/memory/kernel.js';
import { CLI, fixture, ROOT, run, scratch } from '../support/cli.js';
import { bgzf } from '../support/file-forms.js';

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

it("the workers' code has numbers in place of enums", () => {
  const code = readFileSync(join(ROOT, 'dist/worker/main.cjs'), 'utf8');
  expect(code).toContain('function operationOf(');
  expect(code).not.toContain('Operation.Match');
});

it('workers that inflate BGZF detach no buffer, which would slow all their typed arrays', (context) => {
  const detaches = (...args) =>
    run(process.execPath, ['--trace-protector-invalidation', ...args]).stdout.includes('ArrayBufferDetaching');
  const find = (reads) => [CLI, 'find', fixture('graph.gfa'), reads, '-t', '2', '-o', file('mems.gaf')];
  const isTraced = detaches('-e', 'const b = new ArrayBuffer(8); structuredClone(b, { transfer: [b] })');
  // Another release of Node may not tell, or may detach one itself.
  if (!isTraced || detaches(...find(READS))) context.skip();
  const text = readFileSync(READS, 'utf8').repeat(4);
  expect(detaches(...find(file('reads.fq.gz', bgzf(text, 60_000))))).toBe(false);
});

it("the aligner's kernel need not grow for the largest matrix", () => {
  expect(loadKernel('rows').reserve(0).length).toBeGreaterThan(MOST_CELLS);
});
