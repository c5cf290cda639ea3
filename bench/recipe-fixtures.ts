// Writes fixtures/recipes/, the simulated files that docs/recipes.md works on.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ROOT, scratchFile } from './support/data.js';
import { DonorHaplotype, variantsInVcf, vcfText } from './support/donor.js';
import { pairFilesIn, simulatePairs } from './support/illumina.js';
import { Random } from './support/random.js';
import { reverseComplementInPlace, substitute } from './support/sequences.js';

const FOLDER: string = join(ROOT, 'fixtures', 'recipes');
const SAMPLES: readonly string[] = ['REF#0#chr1', 'A#1#contig1', 'A#2#contig1', 'B#1#contig7'];
const REFERENCE_START: number = 50_000;
const SPACING: number = 100;
const OVERLAP: number = 30;
const random = new Random(15);

function write(name: string, lines: readonly string[]): void {
  writeFileSync(join(FOLDER, name), `${lines.join('\n')}\n`);
}

function fasta(name: string, letters: string): string {
  return `>${name}\n${letters.replace(/.{80}(?!$)/g, '$&\n')}`;
}

function otherBase(letter: string): string {
  return String.fromCharCode(substitute(letter.charCodeAt(0), random));
}

function mutated(letters: string, rate: number): string {
  return letters.replace(/./g, (letter) => (random.chance(rate) ? otherBase(letter) : letter));
}

function reverseComplement(letters: string): string {
  const bytes = Buffer.from(letters);
  reverseComplementInPlace(bytes);
  return bytes.toString();
}

/** A SNP every `SPACING` letters. Returns the haplotypes' letters. */
function writePangenome(genome: string): string[] {
  const lines = ['H\tVN:Z:1.1'];
  const haplotypes = SAMPLES.map(() => ({ walk: '', letters: '' }));
  let segments = 0;
  let before: number[] = [];
  const addSite = (alleles: readonly string[]): void => {
    const names = alleles.map(() => ++segments);
    for (const [i, name] of names.entries()) {
      lines.push(`S\t${name}\t${alleles[i]}`, ...before.map((from) => `L\t${from}\t+\t${name}\t+\t0M`));
    }
    for (const [i, haplotype] of haplotypes.entries()) {
      const allele = i === 0 ? 0 : random.below(alleles.length);
      haplotype.walk += `>${names[allele]}`;
      haplotype.letters += alleles[allele];
    }
    before = names;
  };
  for (let end = SPACING; end <= genome.length; end += SPACING) {
    addSite([genome.slice(end - SPACING, end - 1)]);
    addSite([genome[end - 1], otherBase(genome[end - 1])]);
  }
  for (const [i, { walk }] of haplotypes.entries()) {
    const start = i === 0 ? REFERENCE_START : 0;
    lines.push(['W', ...SAMPLES[i].split('#'), start, start + genome.length, walk].join('\t'));
  }
  write('pangenome.gfa', lines);
  return haplotypes.map(({ letters }) => letters);
}

/** The repeat is one segment, as an assembler leaves it, and each link overlaps. */
function writeAssembly(uniques: readonly string[], repeat: string): void {
  const lines = [`S\trepeat\t${repeat}`];
  for (const [i, unique] of uniques.entries()) {
    const [isFirst, isLast, name] = [i === 0, i === uniques.length - 1, `unitig${i + 1}`];
    lines.push(
      `S\t${name}\t${isFirst ? '' : repeat.slice(-OVERLAP)}${unique}${isLast ? '' : repeat.slice(0, OVERLAP)}`,
    );
    if (!isFirst) lines.push(`L\trepeat\t+\t${name}\t+\t${OVERLAP}M`);
    if (!isLast) lines.push(`L\t${name}\t+\trepeat\t+\t${OVERLAP}M`);
  }
  write('assembly.gfa', lines);
}

/** The haplotypes' SNPs as a panel, and the pairs of a donor who has some of them, and two variants that it lacks. */
function writeDonor(genome: string, haplotypes: readonly string[]): void {
  const sites = [...genome].flatMap((ref, start) => {
    const alt = haplotypes.find((letters) => letters[start] !== ref)?.[start];
    const [, a1, a2, b] = haplotypes.map((letters) => Number(letters[start] !== ref));
    return alt ? [{ start, ref, alt, calls: [`${a1}|${a2}`, `${b}`] }] : [];
  });
  writeFileSync(join(FOLDER, 'panel.vcf'), vcfText('a', ['A', 'B'], sites));
  const own = [
    { start: 1550, ref: genome[1550], alt: otherBase(genome[1550]), calls: ['0|1'] },
    { start: 3050, ref: genome.slice(3050, 3056), alt: genome[3050], calls: ['1|1'] },
  ];
  // Few pairs reach the genome's ends.
  const known = sites.filter(({ start }) => start > 300 && start < genome.length - 300 && random.chance(0.3));
  const variants = [...own, ...known.map((site) => ({ ...site, calls: [random.pick(['0|1', '1|0', '1|1'])] }))];
  variants.sort((a, b) => a.start - b.start);
  const truth = join(FOLDER, 'donor.vcf');
  writeFileSync(truth, vcfText('a', ['donor'], variants));
  const donor = variantsInVcf(truth).map((carried) => new DonorHaplotype('a', Buffer.from(genome), carried));
  simulatePairs(scratchFile('pairs'), donor, 500, 1);
  for (const path of pairFilesIn(scratchFile('pairs'))) {
    const withoutTruth = readFileSync(path, 'utf8').replace(/^@p(\d+)\|.*\//gm, '@pair$1/');
    writeFileSync(join(FOLDER, `${basename(path)}.gz`), gzipSync(withoutTruth));
  }
}

mkdirSync(FOLDER, { recursive: true });
// 5,000 letters, with three copies of a repeat.
const repeat = random.letters(200);
const uniques = Array.from({ length: 4 }, () => random.letters(1100));
const genome = uniques.join(repeat);
const haplotypes = writePangenome(genome);
writeAssembly(uniques, repeat);
write('genome-a.fa', [fasta('a', genome)]);
const inverted = genome.slice(0, 2800) + reverseComplement(genome.slice(2800, 3500)) + genome.slice(3500);
write('genome-b.fa', [fasta('b', mutated(inverted, 0.005))]);
write(
  'genomes.aln.fa',
  haplotypes.map((letters, i) => {
    const gap = 200 * i + 300;
    return fasta(`genome${i + 1}`, `${letters.slice(0, gap)}---${letters.slice(gap + 3, 1200)}`);
  }),
);

const shortReads = Array.from({ length: 20 }, (_, i) => {
  const start = random.below(genome.length - 150);
  const letters = mutated(random.pick(haplotypes).slice(start, start + 150), 0.007);
  return [`read${i + 1}`, random.chance(0.5) ? letters : reverseComplement(letters)];
});
const foreignReads = [1, 2, 3].map((i) => [`foreign${i}`, random.letters(150)]);
write(
  'short.fq',
  [...shortReads, ...foreignReads].map(([name, letters]) => `@${name}\n${letters}\n+\n${'I'.repeat(letters.length)}`),
);
const withInsertion = haplotypes[2].slice(1500, 2400) + random.letters(400) + haplotypes[2].slice(2400, 4000);
write('long.fa', [
  fasta('long1', mutated(haplotypes[1].slice(200, 3200), 0.001)),
  fasta('long2', mutated(withInsertion, 0.001)),
]);
writeDonor(genome, haplotypes);
