import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { itNeeding, run, scratch, SHARED } from '../support/cli.js';
import { FILE_FORMS } from '../support/file-forms.js';
import { forSeeds } from '../support/random-graph.js';
import { build, randomAlignment } from './build-support.js';

const file = scratch();
const fasta = (names, rows) => rows.map((row, i) => `>${names[i]}\n${row}\n`).join('');
const spelt = ({ paths }) => paths.map(({ nodes }) => nodes.map(({ label }) => label).join(''));

function blocksOf(rows, width) {
  return Array.from({ length: Math.ceil(rows[0].length / width) }, (_, block) =>
    rows.map((row) => row.slice(block * width, (block + 1) * width)),
  );
}

function clustal(random, names, rows, width) {
  const [header, style] = random.pick([
    ['CLUSTAL W (1.83) multiple sequence alignment', (cells) => cells],
    ['CLUSTAL O(1.2.4) multiple sequence alignment', (cells) => `${cells}\t${cells.length}`],
    ['MUSCLE (3.8) multiple sequence alignment', (cells) => cells.replace(/.{10}/g, '$& ')],
    ['Kalign (3.3.5) multiple sequence alignment', (cells) => `cDNA 2  ${cells}`],
  ]);
  const blocks = blocksOf(rows, width).map((block) => {
    const conserved = random.pick(['', `      ${random.letters(block[0].length, '* .')}\n`]);
    return block.map((cells, row) => `${names[row].padEnd(6)}${style(cells)}\n`).join('') + conserved;
  });
  return `${header}\n\n\n${blocks.join('\n')}`;
}

function stockholm(random, names, rows, width) {
  const line = (cells, row) =>
    `${names[row]} ${cells.replace(/-/g, () => random.pick('-.~_'))}\n` +
    random.pick(['', `#=GR ${names[row]} PP ${'9'.repeat(cells.length)}\n`]);
  const blocks = blocksOf(rows, width).map((block) => `${block.map(line).join('')}#=GC RF x\n`);
  return `# STOCKHOLM 1.0\n#=GF ID test\n\n${blocks.join('\n')}//\n`;
}

it.each(Object.entries({ clustal, stockholm }))(
  '%s gives the graph of the same rows in FASTA, whatever their names',
  (_, write) =>
    forSeeds(150, async (random) => {
      const rows = randomAlignment(random, 60);
      const names = rows.map((_, row) => random.pick(['same', 'same', `r${row}`]));
      const text = write(random, names, rows, random.between(1, 60));
      const expected = await build(fasta(names, rows));
      expect(await build(text), text).toMatchObject({ text: expected.text, warnings: expected.warnings });
    }),
);

it.each(Object.entries({ clustal, stockholm }))('%s is read in every form that a file takes', async (_, write) => {
  const random = new Random(5);
  const rows = [0, 1, 2].map(() => random.letters(400, 'ACGT-'));
  const names = ['same', 'same', 'same'];
  const expected = (await build(fasta(names, rows))).text;
  for (const [form, store] of Object.entries(FILE_FORMS)) {
    expect((await build(store(write(random, names, rows, 60)))).text, form).toBe(expected);
  }
});

itNeeding(['clustalw', 'kalign', 'hmmbuild', 'hmmalign'], 'what real aligners write spells their input', async () => {
  const ancestor = new Random(9).letters(200);
  const rows = [ancestor, ancestor.slice(9), ancestor.slice(0, 80) + ancestor.slice(85)];
  const names = rows.map((_, row) => `${'a-long-prefix/'.repeat(3)}${row} complete genome`);
  file('in.fa', fasta(names, rows));
  const script = `clustalw -infile=in.fa -outfile=w.aln -seqnos=on -outorder=input &&
    kalign -i in.fa -f clu -o k.aln && kalign -i in.fa -o k.fa < /dev/null &&
    hmmbuild --dna model k.fa && hmmalign -o h.sto model in.fa`;
  expect(run('sh', ['-c', script], { cwd: file(), stdio: ['ignore', 'pipe', 'pipe'] }).status).toBe(0);
  for (const name of ['w.aln', 'k.aln', 'h.sto']) expect(spelt(await build(readFileSync(file(name))))).toEqual(rows);
});

itNeeding([join(SHARED, 'inputs')], 'the shared alignments give their stated results', async () => {
  const built = (name) => build(readFileSync(join(SHARED, 'inputs', name)));
  expect(spelt(await built('same-names.aln')).map((row) => row.length)).toEqual([21, 20]);
  expect(spelt(await built('tildes.msa.fa')).map((row) => row.length)).toEqual([21, 16]);
  expect((await built('dots.msa.fa')).warnings).toEqual([expect.stringContaining('as in the first row')]);
});
