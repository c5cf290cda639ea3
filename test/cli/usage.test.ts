import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { progressLine } from '../../src/cli/progress-line.js';
import { CLI, fixture, itNeeding, panmem, run, scratch } from '../support/cli.js';
import { lines } from '../support/library.js';

const file = scratch();
const FIND = ['find', fixture('graph.gfa'), fixture('reads.fq')];

describe('bad usage gets exit 2 and one line', () => {
  it.each([
    ['-k 0', 'whole number'],
    ['-k 1e3', 'whole number'],
    ['-t 2.5', 'whole number'],
    ['--span -1', 'whole number'],
    ['--max-mems 0', 'whole number'],
    ['--mode best', 'all, maximal, super, node'],
    ['--shard 0/2', 'I from 1 to N'],
    ['--shard 3/2', 'I from 1 to N'],
    ['--treads 2', 'unknown option'],
    ['--max-occ 0', 'whole number'],
    ['--min-support 0.5', 'from 0 to'],
    ['--onto nobody', '--onto could be'],
    ['--compact --mode super', '--mode super'],
    ['--compact --haplotypes-only', '--haplotypes-only'],
    ['--finder bwt', 'use --finder walk or --finder efg'],
    ['--finder efg --mode node', 'use --finder walk or --finder bwt'],
    ['- -', 'only once'],
  ])('%s', (options, cause) => {
    const { status, stdout, stderr } = panmem([...FIND, ...options.split(' ')]);
    expect([status, stdout, lines(stderr)]).toEqual([2, '', [expect.stringContaining(cause)]]);
  });

  it('no arguments', () => {
    expect([panmem([]).status, panmem(['find']).status, panmem(['index', fixture('graph.gfa')]).status]).toEqual([
      2, 2, 2,
    ]);
  });
});

describe('standard error', () => {
  it('has a one-line summary, or nothing with --quiet', () => {
    const { stdout, stderr } = panmem(FIND);
    expect(stderr).toMatch(new RegExp(`^panmem: 12 reads, 1,200 bases, ${lines(stdout).length} MEMs in [\\d.]+ s\n$`));
    expect(panmem([...FIND, '--quiet'])).toEqual({ status: 0, stdout, stderr: '' });
  });

  it('says how many reads reached --max-mems, even with --quiet', () => {
    for (const quiet of [[], ['--quiet']]) {
      expect(panmem([...FIND, '-k', '4', '--max-mems', '2', ...quiet]).stderr).toContain(
        '12 reads stopped at --max-mems 2',
      );
    }
  });

  it('has only JSON records with --log-json', () => {
    const records = (args) =>
      lines(panmem([...args, '--log-json']).stderr)
        .map((line) => JSON.parse(line))
        .filter(({ msg }) => msg !== 'phase');
    expect(records([...FIND, file('protein', '>p\nMEEPQ\n')])).toMatchObject([
      { level: 40 },
      { level: 30, reads: 13, bases: 1205 },
    ]);
    expect(records([...FIND, file('a "b"\n', '@r\n')])).toMatchObject([
      { level: 50, type: 'InputError', file: file('a "b"\n'), line: 1 },
    ]);
    expect(records([...FIND, '-k', 'x'])).toMatchObject([{ level: 50, type: 'UsageError' }]);
  });

  itNeeding(['script'], 'shows progress on a terminal, and clears it', () => {
    const reads = file('many.fq', readFileSync(fixture('reads.fq'), 'utf8').repeat(400));
    const command =
      '{ cat "$READS"; sleep 1; cat "$READS"; } | "$NODE" "$CLI" find "$GRAPH" - --batch-bytes 9999 -o /dev/null';
    const env = {
      ...process.env,
      TERM: 'xterm',
      NODE: process.execPath,
      CLI,
      GRAPH: fixture('graph.gfa'),
      READS: reads,
    };
    expect(run('script', ['-qec', command, '/dev/null'], { env }).stdout).toMatch(
      /reads\/s[ \d:]*\r.\[Kpanmem: 9,600 reads/,
    );
  });

  it('has a bar and the time left when the size is known', () => {
    expect(progressLine({ reads: 1_500_000, fraction: 0.25 }, 1500, 80)).toBe(
      '[#####---------------] 25%  1,500,000 reads  1,000 reads/s  1:15:00 left',
    );
  });
});

it.each(['find', 'index', 'inspect', 'build', 'expand'])('%s --help shows examples', (command) => {
  expect(panmem([command, '--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Examples:\n  panmem ${command} `),
  });
});

it('find --help shows the defaults', () => {
  const help = panmem(['find', '--help']).stdout.replace(/\s+/g, ' ');
  for (const value of ['20', '"both"', '"all"', '"gaf"', '"walk"']) expect(help).toContain(`default: ${value}`);
});

it('expand restores the bytes of find', () => {
  const compact = panmem([...FIND, '--compact']).stdout;
  const all = panmem(FIND).stdout;
  expect(lines(compact).length).toBeLessThan(lines(all).length);
  expect(panmem(['expand', fixture('graph.gfa'), '-'], { input: compact })).toMatchObject({
    stdout: all,
    stderr: expect.stringMatching(`^panmem: ${lines(all).length} MEMs in `),
  });
});

it('the built command runs by itself, as a link to it from `npm install -g .` needs', () => {
  expect(run(CLI, ['--version'])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+\n$/) });
});
