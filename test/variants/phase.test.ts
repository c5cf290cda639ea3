import { expect, it } from 'vitest';
import { toFasta, toVcf } from '../support/brute-force-variants.js';
import { forSeeds } from '../support/random-graph.js';
import { build, buildFromText } from './support.js';

const REFERENCE = 'AAAAAAAAAAAAAAA';

/** One sample's calls at SNPs to C or G, three letters apart. Each haplotype is given as its pieces, each at its start. */
async function pieces(calls: string[], format = 'GT') {
  const records = calls.map((call, i) => ({
    contig: 'c',
    position: 3 * i + 2,
    ref: 'A',
    alts: ['C', 'G'],
    format,
    calls: [call],
  }));
  return shown(await build({ c: REFERENCE }, records, ['s']));
}

function shown({ paths }) {
  const names = new Set(paths.slice(1).map(({ name }) => name));
  return [...names].map((name) =>
    paths.flatMap((path) => (path.name === name ? [`${path.start}:${path.letters}`] : [])).join(' '),
  );
}

it.each([
  ['a missing allele', ['1|0', '.|1', '1|0'], ['0:ACAA 5:AACAAAAAAA', '0:AAAACAAAAAAAAAA']],
  ['a missing call', ['1|0', './.', '.', '0|2'], ['0:ACAA 5:AA 8:AAAAAAA', '0:AAAA 5:AA 8:AAGAAAA']],
  ['an unphased call', ['1|0', '0/1', '0|1'], ['0:ACAA 5:AAAAAAAAAA', '0:AAAA 5:AACAAAAAAA']],
  ['half of an unphased call', ['1|0', './1'], ['0:ACAA 5:AAAAAAAAAA', '0:AAAA 5:AAAAAAAAAA']],
  ['nothing homozygous', ['1|0', '1/1', '0/0', '|0|1'], ['0:ACAACAAAAAAAAAA', '0:AAAACAAAAACAAAA']],
  ['haploid calls, and between them', ['0|1', '1', '0', '1', '0|1'], ['0:AAAACAAAAACAAAA', '0:ACAA 11:AACA']],
  ['haploid calls at the ends', ['1', '0|1', '0|1', '1'], ['0:ACAAAAAAAACAAAA', '2:AACAACAA']],
  ['a missing call among haploid ones', ['1', './.', '1'], ['0:ACAA 5:AACAAAAAAA']],
])('a haplotype is cut at %s', async (_, calls, expected) => {
  expect(await pieces(calls)).toEqual(expected);
});

it.each([
  [
    ['1|0:2', '1|0:2', '0|1:8', '0|1:8'],
    ['0:ACAACAA 7:AAAAAAAA', '0:AAAAAAA 7:CAACAAAA'],
  ],
  [
    ['1|0:2', '1/1:.', '0|0', '0|1:2'],
    ['0:ACAACAAAAAAAAAA', '0:AAAACAAAAACAAAA'],
  ],
  [
    ['1|0:2', '0|1:.', '1|0:2'],
    ['0:ACAA 4:AAA 7:CAAAAAAA', '0:AAAA 4:CAA 7:AAAAAAAA'],
  ],
  [
    ['1|0:PATMAT', '1|1:HOMVAR', '0|1:PATMAT', '0|1:x'],
    ['0:ACAACAAAAA 10:AAAAA', '0:AAAACAACAA 10:CAAAA'],
  ],
])('and where the phase set changes, in %j', async (calls, expected) => {
  expect(await pieces(calls, 'GT:PS')).toEqual(expected);
});

it('but not for a call that is missing inside its own deletion', async () => {
  const records = [
    { contig: 'c', position: 2, ref: 'AAAAA', alts: ['C'], calls: ['1|0'] },
    { contig: 'c', position: 4, ref: 'A', alts: ['G'], calls: ['.|1'] },
  ];
  expect(shown(await build({ c: REFERENCE }, records, ['s']))).toEqual(['0:ACAAAAAAAAA', '0:AAAGAAAAAAAAAAA']);
});

it('a sample that is mostly unphased has no haplotypes, and keeps its alleles in the graph', async () => {
  const calls = [
    ['0/1', '0|1'],
    ['0/1', '0/1'],
    ['1|0', '1/1'],
    ['1/1', '0/0'],
  ];
  const records = calls.map((some, i) => ({ contig: 'c', position: 3 * i + 2, ref: 'A', alts: ['C'], calls: some }));
  const { paths, warnings, variants, bases } = await build({ c: REFERENCE }, records, ['mostly', 'half']);
  expect(new Set(paths.map(({ name }) => name))).toEqual(new Set(['c', 'half#1#c', 'half#2#c']));
  expect(warnings).toEqual([expect.stringMatching(/1 sample has no haplotypes.*unphased \("mostly"\)/)]);
  expect([variants.unphasedSamples, variants.haplotypes, bases]).toEqual([1, 2, REFERENCE.length + 4]);
});

it('each contig has its own ploidy, and a file says nothing of the samples that it lacks', async () => {
  const snp = (contig, position, call) => ({ contig, position, ref: 'A', alts: ['C'], calls: [call] });
  const files = [toVcf([snp('X', 1, '1'), snp('c', 1, '0|1')], ['he']), toVcf([snp('c', 2, '1|0')], ['she'])];
  const { paths } = await buildFromText(toFasta({ c: 'AA', X: 'AA' }), files);
  expect(paths.map(({ name, letters }) => `${name} ${letters}`).join()).toBe(
    'c AA,X AA,he#1#c AA,he#2#c CA,he#1#X CA,she#1#c AC,she#2#c AA,she#1#X AA,she#2#X AA',
  );
});

it('no piece joins two phase sets or holds an unknown allele, and every known allele is in a piece', () =>
  forSeeds(120, async (random) => {
    const sites = Array.from({ length: 12 }, () => ({
      alleles: [0, 1].map(() => random.pick('0001112.')),
      sign: random.pick('|||||||/'),
      set: random.pick('1111112'),
    }));
    const records = sites.map(({ alleles, sign, set }, i) => {
      const calls = [`${alleles.join(sign)}:${set}`];
      return { contig: 'c', position: i + 1, ref: 'A', alts: ['C', 'G'], format: 'GT:PS', calls };
    });
    const { paths, variants } = await build({ c: 'A'.repeat(sites.length) }, records, ['s']);
    const isHeterozygous = ({ alleles }) => !alleles.includes('.') && alleles[0] !== alleles[1];
    const [phased, unphased] = [...'|/'].map(
      (sign) => sites.filter((site) => isHeterozygous(site) && site.sign === sign).length,
    );
    expect(variants.haplotypes).toBe(unphased > phased ? 0 : 2);
    for (let haplotype = 0; haplotype < variants.haplotypes; haplotype++) {
      const spelled = [...'-'.repeat(sites.length)];
      for (const { start, end, letters } of paths.filter(({ name }) => name === `s#${haplotype + 1}#c`)) {
        expect(spelled.splice(start, end - start, ...letters).join('')).toMatch(/^-+$/);
        expect(
          new Set(
            sites
              .slice(start, end)
              .filter(isHeterozygous)
              .map(({ set }) => set),
          ).size,
        ).toBeLessThan(2);
      }
      const known = ({ alleles, sign }) =>
        sign === '|' || alleles[0] === alleles[1] ? 'ACG'[alleles[haplotype]] : undefined;
      expect(spelled).toEqual(sites.map((site) => known(site) ?? '-'));
    }
  }));
