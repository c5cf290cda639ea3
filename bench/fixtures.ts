// Writes the simulated files of fixtures/. The files `version*` show each index format as its release wrote it, and
// must never be written again. `version1.pmi` is the index of `graph.gfa`.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import './recipe-fixtures.js';
import { ROOT } from './support/data.js';
import { Random } from './support/random.js';
import { readSequences, simulateReads, substitute, writeFasta } from './support/sequences.js';
import { randomBases, writeVariationGraph } from './support/variation-graph.js';

const fixture = (name: string): string => join(ROOT, 'fixtures', name);
const random = new Random(7);
const genome = randomBases(1500, random);

const haplotypes = await readSequences(writeVariationGraph(fixture('graph.gfa'), genome, 60, 4, random));
writeFasta(fixture('reference.fa'), [genome]);
simulateReads(fixture('reads.fq'), haplotypes, { count: 12, length: 100 });

const rows = Array.from({ length: 6 }, (_, row) => {
  const letters = Buffer.from(genome.subarray(0, 240));
  for (let i = 0; i < letters.length; i++) if (random.chance(0.015)) letters[i] = substitute(letters[i], random);
  const gap = random.below(letters.length);
  letters.fill('-', gap, Math.min(letters.length, gap + random.below(4))).fill('-', 0, random.below(6));
  return `>row${row + 1}\n${letters.toString().replace(/.{1,80}/g, '$&\n')}`;
});
writeFileSync(fixture('alignment.fa'), rows.join(''));
