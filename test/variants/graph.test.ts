import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { allelesOf, allStrings, applied, haplotypeOf, toFasta, toVcf } from '../support/brute-force-variants.js';
import { forSeeds, mutated } from '../support/random-graph.js';
import { build, buildFromText, digest, randomRecords, spells } from './support.js';

/** What the walks spell that cannot be extended. */
function longestWalks({ labels, next }): string[] {
  const entered = new Set(next.flat());
  const from = (segment) =>
    next[segment].length === 0 ? [labels[segment]] : next[segment].flatMap(from).map((rest) => labels[segment] + rest);
  return labels.flatMap((_, segment) => (entered.has(segment) ? [] : from(segment)));
}

/** Links ascend, each line follows links, and no segment is in vain. */
function expectSound({ labels, next, paths }) {
  expect(next.every((targets, segment) => targets.every((target) => target > segment))).toBe(true);
  expect(Object.keys(labels).map(Number)).toEqual(labels.slice(1).map((_, i) => i + 1));
  for (const { steps, start, end, letters } of paths) {
    expect(steps.every((step, i) => i === 0 || next[steps[i - 1]].includes(step))).toBe(true);
    expect(end - start).toBe(letters.length);
  }
}

it('spells the reference with any set of alleles, and nothing else', () =>
  forSeeds(200, async (random) => {
    const alphabet = random.pick(['ACGT', 'ACGT', 'AC', 'ACGTN']);
    const reference = random.letters(random.between(1, 12), alphabet);
    const records = randomRecords(random, 'c', reference, random.between(0, 5), alphabet);
    const graph = await build({ c: reference }, records);
    const [expected, walks] = [[...allStrings(reference, records)], longestWalks(graph)];
    expectSound(graph);
    // A deletion at a contig's end leaves a string that is only a part of a longest walk.
    expect(expected.filter((text) => !walks.some((walk) => walk.includes(text)))).toEqual([]);
    expect(walks.filter((walk) => !expected.includes(walk))).toEqual([]);
  }));

it('gives each sample the haplotypes that its calls spell, in files and contigs of any order', () =>
  forSeeds(120, async (random) => {
    const names = random.shuffled(['c', 'b', 'a']).slice(random.below(3));
    const contigs = Object.fromEntries(names.map((name) => [name, random.letters(random.between(1, 25))]));
    const ploidies = Array.from({ length: random.between(1, 4) }, () => random.pick([1, 2, 2, 2, 3]));
    const samples = ploidies.map((_, sample) => `s${sample}`);
    const records = random
      .shuffled(names)
      .flatMap((name, i) => randomRecords(random, name, contigs[name], random.between(i === 0 ? 1 : 0, 8)))
      .map((record) => {
        const call = (ploidy) => Array.from({ length: ploidy }, () => random.below(record.alts.length + 1)).join('|');
        const [format, more] = random.pick([
          ['GT', ''],
          ['GT', ''],
          ['GT:DP', ':12'],
          ['GT:PS', ':.'],
        ]);
        return { ...record, format, calls: ploidies.map((ploidy) => call(ploidy) + more), file: random.below(2) };
      });
    const files = random.chance(0.5)
      ? [records]
      : [0, 1].map((file) => records.filter((record) => record.file === file));
    const graph = await buildFromText(
      toFasta(contigs),
      files.map((some) => toVcf(some, samples)),
    );

    const merged = files.flat().sort((a, b) => a.position - b.position);
    const expected = names.map((name) => [name, contigs[name]]);
    let clashes = 0;
    ploidies.forEach((ploidy, sample) => {
      for (const name of names) {
        for (let haplotype = 0; haplotype < ploidy; haplotype++) {
          const traced = haplotypeOf(
            contigs[name],
            merged.filter(({ contig }) => contig === name),
            sample,
            haplotype,
          );
          if (traced.letters) expected.push([`s${sample}#${haplotype + 1}#${name}`, traced.letters]);
          clashes += traced.clashes;
        }
      }
    });
    expectSound(graph);
    expect(graph.paths.map(({ name, letters }) => [name, letters])).toEqual(expected);
    expect(graph.variants).toMatchObject({ clashes, haplotypes: ploidies.reduce((a, b) => a + b) });
  }));

/** A record of long alleles that are mosaics of the interval, of each other and of new letters, among short records. */
function randomLongSite(random) {
  const reference = random.pick([random.letters(400), mutated(random, random.letters(20).repeat(20), 0.05)]);
  const start = random.pick([0, random.below(100)]);
  const ref = reference.slice(start, start + random.pick([1, 5, 150, 400]));
  const models = [ref, random.letters(200)];
  const part = () => {
    const model = random.pick(models);
    return mutated(
      random,
      model.slice(random.pick([0, random.below(model.length)])).slice(0, random.between(30, 300)),
      0.02,
    );
  };
  const alts = Array.from({ length: random.between(1, 5) }, () => {
    const alt = ref.slice(0, random.below(4)) + Array.from({ length: random.between(1, 3) }, part).join('');
    models.push(alt);
    return alt + ref.slice(ref.length - random.below(4));
  });
  const unitig = { contig: 'c', position: start + 1, ref, alts };
  const short = randomRecords(random, 'c', reference, 3).filter((record) => record.ref.length < 10);
  const again = random.chance(0.3) ? [{ ...unitig, alts: [alts[0], part()] }] : [];
  return { reference, records: [unitig, ...again, ...short].sort((a, b) => a.position - b.position) };
}

/** The same records, with a haploid sample for each ALT of each. */
function withSampleForEachAllele(records) {
  const owners = records.flatMap((record) => record.alts.map((_, alt) => [record, alt + 1]));
  const called = records.map((record) => ({
    ...record,
    calls: owners.map(([owner, alt]) => (owner === record ? `${alt}` : '0')),
  }));
  return [called, owners.map((_, sample) => `s${sample}`)] as const;
}

describe('long alleles', () => {
  it('are spelled whole, alone and with others, in a graph with no cycle', () =>
    forSeeds(40, async (random) => {
      const { reference, records } = randomLongSite(random);
      const [called, samples] = withSampleForEachAllele(records);
      const graph = await build({ c: reference }, called, samples);
      expectSound(graph);
      const expected = samples.map((_, sample) => haplotypeOf(reference, called, sample, 0).letters);
      expect(graph.paths.slice(1).map(({ letters }) => letters)).toEqual(expected.filter(Boolean));
      expect(
        random
          .shuffled([...allStrings(reference, records)])
          .slice(0, 5)
          .filter((text) => !spells(graph, text)),
      ).toEqual([]);
    }));

  const random = new Random(5);
  const [left, right, first, second] = [100, 100, 600, 600].map((length) => random.letters(length));
  const changed = (text, at) => text.slice(0, at) + (text[at] === 'A' ? 'C' : 'A') + text.slice(at + 1);
  const addedLetters = async (ref, alts, more = []) => {
    const graph = await build({ c: `${left}${ref}${right}` }, [{ contig: 'c', position: 101, ref, alts }, ...more]);
    return { graph, added: graph.bases - 200 - ref.length };
  };

  it('share all but their differences with the interval, and with each other', async () => {
    const twice = changed(changed(first, 10), 590);
    expect((await addedLetters(first, [twice])).added).toBe(2);
    expect((await addedLetters(first, [twice, changed(twice, 300)])).added).toBe(3);
    expect((await addedLetters('T', [`T${first}`, `T${changed(first, 300)}`])).added).toBe(601);
  });

  it('share a part with each of several others', async () => {
    const [one, other] = [`T${first}${left}A`, `T${right}${second}A`];
    expect((await addedLetters('T', [one, other, `T${first.slice(0, 300)}${second.slice(300)}A`])).added).toBe(1402);
  });

  it('stay whole where they have nothing in common, and share nothing with another record', async () => {
    expect((await addedLetters(`A${first}A`, [`C${second}C`])).graph.nodes).toBe(4);
    const other = { contig: 'c', position: 101, ref: 'T', alts: [`T${changed(first, 300)}`] };
    expect((await addedLetters('T', [`T${first}`], [other])).added).toBe(1200);
  });

  it('begin at 51 letters', async () => {
    const [fifty, more] = [50, 51].map((length) => first.slice(0, length));
    expect((await addedLetters('T', [`T${fifty}`, `T${changed(fifty, 25)}`])).added).toBe(100);
    expect((await addedLetters('T', [`T${more}`, `T${changed(more, 25)}`])).added).toBe(52);
  });

  it('can both be had, if they are insertions at two points', async () => {
    const record = { contig: 'c', position: 101, ref: 'NN', alts: [`N${first}N`, `NN${first}`] };
    const reference = `${left}NN${right}`;
    expect(spells(await build({ c: reference }, [record]), applied(reference, allelesOf(reference, record)))).toBe(
      true,
    );
  });
});

// Stored GAF names these segments. If one of these tests fails, the change is wrong, and not the test.
describe('the released graph does not change', () => {
  it('in its numbering', async () => {
    const records = [
      { contig: 'b', position: 1, ref: 'T', alts: ['C'], calls: ['0|1'] },
      { contig: 'a', position: 2, ref: 'CGT', alts: ['C', 'CTT', 'CAT', 'CAAGT'], calls: ['1|4'] },
      { contig: 'a', position: 4, ref: 'T', alts: ['TG'], calls: ['1|0'] },
    ];
    const { gfa } = await build({ a: 'ACGTA', b: 'TT' }, records, ['s']);
    expect(gfa.replaceAll('\t', ' ').split('\n')).toEqual([
      'H VN:Z:1.1',
      ...['AC', 'AA', 'G', 'A', 'T', 'T', 'G', 'A', 'T', 'C', 'T'].map((label, i) => `S ${i + 1} ${label}`),
      ...'1-2 1-3 1-4 1-5 1-7 1-8 2-3 2-4 2-5 2-7 2-8 3-6 4-6 5-6 6-7 6-8 7-8 9-11 10-11'
        .split(' ')
        .map((link) => `L ${link.replace('-', ' + ')} + 0M`),
      'P a 1+,3+,6+,8+ *',
      'P b 9+,11+ *',
      'W s 1 a 0 4 >1>7>8',
      'W s 2 a 0 7 >1>2>3>6>8',
      'W s 1 b 0 2 >9>11',
      'W s 2 b 0 2 >10>11',
      '',
    ]);
  });

  it('in how long alleles share their letters', async () => {
    const random = new Random(1);
    const sites = Array.from({ length: 40 }, () => randomLongSite(random));
    // These are too long for one matrix, and one has no word that occurs once.
    const [unique, repeat] = [random.letters(9000), random.letters(37).repeat(200)];
    for (const ref of [unique, repeat]) {
      const alts = [0.01, 0.1].map((rate) =>
        mutated(random, ref.slice(0, 2000) + random.letters(1500) + ref.slice(2500), rate),
      );
      sites.push({ reference: ref, records: [{ contig: 'c', position: 1, ref, alts }] });
    }
    let text = '';
    for (const { reference, records } of sites) text += (await build({ c: reference }, records)).gfa;
    expect(digest(text)).toBe('009ae18db4c4c7f3');
  });
});
