// The benchmark's simulators must tell the truth, and its judges must be able to fail.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { countErrors, wrongCalls } from '../bench/map/calls.js';
import { countSameCs, gapCells } from '../bench/map/gaps.js';
import { inBand, isMisplaced, placementsIn, tallyOf } from '../bench/map/placement.js';
import { DonorHaplotype, variantsInVcf, vcfText } from '../bench/support/donor.js';
import { pairFilesIn, simulatePairs } from '../bench/support/illumina.js';
import { parseRecords, reverseComplement } from '../bench/support/plain-graph.js';
import { Random } from '../bench/support/random.js';
import { parseAlignments } from '../bench/support/replay.js';
import { itNeeding, scratch } from './support/cli.js';

const file = scratch();
const tabbed = (...lines) => lines.map((line) => `${line.replaceAll(' ', '\t')}\n`).join('');
const GENOME = new Random(1).letters(3000);

it("spells a donor's haplotypes from a VCF, and knows where their letters lie on the reference", () => {
  const records = [
    { start: 1, ref: 'A', alt: 'C', calls: ['0|1'] },
    { start: 1, ref: 'ATT', alt: 'A', calls: ['1|1'] },
    { start: 5, ref: 'C', alt: 'CGGG', calls: ['.|1'] },
  ];
  const [first, second] = variantsInVcf(file('donor.vcf', vcfText('c', ['d'], records))).map(
    (variants) => new DonorHaplotype('c', Buffer.from('GATTACAT'), variants),
  );
  expect([first.letters, second.letters].map(String)).toEqual(['GAACAT', 'GCACGGGAT']);
  expect(Array.from(second.letters, (_, i) => second.onReference(i))).toEqual([0, 1, 4, 5, 6, 6, 6, 6, 7]);
});

it('simulates mates that lie where their names say, with as many errors as their qualities claim', () => {
  simulatePairs(file('pairs'), [new DonorHaplotype('c', Buffer.from(GENOME), [])], 600, 1);
  let [errors, claimed, intoAdapter] = [0, 0, 0];
  pairFilesIn(file('pairs')).forEach((path, mate) => {
    const text = readFileSync(path, 'utf8');
    for (const [name, letters] of parseRecords(text)) {
      const [, start, end, strand] = /c:(\d+)-(\d+):(.)/.exec(name.split('|')[mate + 1]);
      const origin = strand === '+' ? GENOME.slice(start, end) : reverseComplement(GENOME.slice(start, end));
      const differing = [...origin].filter((letter, i) => letter !== letters[i]).length;
      // The rare read with a gap is out of step from there on.
      if (differing < 15) errors += differing;
      if (letters.startsWith('AGATCGG', origin.length)) intoAdapter++;
    }
    for (const [, qualities] of text.matchAll(/^\+\n(.*)/gm))
      for (const quality of Buffer.from(qualities)) claimed += 10 ** ((33 - quality) / 10);
  });
  expect(Math.abs(errors / claimed - 1)).toBeLessThan(0.12);
  expect(intoAdapter).toBeGreaterThan(0);
});

const PAIR = 'p|c:1000-1100:+|c:1300-1400:-';

it.each([
  [`${PAIR} 99 c 1001 60 100M`, false],
  [`${PAIR} 147 c 1341 60 40S20M40S`, false],
  [`${PAIR} 99 ref#0#c 1001 60 100M`, false],
  [`${PAIR} 99 c 1031 60 100M`, true],
  [`${PAIR} 99 ac 1001 60 100M`, true],
  [`${PAIR} 83 c 1001 60 100M`, true],
  [`${PAIR} 163 c 1001 60 100M`, true],
  [`${PAIR} 69 c 1001 0 *`, true],
  [`${PAIR}/2 100 0 60 - c 2000 1340 1400 60 60 60`, false],
  [`${PAIR}/2 100 40 100 - c 2000 1340 1400 60 60 60`, true],
  [`${PAIR}/2 100 0 100 + <c 2000 600 700 100 100 60`, false],
  [`${PAIR}/2 100 0 100 + <5<4 200 0 100 100 100 60 rn:Z:ref#0#c rp:i:1399 ro:A:-`, false],
  [`${PAIR}/2 100 0 100 + <5<4 200 0 100 100 100 60 rn:Z:ref#0#c rp:i:1300 ro:A:-`, true],
  ['r|edits=9|from=c:100-1100:+|at=c:200 0 c 171 60 1000M', false],
  ['r|edits=9|from=c:100-1100:+|at=c:200 0 c 301 60 1000M', true],
])('judges the place of %s', async (line, expected) => {
  const { value } = await placementsIn(file('line', tabbed(line))).next();
  expect(isMisplaced(value)).toBe(expected);
});

it('counts primary records alone', async () => {
  const records = ['99 c 1001 60 100M', '2147 c 1 60 100M', '147 c 1 25 100M', '403 c 1301 0 100M', '77 * 0 0 *'];
  const tally = await tallyOf(file('out.sam', tabbed('@SQ SN:c LN:2000', ...records.map((rest) => `${PAIR} ${rest}`))));
  expect(tally).toMatchObject({ reads: 3, unmapped: 1, proper: 2 });
  expect([inBand(tally.mapped, 20), inBand(tally.misplaced, 20, 29), inBand(tally.misplaced, 30)]).toEqual([2, 1, 0]);
});

it('counts the gaps that stay and the reads that are split, and refuses a wrong cs', () => {
  const line = (name, start, cigar, cs = ':9') => `${name} 9 0 9 + c 9 ${start} 9 9 9 60 cg:Z:${cigar} cs:Z:${cs}`;
  const parsed = (...lines) => parseAlignments(tabbed(...lines));
  const lines = parsed(line('a', 0, '50=30D50=40I9=29D9='), line('a', 500, '9='), line('b', 0, '50=30D9='));
  const turned = parsed(line('a', 10, '40=30D51=40I8='), line('b', 0, '50=30D9='));
  expect(gapCells(lines, turned)).toEqual(['66.7% of 3', '66.7% of 3', 1]);
  expect(countSameCs(lines, turned)).toBe(1);
  expect(() => countSameCs(lines, parsed(line('b', 0, '50=30D9=', ':8')))).toThrow(/another cs/);
});

itNeeding(['samtools', 'bcftools'], 'counts false and missed calls, inside the intervals', () => {
  const changed = (start) => ({ start, ref: GENOME[start], alt: GENOME[start] === 'A' ? 'C' : 'A', calls: ['1|1'] });
  const deletion = { start: 180, ref: GENOME.slice(180, 184), alt: GENOME[180], calls: ['1|1'] };
  const letters = [...GENOME.slice(0, 300)];
  for (const { start, alt } of [100, 140, 260].map(changed)) letters[start] = alt;
  const records = [0, 1, 2, 3, 4, 5].map(
    (i) => `r${i} ${16 * (i % 2)} c 1 60 300M * 0 0 ${letters.join('')} ${'F'.repeat(300)}`,
  );
  const wrong = wrongCalls(file('reads.sam', tabbed('@SQ SN:c LN:3000', ...records)), {
    reference: file('genome.fa', `>c\n${GENOME}\n`),
    vcf: file('truth.vcf', vcfText('c', ['d'], [changed(100), changed(160), deletion, changed(280)])),
    contig: 'c',
    intervals: [[50, 250]],
  });
  expect(countErrors(wrong).map(({ cell }) => cell)).toEqual(['2 (1 + 1)', '1 (0 + 1)']);
});
