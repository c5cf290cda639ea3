import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, readFileSync, rmSync, statSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { cached } from './support/cache.js';
import { available, scratchFile, sharedData } from './support/data.js';
import { measure, median, panmem } from './support/measure.js';
import { Random } from './support/random.js';
import { FileWriter } from './support/sequences.js';
import { megabytes, printTable, ratio, seconds } from './support/table.js';
import type { ThreadTimes } from './support/thread-times.js';
import { COVID, gzipped, MILLION_READS, readsOf } from './workloads.js';

/** How many times over the million reads are searched. */
const MILLIONS: number = Number(process.env.PANMEM_BENCH_MILLIONS ?? 10);
/** The comparisons of formats need no more than this to leave the start behind. */
const FEW_MILLIONS: number = Math.min(MILLIONS, 2);
const REAL_READS: string = sharedData('HG003-micb-kir3dl1.fq.gz');

interface Run extends ThreadTimes {
  readonly seconds: number;
  readonly outputBytes: number;
}

/** A million simulated reads, each with the quality string of a real Illumina read. */
function readsWithQualities(): Promise<string> {
  return cached('covid100-1M-qualities.fq', async (path) => {
    const lines = readFileSync(await readsOf(COVID, MILLION_READS), 'latin1').split('\n');
    const qualities = String(gunzipSync(readFileSync(REAL_READS)))
      .split('\n')
      .filter((line, i) => i % 4 === 3 && line.length >= lines[1].length);
    const [file, random] = [new FileWriter(path), new Random(1)];
    for (let at = 0; at + 3 < lines.length; at += 4) {
      file.add(`${lines[at]}\n${lines[at + 1]}\n+\n${random.pick(qualities).slice(0, lines[at + 1].length)}\n`);
    }
    file.close();
  });
}

function repeated(file: string, times: number): string {
  const [path, bytes] = [scratchFile('repeated'), readFileSync(file)];
  rmSync(path, { force: true });
  for (let copy = 0; copy < times; copy++) appendFileSync(path, bytes);
  return path;
}

/** Searches file to file on so many cores, with the default number of threads for them. */
function find(cores: number, outputName: string, ...args: string[]): Run {
  const output = scratchFile(outputName);
  const [node, ...command] = panmem('find', COVID, ...args, '-o', output);
  const preload = new URL('support/thread-times.js', import.meta.url).href;
  // Else the kernel would write the inputs back to disk on the run's cores.
  execFileSync('sync', ['-f', scratchFile('')]);
  const began = performance.now();
  const { status, stderr } = spawnSync('taskset', ['-c', `0-${cores - 1}`, node, '--import', preload, ...command]);
  const elapsed = (performance.now() - began) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${String(stderr)}`);
  const outputBytes = statSync(output).size;
  rmSync(output);
  return { ...(JSON.parse(String(stderr)) as ThreadTimes), seconds: elapsed, outputBytes };
}

function checkSameOutput(runs: readonly Run[]): void {
  if (runs.every(({ outputBytes }) => outputBytes > 0 && outputBytes === runs[0].outputBytes)) return;
  throw new Error(`the outputs differ: ${runs.map(({ outputBytes }) => outputBytes).join(', ')} bytes`);
}

function scalingRow(name: string, reads: string, outputName: string): string[] {
  const input = repeated(reads, MILLIONS);
  const [two, one] = [2, 1].map((cores) => find(cores, outputName, input));
  checkSameOutput([two, one]);
  const share = (time: number): string => `${((100 * time) / two.total).toFixed(2)}%`;
  return [
    name,
    ...[statSync(input).size, two.outputBytes].map((bytes) => megabytes(bytes / 1e6)),
    ...[one.seconds, two.seconds].map(seconds),
    ratio(one.seconds / two.seconds),
    share(Math.max(...two.others)),
    share(two.others.reduce((sum, time) => sum + time)),
  ];
}

/** Each file is named several times, since BAM files cannot be joined end to end. */
function compareWithBam(bgzf: string, bam: string): void {
  const rounds = [0, 1, 2].map(() =>
    [bgzf, bam].map((reads) => find(2, 'mems.gaf', ...Array<string>(FEW_MILLIONS).fill(reads))),
  );
  checkSameOutput(rounds.flat());
  const [fromFastq, fromBam] = [0, 1].map((i) => median(rounds.map((round) => round[i].seconds)));
  printTable(
    [`${FEW_MILLIONS} M reads, two cores`, 'BGZF FASTQ', 'unaligned BAM', 'ratio'],
    [['to plain GAF', seconds(fromFastq), seconds(fromBam), ratio(fromBam / fromFastq)]],
  );
}

/** With a shard that holds next to no reads, the workers only parse, and the stream sets the pace. */
function measureGzipCap(gzip: string): void {
  const input = repeated(gzip, FEW_MILLIONS);
  const whole = find(2, 'mems.gaf', input);
  const unsearched = find(2, 'mems.gaf', input, '--shard', '1/1000000');
  const pace = unsearched.seconds - find(2, 'mems.gaf', '/dev/null').seconds;
  printTable(
    [
      `one gzip stream of ${FEW_MILLIONS} M reads`,
      'CPU time of the search',
      'the stream alone',
      'reads a second',
      'cores that it feeds',
    ],
    [
      [
        'to plain GAF',
        seconds(whole.total),
        seconds(pace),
        `${(FEW_MILLIONS / pace).toFixed(1)} M`,
        (whole.total / pace).toFixed(1),
      ],
    ],
  );
}

/** How much of a large search lies outside the workers, and what each kind of file costs. */
export async function run(): Promise<void> {
  if (!available('the throughput', [COVID, REAL_READS, 'taskset', 'bgzip', 'samtools', '/proc/self/schedstat'])) return;
  const plain = await readsWithQualities();
  const bgzf = await cached('covid100-1M-qualities.fq.bgz', (path) => measure(['bgzip', '-@2', '-c', plain], path));
  const bam = await cached('covid100-1M-qualities.bam', (path) =>
    measure(['samtools', 'import', '-@2', '-O', 'bam', '-0', plain], path),
  );
  printTable(
    [
      `${MILLIONS} M reads`,
      'input',
      'output',
      'one core',
      'two cores',
      'speed-up',
      'busiest other thread',
      'all other threads',
    ],
    [scalingRow('plain to plain', plain, 'mems.gaf'), scalingRow('BGZF to BGZF', bgzf, 'mems.gaf.gz')],
  );
  compareWithBam(bgzf, bam);
  measureGzipCap(await gzipped(plain));
  rmSync(scratchFile('repeated'));
}
