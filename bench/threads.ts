import { readFileSync, rmSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { cached } from './support/cache.js';
import { available, scratchFile, sharedData } from './support/data.js';
import { alternate, measure, panmem, requireSameOutput, type CommandLine } from './support/measure.js';
import { sized } from './support/quick.js';
import { Random } from './support/random.js';
import { savedIndex } from './support/saved-index.js';
import { FileWriter } from './support/sequences.js';
import { printTable, ratioOf, seconds } from './support/table.js';
import type { ThreadTimes } from './support/thread-times.js';
import { COVID, gzipped, readsOf } from './workloads.js';

const READS: number = sized(1_000_000);
/** How many times over the reads are searched. Their file is named so often, since BAM files cannot be joined. */
const MILLIONS: number = Number(process.env.PANMEM_BENCH_MILLIONS ?? 2);
const REAL_READS: string = sharedData('HG003-micb-kir3dl1.fq.gz');
const STEM: string = `covid100-${READS}-qualities`;

/** Simulated reads, each with the quality string of a real Illumina read. */
function readsWithQualities(): Promise<string> {
  return cached(`${STEM}.fq`, async (path) => {
    const lines = readFileSync(await readsOf(COVID, { count: READS }), 'latin1').split('\n');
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

/** Searches on so many cores, with the default number of threads for them. */
function find(cores: number, reads: string, ...options: string[]): CommandLine {
  return [
    'taskset',
    '-c',
    `0-${cores - 1}`,
    ...panmem('find', COVID, ...Array<string>(MILLIONS).fill(reads), ...options),
  ];
}

/** Where the CPU time goes, in a search from a saved index to a file. On two cores, fewer than 16 threads never share gzip. */
function threadTimes(reads: string, threads: number): ThreadTimes {
  const [output, report] = [scratchFile('mems.gaf'), scratchFile('thread-times')];
  const files = Array<string>(2 * MILLIONS).fill(reads);
  const [node, ...args] = panmem('find', savedIndex(COVID).path, ...files, '-t', threads, '-o', output);
  const preload = new URL('support/thread-times.js', import.meta.url).href;
  measure(['sh', '-c', 'exec "$@" 2>"$0"', report, 'taskset', '-c', '0-1', node, '--import', preload, ...args]);
  rmSync(output);
  return JSON.parse(readFileSync(report, 'utf8')) as ThreadTimes;
}

function printShares(plain: string, gzip: string): void {
  const cases = [
    ['gzip, inflated by one thread', gzip, 4],
    ['gzip, inflated by the workers', gzip, 16],
    ['plain FASTQ', plain, 16],
    ['plain FASTQ', plain, 64],
  ] as const;
  const rows = cases.map(([name, reads, threads]) => {
    const { total, coordinator, io, compilers } = threadTimes(reads, threads);
    const share = `${((100 * (coordinator + io)) / total).toFixed(1)}%`;
    return [name, threads, seconds(total), share, seconds(compilers / threads)];
  });
  printTable(
    [
      `${2 * MILLIONS} M reads`,
      '`-t`',
      'CPU time',
      'share that one thread must do',
      'compiler threads, for each worker',
    ],
    rows,
  );
}

/** What a second core gains, what each kind of file costs, and what many threads cannot share. */
export async function run(): Promise<void> {
  if (!available('the threads', [COVID, REAL_READS, 'taskset', 'bgzip', 'samtools', '/proc/self/schedstat'])) return;
  const plain = await readsWithQualities();
  const bgzf = await cached(`${STEM}.fq.bgz`, (path) => measure(['bgzip', '-@2', '-c', plain], path));
  const bam = await cached(`${STEM}.bam`, (path) =>
    measure(['samtools', 'import', '-@2', '-O', 'bam', '-0', plain], path),
  );
  const [gzip, compressed] = [await gzipped(plain), scratchFile('mems.gaf.gz')];
  const [one, two, fromGzip, fromBam, bgzfToBgzf, stream] = alternate([
    find(1, plain),
    find(2, plain),
    find(2, gzip),
    find(2, bam),
    find(2, bgzf, '-o', compressed),
    // With a shard that holds next to no reads, the workers only parse, and the stream sets the pace.
    find(2, gzip, '--shard', '1/1000000'),
  ]);
  requireSameOutput([one, two, fromGzip, fromBam, measure(['bgzip', '-dc@2', compressed])]);
  rmSync(compressed);
  const cases = {
    'plain FASTQ to GAF': two,
    'gzip to GAF': fromGzip,
    'unaligned BAM to GAF': fromBam,
    'BGZF to BGZF': bgzfToBgzf,
    'gzip, read but not searched': stream,
  };
  printTable(
    [`${MILLIONS} M reads`, 'cores', 'time', 'speed, of the first row'],
    [
      ['plain FASTQ to GAF', 1, seconds(one.seconds), ''],
      ...Object.entries(cases).map(([name, timing]) => [name, 2, seconds(timing.seconds), ratioOf(one, timing)]),
    ],
  );
  printShares(plain, gzip);
}
