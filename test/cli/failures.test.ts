import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, lstatSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { dirname } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { CLI, fixture, itNeeding, panmem, run, scratch } from '../support/cli.js';
import { report } from '../support/library.js';
import { bubbles, toGfa } from '../support/random-graph.js';

const file = scratch();
const FIND = ['find', fixture('graph.gfa'), fixture('reads.fq'), '-q'];
const CLEAN = await report(readFileSync(fixture('graph.gfa')), readFileSync(fixture('reads.fq')));
const MANY = [
  'find',
  fixture('graph.gfa'),
  file('many.fq', readFileSync(fixture('reads.fq'), 'utf8').repeat(1000)),
  '-q',
];
const ENDLESS = ['find', file('twins.gfa', toGfa(bubbles(60, ['A', 'A']))), file('a.fa', `>q\n${'A'.repeat(60)}\n`)];

const bash = (script, args) => ['-c', `set -o pipefail; ${script}`, 'bash', process.execPath, CLI, ...args];
const shell = (script, args) => run('bash', bash(script, args), { cwd: file() });

let folders = 0;
/** An output file from an earlier run, alone in its folder. */
function earlierOutput() {
  mkdirSync(file(`run${++folders}`));
  return file(`run${folders}/out`, 'earlier');
}

function expectUntouched(path) {
  expect([readdirSync(dirname(path)), readFileSync(path, 'utf8')]).toEqual([['out'], 'earlier']);
}

/** Node's arguments for a run in which a worker does something else once `path` has a partial file beside it. */
function withWorkerThat(action, path) {
  const preload = file(
    'worker.cjs',
    `
    const { isMainThread } = require('node:worker_threads');
    const post = MessagePort.prototype.postMessage;
    const fs = require('node:fs');
    if (!isMainThread) MessagePort.prototype.postMessage = function (...args) {
      if (fs.readdirSync(${JSON.stringify(dirname(path))}).length > 1) { ${action}; }
      post.apply(this, args);
    };`,
  );
  return ['--require', preload, CLI, ...MANY, '--batch-bytes', '20000', '-o', path];
}

describe('-o', () => {
  it('replaces a file, through a link, and keeps its permissions', () => {
    const path = earlierOutput();
    chmodSync(path, 0o640);
    symlinkSync(path, file('link'));
    expect(panmem([...FIND, '-o', file('link')])).toEqual({ status: 0, stdout: '', stderr: '' });
    expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777, readdirSync(dirname(path))]).toEqual([
      CLEAN,
      0o640,
      ['out'],
    ]);
    expect(lstatSync(file('link')).isSymbolicLink()).toBe(true);
  });

  it('makes an empty file when there are no MEMs', () => {
    panmem([...FIND, '-k', '500', '-o', file('none')]);
    expect(readFileSync(file('none'), 'utf8')).toBe('');
  });

  it('writes a pipe or a device directly', () => {
    expect(shell('mkfifo fifo; cat fifo & "$@" -o fifo; wait; test -p fifo', FIND)).toMatchObject({
      status: 0,
      stdout: CLEAN,
    });
    expect(shell('"$@" -o >(cat); wait $!', FIND).stdout).toBe(CLEAN);
    expect(panmem([...FIND, '-o', '/dev/stdout']).stdout).toBe(CLEAN);
  });

  it('refuses to overwrite an input, under any name', () => {
    const reads = file('input.fq', readFileSync(fixture('reads.fq')));
    linkSync(reads, file('alias'));
    const refusal = { status: 2, stderr: expect.stringContaining('is also an input') };
    expect(panmem(['find', fixture('graph.gfa'), reads, '-o', file('alias')])).toMatchObject(refusal);
    expect(shell('"$@" - -o alias < input.fq', ['find', fixture('graph.gfa')])).toMatchObject(refusal);
    for (const command of ['index', 'build']) expect(panmem([command, reads, '-o', reads])).toMatchObject(refusal);
    expect(readFileSync(reads)).toEqual(readFileSync(fixture('reads.fq')));
  });

  it('refuses a place that cannot be written before reading anything', () => {
    const result = panmem(['find', file('absent'), file('absent'), '-o', file('no/folder')]);
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('no/folder: cannot write') });
  });
});

describe('an earlier file stays whole, and no partial one is left, after', () => {
  it('bad input late in a run', () => {
    const path = earlierOutput();
    expect(panmem([...MANY, file('cut.fq', '@r\nAC'), '-o', path]).status).toBe(1);
    expectUntouched(path);
  });

  it('a write that fails', () => {
    const path = earlierOutput();
    expect(shell('ulimit -f 100; "$@"', [...MANY, '-o', path])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^panmem: error: .*cannot write.*\n$/),
    });
    expectUntouched(path);
  });

  it.each(['SIGINT', 'SIGTERM'])('%s, with a worker that would never end', async (signal) => {
    const path = earlierOutput();
    const stall = "fs.writeSync(1, 'stalled'); for (;;);";
    const child = spawn(process.execPath, withWorkerThat(stall, path), { timeout: 30_000, killSignal: 'SIGKILL' });
    await once(child.stdout, 'data');
    child.kill(signal);
    expect(await once(child, 'exit')).toEqual([null, signal]);
    expectUntouched(path);
  });

  it.each([
    ['exits', 'process.exit(3)'],
    ['throws', 'setImmediate(() => { throw new Error("lost"); }); return'],
  ])('a worker that %s in the middle of a run', (_, death) => {
    const path = earlierOutput();
    const result = run(process.execPath, withWorkerThat(death, path));
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^panmem: error: a worker thread died.*\n$/),
    });
    expectUntouched(path);
  });

  it('workers that cannot start', () => {
    const path = earlierOutput();
    const preload = file(
      'refuse.cjs',
      `if (!require('node:worker_threads').isMainThread) throw new Error('no start');`,
    );
    expect(run(process.execPath, ['--require', preload, CLI, ...MANY, '-o', path])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('worker thread died'),
    });
    expectUntouched(path);
  });

  it('a failed allocation', () => {
    const path = earlierOutput();
    const preload = file(
      'scarce.cjs',
      `
      globalThis.SharedArrayBuffer = new Proxy(SharedArrayBuffer, {
        construct: (type, [bytes]) => new type(bytes > 1e6 ? 2 ** 52 : bytes),
      });`,
    );
    const result = run(process.execPath, ['--require', preload, CLI, ...MANY, '-o', path]);
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^panmem: error: cannot allocate \d+ MB.*\n$/),
    });
    expectUntouched(path);
  });
});

describe('a named pipe', () => {
  itNeeding(['/dev/full'], 'with no writer does not hold up an error', () => {
    expect(shell('mkfifo unwritten; timeout 20 "$@" unwritten -o /dev/full', FIND).status).toBe(1);
  });

  it('that is the output ends for its reader after an error', () => {
    const script = 'mkfifo result; timeout 20 cat result & "$@" absent -o result; wait $!';
    expect(shell(script, FIND)).toMatchObject({ status: 0, stderr: expect.stringContaining('absent') });
  });
});

describe('standard output', () => {
  const HEAVY = 'panmem: warning: .*the output may be very large.*\n';

  itNeeding(['/dev/full'], 'on a full disk is an error', () => {
    const full = { status: 1, stderr: expect.stringMatching(`^(${HEAVY})?panmem: error: .*no space left.*\n$`) };
    expect(shell('"$@" > /dev/full', ENDLESS)).toMatchObject(full);
    expect(panmem([...FIND, '-o', '/dev/full'])).toMatchObject(full);
    expect(shell('"$@" > /dev/full', ['--help'])).toMatchObject(full);
  });

  it('into head ends with no error, though the output is endless', () => {
    expect(shell('"$@" | head -n 1 | cut -f 1', ENDLESS)).toEqual({
      status: 0,
      stdout: 'q\n',
      stderr: expect.stringMatching(`^(${HEAVY})?$`),
    });
  });

  it('is not held up by an input pipe that stays open after an error', async () => {
    const child = spawn(process.execPath, [CLI, 'find', fixture('graph.gfa'), '-', '--batch-bytes', '1000']);
    child.stdin.write(`@bad\nAC\n+\nIII\n${readFileSync(fixture('reads.fq'), 'utf8').repeat(3)}`);
    expect(await once(child, 'exit')).toEqual([1, null]);
  });
});

// These mostly wait, so they wait together.
describe.concurrent('a slow partner:', () => {
  const outputOf = async (script, args) =>
    (await promisify(execFile)('bash', bash(script, args), { cwd: file(), maxBuffer: 2 ** 29 })).stdout;

  it('a named pipe is read whole when its writer comes late', async () => {
    const script = `mkfifo late; { sleep 1; cat '${fixture('reads.fq')}' > late; } & "$@" late`;
    expect(await outputOf(script, FIND)).toBe(CLEAN + CLEAN);
  });

  it('standard output is whole through a slow pipe, even in non-blocking mode', async () => {
    const preload = file('touch.cjs', 'process.stdout;');
    const output = await outputOf(`"$1" --require ${preload} "\${@:2}" | { sleep 1; cat; }`, MANY);
    expect(output === CLEAN.repeat(1000)).toBe(true);
  });
});
