/**
 * Pairs as an Illumina machine with binned qualities reads them. A letter is wrong as often as its quality says, about
 * 0.4% of the time in all: more towards a read's end, in the second mate, and in some reads than in others.
 * A pair's name holds its truth: in `p7|20:1000-1150:+|20:1280-1430:-` are the places of mates 1 and 2 on the reference.
 */
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { DonorHaplotype } from './donor.js';
import { Random } from './random.js';
import { FileWriter, reverseComplementInPlace, substitute } from './sequences.js';

export const MATE_LENGTH: number = 150;
const FRAGMENT = { mean: 430, deviation: 70 };
/** Most of these are shorter than a mate, which then reads on into the adapter. */
const SHORT_FRAGMENTS = { share: 0.01, least: 80, most: 190 };
/** TruSeq's. Past its end there is no signal, which reads as G. */
const ADAPTERS: readonly Buffer[] = [
  'AGATCGGAAGAGCACACGTCTGAACTCCAGTCACATCACGATCTCGTATGCCGTCTTCTGCTTG',
  'AGATCGGAAGAGCGTCGTGTAGGGAAAGAGTGTAGATCTCGGTGGTCGCCGTATCATT',
].map((adapter) => Buffer.from(adapter.padEnd(2 * MATE_LENGTH, 'G')));
const QUALITY = { good: 37, fair: 25, poor: 11 };
const WRONG: Float64Array = Float64Array.from({ length: QUALITY.good + 1 }, (_, quality) => 10 ** (-quality / 10));
/** The share of reads whose last letters are all poor. */
const FADING_SHARE: number = 0.01;
const GAPS_A_LETTER: number = 3e-5;

export type PairFiles = readonly [first: string, second: string];

export const pairFilesIn = (folder: string): PairFiles => [join(folder, 'r1.fq'), join(folder, 'r2.fq')];

function fragmentLength(random: Random): number {
  const { share, least, most } = SHORT_FRAGMENTS;
  if (random.chance(share)) return random.between(least, most);
  return Math.max(least, Math.round(FRAGMENT.mean + FRAGMENT.deviation * random.normal()));
}

/** Reads the first letters of `template` into `letters` and `qualities`. */
function sequence(template: Buffer, mate: number, letters: Buffer, qualities: Buffer, random: Random): void {
  const wear = (mate === 0 ? 1 : 1.5) * Math.exp(random.normal());
  const fadesAt = random.chance(FADING_SHARE) ? MATE_LENGTH - random.between(10, 70) : MATE_LENGTH;
  for (let cycle = 0, at = 0; cycle < MATE_LENGTH; cycle++) {
    const doubt = Math.min(0.6, wear * (0.02 + 0.08 * (cycle / MATE_LENGTH) ** 2));
    const draw = random.fraction() / doubt;
    const quality = cycle >= fadesAt || draw < 0.4 ? QUALITY.poor : draw < 1 ? QUALITY.fair : QUALITY.good;
    if (random.chance(GAPS_A_LETTER)) at += at === 0 || random.chance(0.5) ? 1 : -1;
    const letter = template[at++];
    letters[cycle] = random.chance(WRONG[quality]) ? substitute(letter, random) : letter;
    qualities[cycle] = 33 + quality;
  }
}

/** A fragment from anywhere in the donor, outside its gaps. */
function drawFragment(donor: readonly DonorHaplotype[], random: Random): [DonorHaplotype, number, number] {
  const longest = Math.max(...donor.map(({ letters }) => letters.length));
  for (;;) {
    const [haplotype, start] = [random.pick(donor), random.below(longest)];
    const end = start + fragmentLength(random);
    if (end <= haplotype.letters.length && !haplotype.letters.subarray(start, end).includes('N'))
      return [haplotype, start, end];
  }
}

/** Makes `folder`, with the two files of `pairFilesIn`. */
export function simulatePairs(folder: string, donor: readonly DonorHaplotype[], count: number, seed: number): void {
  mkdirSync(folder);
  const random = new Random(seed);
  const files = pairFilesIn(folder).map((path) => new FileWriter(path));
  const [letters, qualities] = [Buffer.alloc(MATE_LENGTH), Buffer.alloc(MATE_LENGTH)];
  for (let pair = 0; pair < count; pair++) {
    const [haplotype, start, end] = drawFragment(donor, random);
    const covered = Math.min(MATE_LENGTH, end - start);
    const strands = random.pick(['+-', '-+']);
    const places = Array.from(strands, (strand) => {
      const from = strand === '+' ? start : end - covered;
      return `${haplotype.contig}:${haplotype.onReference(from)}-${haplotype.onReference(from + covered)}:${strand}`;
    });
    files.forEach((file, mate) => {
      const template = Buffer.concat([haplotype.letters.subarray(start, end), ADAPTERS[mate]]);
      if (strands[mate] === '-') reverseComplementInPlace(template.subarray(0, end - start));
      sequence(template, mate, letters, qualities, random);
      file.add(`@p${pair}|${places.join('|')}/${mate + 1}\n`, letters, '\n+\n', qualities, '\n');
    });
  }
  for (const file of files) file.close();
}
