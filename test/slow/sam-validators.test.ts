// The programs that take a BAM next have no complaint.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { sharedData } from '../../bench/support/data.js';
import { Random } from '../../bench/support/random.js';
import { noisy, times, walkLetters } from '../map/cases.js';
import { eventfulGraph, referenceOf } from '../sam/cases.js';
import { bamToSam, mapBytes } from '../sam/replay.js';
import { reverseComplement } from '../support/brute-force.js';
import { itNeeding, run, scratch } from '../support/cli.js';
import { toGfa } from '../support/random-graph.js';

const file = scratch();
const TOOLS = ['samtools', 'bcftools', 'PicardCommandLine'];
const group = (id) => `@RG\tID:${id}\tSM:sample\tPL:ILLUMINA`;

function quietly(script: string): string {
  const { status, stdout, stderr } = run('bash', ['-e', '-o', 'pipefail', '-c', script], { cwd: file() });
  expect([script, status, stderr]).toEqual([script, 0, '']);
  return stdout;
}

/** Each record's eleven fields, with the tags that `calmd` and `fixmate` would write anew. The latter changes the order. */
const essentials = (sam) =>
  sam
    .match(/^[^@\n].*/gm)
    .map((line) => {
      const fields = line.split('\t');
      return [
        ...fields.slice(0, 11),
        ...fields
          .slice(11)
          .filter((tag) => /^(NM|MD|MC):.:\d/.test(tag))
          .sort(),
      ].join(' ');
    })
    .sort();

/** Picard starts slowly, so it gets all the files as one. */
function validate(bams: Buffer[], reference?: string): void {
  bams.forEach((bam, i) => {
    file(`${i}.bam`, bam);
    const sam = quietly(`samtools quickcheck ${i}.bam; samtools view -h --no-PG ${i}.bam`);
    expect(sam).toBe(bamToSam(bam));
    expect(essentials(quietly(`samtools fixmate -m ${i}.bam fixed.bam; samtools view fixed.bam`))).toEqual(
      essentials(sam),
    );
    if (reference) expect(essentials(quietly(`samtools calmd ${i}.bam ${reference}`))).toEqual(essentials(sam));
    quietly(`samtools sort fixed.bam | samtools markdup - marked.bam; samtools sort -o sorted${i}.bam ${i}.bam`);
  });
  quietly(`samtools merge -f all.bam ${bams.map((_, i) => `sorted${i}.bam`).join(' ')}; samtools index all.bam`);
  const options = ['-I', 'all.bam', '--MODE', 'SUMMARY', ...(reference ? ['-R', reference] : [])];
  expect(run('PicardCommandLine', ['ValidateSamFile', ...options], { cwd: file() }).stdout).toMatch(
    /^No errors found$/m,
  );
}

itNeeding(TOOLS, 'short and long reads, on a FASTA and through a graph', async () => {
  const random = new Random(1);
  const generated = eventfulGraph(random, 60);
  // Picard takes N for a match of N, and samtools does not.
  const graph = {
    ...generated,
    segments: generated.segments.map(({ name, label }) => ({ name, label: label.replaceAll('N', 'A') })),
  };
  const fasta = `>hap0\n${referenceOf(graph)}\n`;
  const scored = (name, sequence) => ({ name, sequence, qualities: random.letters(sequence.length, '?FI') });
  const bams = [];
  for (const [kind, source] of [fasta, toGfa(graph)].entries()) {
    const pairs = times(50, (i) => {
      const fragment = random.letters(1) + walkLetters(random, graph, random.between(100, 500));
      return [fragment, reverseComplement(fragment)].map((strand) => scored(`p${kind}.${i}`, strand.slice(0, 150)));
    });
    const long = times(4, (i) => scored(`@${kind}.${i}`, noisy(`A${walkLetters(random, graph, 3000)}`, 0.03, random)));
    bams.push(
      await mapBytes(source, pairs.flat(), { format: 'bam', paired: true, secondary: 1, readGroup: group(kind) }),
    );
    bams.push(await mapBytes(source, long, { format: 'bam', cs: true }));
  }
  file('ref.fa', fasta);
  quietly('samtools faidx ref.fa; samtools dict ref.fa > ref.dict');
  validate(bams, 'ref.fa');
  const calls = run(
    'bash',
    ['-o', 'pipefail', '-c', 'bcftools mpileup -Ou -f ref.fa all.bam | bcftools call -mv --ploidy 2'],
    { cwd: file() },
  );
  expect(calls).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\tsample\nhap0\t/),
    stderr: expect.not.stringMatching(/\[[WE]:/),
  });
});

const GBZ = sharedData('gbz/micb-kir3dl1.v1.gbz');
const MATES = [1, 2].map((mate) => sharedData(`HG003-micb-kir3dl1_${mate}.fq.gz`));

itNeeding([...TOOLS, GBZ, ...MATES], 'real pairs, on a clipped graph of the human pangenome', async () => {
  const firstReads = (path) =>
    `${String(gunzipSync(readFileSync(path)))
      .split('\n', 600)
      .join('\n')}\n`;
  const mates = MATES.map((path, mate) => file(`${mate}.fq`, firstReads(path)));
  const dict = Buffer.from('chr6\t170805979\nchr19\t58617616\n');
  validate([await mapBytes(readFileSync(GBZ), mates, { format: 'bam', paired: true, onto: 'GRCh38', dict })]);
});
