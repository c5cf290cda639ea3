/** `filter` beside `find`, kraken2 and bowtie2, on reads that are all human or all bacterial. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pairsOfChromosome20 } from '../map/pair-inputs.js';
import { cached } from '../support/cache.js';
import { available, CHROMOSOME_20, scratchFile } from '../support/data.js';
import { humanFasta } from '../support/human-inputs.js';
import type { PairFiles } from '../support/illumina.js';
import { alternate, countLines, measure, panmem, pipeline, type CommandLine, type Timing } from '../support/measure.js';
import { cachedIndex } from '../support/peers.js';
import { sized } from '../support/quick.js';
import { cost, megabytes, printTable, ratio, ratioOf, seconds, type Row } from '../support/table.js';
import { BACTERIA, bacterialPairs, percent } from './inputs.js';

const PAIRS: number = sized(1_000_000);
/** bowtie2 takes one read in so many, and its time is multiplied by that. */
const BOWTIE_SHARE: number = 10;

/** A database of one taxon, with kraken2's default sizes and its masking of low complexity. */
function krakenDatabase(fasta: string): Promise<string> {
  return cached('chr20.kraken2', (folder) => {
    const taxonomy = join(folder, 'taxonomy');
    const dump = (rows: string[][]): string => rows.map((row) => `${row.join('\t|\t')}\t|\n`).join('');
    mkdirSync(taxonomy, { recursive: true });
    writeFileSync(
      join(taxonomy, 'nodes.dmp'),
      dump([
        ['1', '1', 'no rank'],
        ['9606', '1', 'species'],
      ]),
    );
    writeFileSync(
      join(taxonomy, 'names.dmp'),
      dump([
        ['1', 'root', '', 'scientific name'],
        ['9606', 'Homo sapiens', '', 'scientific name'],
      ]),
    );
    const named = measure(['sed', 's/^>.*/&|kraken:taxid|9606/', fasta], scratchFile('named.fa')).output;
    measure(['kraken2-build', '--db', folder, '--add-to-library', named]);
    measure(['kraken2-build', '--db', folder, '--build', '--threads', '2']);
    rmSync(join(folder, 'library'), { recursive: true });
  });
}

interface Indexes {
  readonly panmem: string;
  readonly kraken2: string;
  readonly bowtie2: string;
}

/** Each tool prints the reads that it takes for what they are, which is nearly all of them. The others are its errors. */
function rowsOf(name: 'human' | 'bacterial', pairs: PairFiles, indexes: Indexes): Row[] {
  const isHuman = name === 'human';
  const reads = measure(['cat', ...pairs], scratchFile('reads.fq')).output;
  const few = measure(
    pipeline('head -q -n "$1" "$2" "$3"', `${(4 * PAIRS) / BOWTIE_SHARE}`, ...pairs),
    scratchFile('few.fq'),
  ).output;
  const kept = scratchFile('kept.fq');
  const filter = (...args: string[]): CommandLine =>
    panmem('filter', indexes.panmem, ...args, ...(isHuman ? [] : ['--invert']), '-t', 2);
  const [single, paired, find, kraken2] = alternate([
    filter(reads),
    filter(...pairs, '--paired'),
    panmem('find', indexes.panmem, reads, '-k', 31, '--mode', 'super', '--format', 'bed', '-t', 2),
    [
      'kraken2',
      '--db',
      indexes.kraken2,
      '--threads',
      '2',
      '--output',
      '-',
      isHuman ? '--classified-out' : '--unclassified-out',
      '/dev/stdout',
      reads,
    ],
  ]);
  const bowtie2 = measure(
    ['bowtie2', '-p', '2', '-x', indexes.bowtie2, '-U', few, isHuman ? '--al' : '--un', kept],
    '/dev/null',
  );
  const errors = (output: string, count: number = 2 * PAIRS): string => percent(count - countLines(output) / 4, count);
  const row = (tool: string, run: Timing, wrong: string): Row => [
    name,
    tool,
    cost(run),
    run === single ? '' : ratioOf(run, single),
    wrong,
  ];
  const bowtieSeconds = BOWTIE_SHARE * bowtie2.seconds;
  return [
    row('`filter`', single, errors(single.output)),
    row('`filter --paired`', paired, errors(paired.output)),
    row('`find -k 31 --mode super --format bed`', find, ''),
    row('`kraken2`', kraken2, errors(kraken2.output)),
    [
      name,
      '`bowtie2`',
      `${seconds(bowtieSeconds)}, ${megabytes(bowtie2.megabytes)}`,
      ratio(bowtieSeconds / single.seconds),
      errors(kept, (2 * PAIRS) / BOWTIE_SHARE),
    ],
  ];
}

export async function run(): Promise<void> {
  if (!available('filter', [CHROMOSOME_20, ...BACTERIA, 'kraken2', 'bowtie2'])) return;
  const fasta = await humanFasta('chr20');
  const indexes = {
    panmem: scratchFile('chr20-31.pmi'),
    kraken2: await krakenDatabase(fasta),
    bowtie2: await cachedIndex('chr20.bowtie2', (prefix) => ['bowtie2-build', '--threads', '2', fasta, prefix]),
  };
  measure(panmem('index', fasta, '-k', 31, '-o', indexes.panmem, '-t', 2));
  const [human, bacterial] = [await pairsOfChromosome20(PAIRS), await bacterialPairs(PAIRS)];
  printTable(
    [
      `${(2 * PAIRS).toLocaleString('en-US')} reads, \`-t 2\``,
      'tool',
      'time, memory',
      "over `filter`'s time",
      'reads sorted wrongly',
    ],
    [...rowsOf('human', human, indexes), ...rowsOf('bacterial', bacterial, indexes)],
  );
}
