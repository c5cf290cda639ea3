import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { describe, expect, it, vi } from 'vitest';
import { phaseLine } from '../../src/cli/progress-line.js';
import { CLI, fixture, itNeeding, panmem, run, scratch } from '../support/cli.js';
import { MADVISE, PADDING } from '../support/huge-pages.js';
import { lines, report } from '../support/library.js';

const file = scratch();
const GRAPH = fixture('graph.gfa');
const READS = readFileSync(fixture('reads.fq'), 'utf8');
const CLEAN = await report(readFileSync(GRAPH), READS);
const COMPACT = await report(readFileSync(GRAPH), READS, { compact: true });
const env = {
  ...process.env,
  SHELL: '/bin/bash',
  TERM: 'xterm',
  GLIBC_TUNABLES: '',
  NODE: process.execPath,
  CLI,
  GRAPH,
  READS: fixture('reads.fq'),
};
const until = (check) => vi.waitFor(check, { timeout: 30_000, interval: 10 });
const CLEAR = '\r\x1b[K';

describe.each([
  ['in one process', () => '"$NODE" "$CLI" find "$GRAPH"'],
  [
    'after the restart for huge pages',
    () =>
      `"$NODE" -r '${file('madvise.cjs', MADVISE)}' "$CLI" find '${file('large.gfa', readFileSync(GRAPH) + PADDING)}'`,
  ],
])('closing the terminal %s', (title, find) => {
  /** Hangs up on a run that has begun its output and waits for more reads, and then sends the rest. */
  async function hangUp(name, launch) {
    const folder = file(`${name} ${title}`);
    mkdirSync(folder);
    run('mkfifo', [`${folder}.fq`]);
    const command = launch(`${find()} "$READS" '${folder}.fq' --batch-bytes 1000 -t 1 -o '${folder}/out'`);
    const terminal = spawn('script', ['-qec', command, '/dev/null'], { env, cwd: file() });
    const pipe = await open(`${folder}.fq`, 'w');
    await pipe.write(READS.repeat(3));
    await until(() => expect(readdirSync(folder)).toHaveLength(1));
    terminal.kill('SIGKILL');
    await once(terminal, 'exit');
    return { folder, pipe };
  }

  itNeeding(['script'], 'lets a run under nohup finish', async () => {
    const { folder, pipe } = await hangUp('nohup', (command) => `nohup ${command} & wait`);
    await pipe.write(READS);
    await pipe.close();
    await until(() => expect(readdirSync(folder)).toEqual(['out']));
    expect(readFileSync(`${folder}/out`, 'utf8')).toBe(CLEAN.repeat(5));
  });

  for (const [name, launch] of [
    ['that is attached to it', (command) => `${command} & wait`],
    ['whose piped input would be cut short', (command) => `sleep 60 | ${command} > /dev/null 2>&1`],
  ]) {
    itNeeding(['script'], `ends a run ${name}, and leaves no file`, async () => {
      const { folder, pipe } = await hangUp(name, launch);
      await until(() => expect(readdirSync(folder)).toEqual([]));
      await pipe.close();
    });
  }
});

describe('the progress line', () => {
  // With this clock the line is due after every task.
  const clock = file('clock.cjs', 'let now = 0; performance.now = () => (now += 200);');
  const onTerminal = (rest) => {
    const command = `"$NODE" -r '${clock}' "$CLI" find "$GRAPH" "$READS" --batch-bytes 500 -t 1 ${rest}`;
    return run('script', ['-qec', command, '/dev/null'], { env }).stdout.replaceAll('\r\n', '\n');
  };

  for (const rest of ['', '-o /dev/tty', '| cat | cat']) {
    itNeeding(['script'], `is gone before results reach the terminal: find ${rest}`, () => {
      const screen = onTerminal(rest);
      expect(screen).toContain(`${CLEAR}reading `);
      const shown = screen.slice(screen.lastIndexOf(CLEAR) + CLEAR.length);
      expect(shown.replace(/panmem: 12 reads.*\n/, '')).toBe(CLEAN);
    });
  }

  itNeeding(['script', '/proc/self'], 'stays when a pipeline ends in a file, and is cleared at the end', () => {
    expect(onTerminal('| cat > /dev/null')).toMatch(/% {2}12 reads.* left\r.\[Kpanmem: 12 reads/);
  });

  it('never wraps, even with wide letters', () => {
    expect(phaseLine('reading 遺伝子.gfa', undefined, 0, 13)).toBe('reading 遺伝');
  });
});

describe('--log-json names the phases of', () => {
  const gaf = file('compact.gaf', COMPACT);
  it.each([
    ['find', [GRAPH, fixture('reads.fq')], /^reading .*index.*searching$/],
    ['index', [GRAPH], /^reading .*seeds.*writing/],
    ['inspect', [GRAPH], /^reading .*measuring/],
    ['build', [fixture('alignment.fa')], /^reading .*sorting.*choosing blocks.*writing/],
    ['expand', [GRAPH, gaf], /^reading .*expanding$/],
    ['plot', [gaf, '--graph', GRAPH], /reading .*compact.gaf.*draw/],
  ])('%s', (command, inputs, phases) => {
    const { stderr } = panmem([command, ...inputs, '-o', '/dev/null', '--log-json']);
    const records = lines(stderr).map((line) => JSON.parse(line));
    expect(records.flatMap(({ phase }) => phase ?? []).join('; ')).toMatch(phases);
  });
});
