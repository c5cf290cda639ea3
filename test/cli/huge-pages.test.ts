import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, run, scratch } from '../support/cli.js';
import { MADVISE, PADDING } from '../support/huge-pages.js';
import { report } from '../support/library.js';
import { bubbles, toGfa } from '../support/random-graph.js';

const file = scratch();
const READS = fixture('reads.fq');
const LARGE = file('large.gfa', readFileSync(fixture('graph.gfa'), 'utf8') + PADDING);
const CLEAN = await report(readFileSync(fixture('graph.gfa')), readFileSync(READS));
const PRELOAD = file('madvise.cjs', MADVISE);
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

  it('nor does a path that only this process can open', () => {
    const script = '"$@" --output=>(cat); wait $!';
    const result = run('bash', ['-c', script, 'bash', process.execPath, ...FIND, LARGE, READS], withTunables(''));
    expect(result).toEqual({ status: 0, stdout: CLEAN, stderr: 'unset\n' });
  });

  const killParent = "process.kill(process.env.PANMEM_PARENT, 'SIGKILL');";
  it.each([
    ['as the second starts', `${killParent} while (process.ppid == process.env.PANMEM_PARENT);`],
    [
      'while the second is in a loop',
      `require('node:fs').open = () => { ${killParent} for (const end = Date.now() + 60_000; Date.now() < end; ); };
       require('node:module').syncBuiltinESMExports();`,
    ],
  ])('SIGKILL to the first process %s ends both', { timeout: 30_000 }, async (_, action) => {
    const preload = file('kill.cjs', `if (process.env.PANMEM_PARENT) { ${action} }`);
    const args = ['--require', preload, ...FIND, LARGE, READS, '-o', file('orphan')];
    const child = spawn(process.execPath, args, withTunables(''));
    child.stderr.resume();
    expect([await once(child, 'close'), existsSync(file('orphan'))]).toEqual([[null, 'SIGKILL'], false]);
  });

  it('a hang-up as the second starts does not cost the run', () => {
    const preload = file('hup.cjs', "if (process.env.PANMEM_PARENT) process.kill(process.pid, 'SIGHUP');");
    const result = run(process.execPath, ['--require', preload, ...FIND, LARGE, READS], withTunables(''));
    expect(result).toMatchObject({ status: 0, stdout: CLEAN });
  });

  const twins = file('twins.gfa', toGfa(bubbles(60, ['A', 'A'])) + PADDING);
  it.each(['SIGTERM', 'SIGKILL'])('%s ends both processes in an endless search', async (signal) => {
    const child = spawn(process.execPath, [...FIND, twins, file('a.fa', `>q\n${'A'.repeat(60)}\n`)], withTunables(''));
    await once(child.stdout, 'data');
    child.stdout.resume();
    child.stderr.resume();
    child.kill(signal);
    // The pipes close only when the second process has ended too.
    expect(await once(child, 'close')).toEqual([null, signal]);
  });
});
