import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { misleadingNameWarning } from '../../src/cli/output-name.js';
import { fixture, panmem, scratch } from '../support/cli.js';

const file = scratch();
const [GRAPH, READS] = ['graph.gfa', 'reads.fq'].map(fixture);
const mems = () => file('mems.gaf', panmem(['find', GRAPH, READS, '--compact']).stdout);

it.each([
  ['find', '.bam', () => [GRAPH, READS]],
  ['map', '.cram', () => [GRAPH, READS]],
  ['expand', '.zst', () => [GRAPH, mems()]],
  ['inspect', '.bz2', () => [GRAPH]],
  ['build', '.XZ', () => [fixture('alignment.fa')]],
  ['plot', '.svgz', () => [mems()]],
  ['index', '.gz', () => [GRAPH]],
])('%s writes the usual bytes to a name that ends in %s, with one warning', (command, ending, inputs) => {
  const args = [command, ...inputs(), '-q', '-o'];
  const [plain, named] = [file('plain'), file(`named${ending}`)];
  expect(panmem([...args, plain])).toMatchObject({ status: 0, stderr: '' });
  const { status, stderr } = panmem([...args, named]);
  expect([status, readFileSync(named).equals(readFileSync(plain))]).toEqual([0, true]);
  expect(stderr).toMatch(new RegExp(`^panmem: warning: .* though its name ends in \\${ending};.*\n$`));
});

it.each(['a.gaf.gz', 'a.bgz', 'a.bam.gaf', 'a.xz/b', 'bam'])('%s is a true name for text', (path) => {
  expect(misleadingNameWarning(path, 'text')).toBeUndefined();
});
