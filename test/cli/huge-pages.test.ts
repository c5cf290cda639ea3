import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, panmem, run, scratch } from '../support/cli.js';
import { bubbles, toGfa } from '../support/random-graph.js';

const file = scratch();
const READS = fixture('reads.fq');
const PADDING = `#${' '.repeat(998)}\n`.repeat(50_000);
const LARGE = file('large.gfa', readFileSync(fixture('graph.gfa'), 'utf8') + PADDING);
const CLEAN = panmem(['find', fixture('graph.gfa'), READS]).stdout;
// Stands in for a system that gives huge pages on request, and has each process print its setting.
const PRELOAD = file(
  'madvise.cjs',
  `
  const fs = require('node:fs');
  const read = fs.readFileSync;
  fs.readFileSync = (path, ...rest) =>
    String(path).includes('transparent_hugepage') ? 'always [madvise] never' : read(path, ...rest);
  require('node:module').syncBuiltinESMExports();
  if (require('node:worker_threads').isMainThread) console.error(process.env.GLIBC_TUNABLES || 'unset');`,
);
const FIND = ['--require', PRELOAD, CLI, 'find', '-q'];
const withTunables = (GLIBC_TUNABLES) => ({ env: { ...process.env, GLIBC_TUNABLES } });
const find = (args, tunables = '', input = '') =>
  run(process.execPath, [...FIND, ...args], { ...withTunables(tunables), input });

describe('where huge pages must be asked for', () => {
  it('a large graph starts the command again, with its input, output and status', () => {
    const stderr = 'unset\nglibc.malloc.hugetlb=1\n';
    expect(find([LARGE, '-'], '', readFileSync(READS, 'utf8'))).toEqual({ status: 0, stdout: CLEAN, stderr });
    expect(find([LARGE, '-'], '', '@cut\nAC')).toMatchObject({ status: 1, stderr: expect.stringContaining(stderr) });
  });

  it('a small graph, or the user’s own setting, does not', () => {
    expect(find([fixture('graph.gfa'), READS])).toEqual({ status: 0, stdout: CLEAN, stderr: 'unset\n' });
    const off = 'glibc.malloc.hugetlb=0';
    expect(find([LARGE, READS], off)).toEqual({ status: 0, stdout: CLEAN, stderr: `${off}\n` });
  });

  it.each(['SIGTERM', 'SIGKILL'])('%s ends both processes in an endless search', async (signal) => {
    const graph = file('twins.gfa', toGfa(bubbles(60, ['A', 'A'])) + PADDING);
    const child = spawn(process.execPath, [...FIND, graph, file('a.fa', `>q\n${'A'.repeat(60)}\n`)], withTunables(''));
    await once(child.stdout, 'data');
    child.stdout.resume();
    child.stderr.resume();
    child.kill(signal);
    // The pipes close only when the second process has ended too.
    expect(await once(child, 'close')).toEqual([null, signal]);
  });
});
