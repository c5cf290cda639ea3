/** Whether real long reads show one allele alike, whatever their strand and start, and in one line. */
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { cached } from '../support/cache.js';
import { available, CHROMOSOME_20 } from '../support/data.js';
import { humanFasta } from '../support/human-inputs.js';
import { measure, panmem, type CommandLine } from '../support/measure.js';
import { writeRecords } from '../support/noisy-reads.js';
import { parseRecords, readBytes, reverseComplement } from '../support/plain-graph.js';
import { Random } from '../support/random.js';
import { parseAlignments, type AlignmentLine } from '../support/replay.js';
import { savedIndex } from '../support/saved-index.js';
import { printTable, type Row } from '../support/table.js';
import { percent } from './accuracy.js';
import { HIFI, NANOPORE } from './inputs.js';
import { minimap2, minimap2Index, type Preset } from './peers.js';

const LONG_GAP: number = 30;
const MOST_TRIMMED: number = 300;
/** A read from a centromere, which the reference lacks, gets a line with a lower identity and many gaps. */
const FITTING_IDENTITY: number = 0.85;

export const REAL_LONG_READS: readonly { name: string; file: string; preset: Preset }[] = [
  { name: 'HiFi', file: HIFI, preset: 'map-hifi' },
  { name: 'Nanopore', file: NANOPORE, preset: 'map-ont' },
];

/** Each read's reverse complement, less some letters at each end, under the same name. */
export function turnedAndTrimmed(reads: string): Promise<string> {
  return cached(`${basename(reads).split('.')[0]}-turned.fa`, (path) => {
    const random = new Random(1);
    const trimmed = (): number => random.between(1, MOST_TRIMMED);
    const records = [...parseRecords(readBytes(reads).toString())];
    writeRecords(
      path,
      records.map(([name, letters]) => [name, reverseComplement(letters).slice(trimmed(), -trimmed())]),
    );
  });
}

export const primaryLines = (paf: string): AlignmentLine[] =>
  parseAlignments(readFileSync(paf, 'utf8')).filter(({ tags }) => tags['tp:A'] !== 'S');

/** Each long gap, as its read, its place on the reference and its operation. */
export function longGaps(lines: readonly AlignmentLine[]): Set<string> {
  const gaps = new Set<string>();
  for (const { name, target, targetStart, tags } of lines) {
    let at = targetStart;
    for (const [operation, count, kind] of tags['cg:Z'].matchAll(/(\d+)(\D)/g)) {
      if ('ID'.includes(kind) && Number(count) >= LONG_GAP) gaps.add(`${name}\t${target}\t${at}\t${operation}`);
      if (kind !== 'I') at += Number(count);
    }
  }
  return gaps;
}

export const GAP_COLUMNS: readonly string[] = [
  `gaps of ${LONG_GAP} or more that stay`,
  `in lines of over ${100 * FITTING_IDENTITY}% identity`,
  'split reads',
];

export function gapCells(lines: readonly AlignmentLine[], turned: readonly AlignmentLine[]): Row {
  const again = longGaps(turned);
  const staying = ([...gaps]: Set<string>): string =>
    `${percent(gaps.filter((gap) => again.has(gap)).length, gaps.length)} of ${gaps.length}`;
  const fitting = lines.filter(({ matches, columns }) => matches > FITTING_IDENTITY * columns);
  const split = new Set(lines.filter(({ name }, i) => name === lines[i - 1]?.name).map(({ name }) => name));
  return [staying(longGaps(lines)), staying(longGaps(fitting)), split.size];
}

/** The number of lines that have minimap2's place and CIGAR. It is an error if one of them has another `cs`. */
export function countSameCs(ours: readonly AlignmentLine[], theirs: readonly AlignmentLine[]): number {
  const key = ({ name, start, strand, target, targetStart, tags }: AlignmentLine): string =>
    [name, start, strand, target, targetStart, tags['cg:Z']].join();
  const expected = new Map(theirs.map((line) => [key(line), line.tags['cs:Z']]));
  const alike = ours.filter((line) => expected.has(key(line)));
  const wrong = alike.find((line) => line.tags['cs:Z'] !== expected.get(key(line)));
  if (wrong) throw new Error(`${wrong.name} has minimap2's CIGAR, but another cs`);
  return alike.length;
}

export async function run(): Promise<void> {
  const rows: Row[] = [];
  for (const { name, file, preset } of REAL_LONG_READS) {
    if (!available(`real ${name} reads`, [CHROMOSOME_20, file, 'minimap2'])) continue;
    const fasta = await humanFasta('chr20');
    const [index, both] = [await minimap2Index(preset, fasta), [file, await turnedAndTrimmed(file)]];
    const linesOf = (command: CommandLine): AlignmentLine[] => primaryLines(measure(command).output);
    const ours = both.map((reads) => linesOf(panmem('map', savedIndex(fasta).path, reads, '--format', 'paf', '--cs')));
    const theirs = both.map((reads) => linesOf([...minimap2(preset, index, reads), '--eqx', '--cs']));
    rows.push(
      [name, '`minimap2`', ...gapCells(theirs[0], theirs[1]), ''],
      ['', 'panmem', ...gapCells(ours[0], ours[1]), countSameCs(ours.flat(), theirs.flat())],
    );
  }
  printTable(['real reads', 'mapper', ...GAP_COLUMNS, "lines with minimap2's CIGAR and `cs`"], rows);
}
