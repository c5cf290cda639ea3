import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { writePopulationGfa } from '../bench/support/population-gfa.js';
import { placesOnHaplotypes, simulatePopulation } from '../bench/support/population.js';
import { Random } from '../bench/support/random.js';
import { readSequences } from '../bench/support/sequences.js';
import { randomBases } from '../bench/support/variation-graph.js';
import { scratch } from './support/cli.js';

const file = scratch();
const sequence = randomBases(50_000, new Random(7));
const population = simulatePopulation(sequence, 90);

it('the benchmark’s reads come from the haplotypes that its graph spells', async () => {
  const path = writePopulationGfa(file('graph.gfa'), [['chr', population]]);
  const haplotypes = await readSequences(path);
  expect(haplotypes[0].equals(sequence)).toBe(true);
  const stated = [...readFileSync(path, 'latin1').matchAll(/^W\t.*\t0\t(\d+)\t/gm)].map((match) => Number(match[1]));
  expect(stated).toEqual(haplotypes.map(({ length }) => length));

  const [draw, random] = [placesOnHaplotypes(population), new Random(8)];
  const reads = Array.from({ length: 300 }, () => Buffer.alloc(500));
  for (const read of reads) draw(read, random);
  expect(reads.filter((read) => !sequence.includes(read)).length).toBeGreaterThan(100);
  expect(reads.filter((read) => !haplotypes.some((haplotype) => haplotype.includes(read)))).toEqual([]);
});

it('its variants are as dense and as rare as the docs say', () => {
  const { starts, ends, alleles, carries } = population;
  const carriers = starts.map(
    (_, site) => Array.from({ length: 90 }, (_, i) => i).filter((i) => carries(i, site)).length,
  );
  expect(sequence.length / starts.length / 100).toBeCloseTo(1, 0.7);
  expect(alleles.filter((allele, i) => allele.length !== ends[i] - starts[i]).length / starts.length).toBeCloseTo(
    0.2,
    1,
  );
  expect(Math.min(...carriers)).toBe(1);
  expect(carriers.filter((count) => count <= 6).length).toBeGreaterThan(starts.length / 2);
});
