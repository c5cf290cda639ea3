/** A simulated population as a phased VCF, compressed with BGZF as panels are. */
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { toBgzf } from '../src/io/compression/bgzf-writer.js';
import type { Population } from './support/population.js';

const ZERO: number = '0'.charCodeAt(0);

/** Haplotype 0 is the reference, and each two after it are a sample. */
function* vcfText(
  contig: string,
  { sequence, haplotypes, starts, ends, alleles, carries }: Population,
): Generator<Buffer> {
  const samples = Array.from({ length: (haplotypes - 1) / 2 }, (_, sample) => `S${sample + 1}`);
  yield Buffer.from(
    `##fileformat=VCFv4.2\n##contig=<ID=${contig},length=${sequence.length}>\n` +
      '##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">\n' +
      `#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t${samples.join('\t')}\n`,
  );
  const calls = Buffer.from(`${samples.map(() => '0|0').join('\t')}\n`);
  for (let site = 0; site < starts.length; site++) {
    // An insertion or a deletion is written with the letter before it.
    const start = starts[site] - (ends[site] - starts[site] === alleles[site].length ? 0 : 1);
    const ref = sequence.toString('latin1', start, ends[site]);
    const alt = sequence.toString('latin1', start, starts[site]) + alleles[site];
    for (let haplotype = 1; haplotype < haplotypes; haplotype++) {
      calls[2 * haplotype - 2] = ZERO + Number(carries(haplotype, site));
    }
    yield Buffer.concat([Buffer.from(`${contig}\t${start + 1}\t.\t${ref}\t${alt}\t.\t.\t.\tGT\t`), calls]);
  }
}

export function writePanel(path: string, contig: string, population: Population): Promise<void> {
  return pipeline(toBgzf(vcfText(contig, population)), createWriteStream(path));
}
