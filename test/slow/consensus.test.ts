import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { CHROMOSOME_20, PANEL, sharedData } from '../../bench/support/data.js';
import { CLI, itNeeding, run, scratch } from '../support/cli.js';
import { buildVariationGraph, inspectHaplotypes, lines, textOf } from '../support/library.js';
import { digest, parseGfa } from '../variants/support.js';

const file = scratch();

function shell(script: string, ...args: string[]) {
  const { status, stdout, stderr } = run('bash', ['-o', 'pipefail', '-ec', script, 'bash', ...args], { cwd: file() });
  expect(status, stderr).toBe(0);
  return stdout;
}

/** Compares both haplotypes of each sample, and returns the graph, with how many it compared. The reference has one contig. */
async function compareWithConsensus(fasta: string, vcf: string) {
  shell('gzip -dcf "$1" > ref.fa; gzip -dc "$2" | bgzip -l 0 > calls.vcf.gz; tabix -f calls.vcf.gz', fasta, vcf);
  const { bases, gfa } = await buildVariationGraph(fasta, { vcf });
  const text = await textOf(gfa());
  const [, ...haplotypes] = parseGfa(text).paths;
  for (const { name, letters } of haplotypes) {
    const [sample, haplotype] = name.split('#');
    const consensus = shell('bcftools consensus -f ref.fa -s "$1" -H "$2" calls.vcf.gz', sample, haplotype);
    // A failure must not print megabases.
    expect(letters === lines(consensus).slice(1).join('').toUpperCase(), name).toBe(true);
  }
  return { bases, text, compared: haplotypes.length };
}

for (const [fasta, vcf, haplotypes] of [
  ['vcf/tiny.fa', 'vcf/tiny.vcf.gz', 2],
  ['vcf/y.fa', 'vcf/y.vcf.gz', 2],
  ['vcf/c.fa', 'vcf/c.vcf.gz', 0],
] as const) {
  const files = [sharedData(fasta), sharedData(vcf)] as const;
  itNeeding(['bcftools', 'tabix', ...files], `${vcf} builds, with the haplotypes of bcftools consensus`, async () => {
    expect((await compareWithConsensus(...files)).compared).toBe(haplotypes);
  });
}

const MHC = [sharedData('MHC-CHM13.fa.gz'), sharedData('MHC.vcf.gz')] as const;
itNeeding(['bcftools', 'tabix', ...MHC], "so does the MHC, within 3% of the letters of Cactus's graph", async () => {
  const { bases, text, compared } = await compareWithConsensus(...MHC);
  expect(compared).toBe(4);
  expect(Math.abs(bases / 5.18e6 - 1)).toBeLessThan(0.03);
  // Stored GAF names these segments, so they must not change.
  expect(digest(text)).toBe('5da6ac996927c9c6');
});

itNeeding(['bcftools', 'tabix', CHROMOSOME_20, PANEL], 'so does a real panel of 600 haplotypes', async () => {
  // The variants end at 4 Mbp.
  shell(
    'head -n 70000 <(gzip -dc "$1") > start.fa; gzip -dc "$2" | cut -f 1-11 | gzip -1 > two.vcf.gz',
    CHROMOSOME_20,
    PANEL,
  );
  expect((await compareWithConsensus(file('start.fa'), file('two.vcf.gz'))).compared).toBe(4);
  const listed = await inspectHaplotypes(file('start.fa'), { vcf: PANEL });
  expect(listed.map(({ ranges }) => ranges.length)).toEqual(Array(601).fill(1));
});

itNeeding(['bcftools'], 'the command that the refusal of BCF gives does work', () => {
  file('a.fa', '>a\nACGT\n');
  const header = '##fileformat=VCFv4.2\n##contig=<ID=a>\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n';
  file('a.vcf', `${header}a\t2\t.\tC\tT\t.\t.\t.\n`);
  const build = `"$1" "$2" build a.fa --vcf`;
  shell(
    `bcftools view -Ob a.vcf > 'my calls.bcf'; gzip -k 'my calls.bcf'; ${build} a.vcf > a.gfa`,
    process.execPath,
    CLI,
  );
  for (const name of ['my calls.bcf', 'my calls.bcf.gz']) {
    const { stderr } = run(process.execPath, [CLI, 'build', 'a.fa', '--vcf', name], { cwd: file() });
    const [, command] = /is BCF.*give --vcf -, and pipe in the output of: (.*)/.exec(stderr);
    expect(shell(`${command} | ${build} -`, process.execPath, CLI)).toBe(readFileSync(file('a.gfa'), 'utf8'));
  }
});
