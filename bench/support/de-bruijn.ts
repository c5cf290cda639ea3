/** A de Bruijn graph by BCALM 2, and the matches that its k-mers imply. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { cached } from './cache.js';
import { bacterium } from './data.js';
import type { Interval } from './intervals.js';
import { FileWriter, readSequences, reverseComplementInPlace, writeFasta } from './sequences.js';

export const K: number = 31;
export const PYLORI: readonly string[] = ['ELS37', 'G27', 'Gambia94_24', 'Puno120', 'SJM180'].map((strain) =>
  bacterium('H.Pylori', strain),
);

/** Writes the graph of every k-mer in a FASTA file as GFA, and returns `path`. */
export function writeDeBruijnGraph(path: string, fasta: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'panmem-bcalm-'));
  try {
    const options = ['-kmer-size', String(K), '-abundance-min', '1', '-nb-cores', '1', '-max-memory', '1000'];
    execFileSync('bcalm', ['-in', fasta, '-out', 'graph', ...options], {
      cwd: folder,
      stdio: 'pipe',
      maxBuffer: 1 << 28,
    });
    const file = new FileWriter(path);
    for (const [, name, tags, label] of readFileSync(join(folder, 'graph.unitigs.fa'), 'latin1').matchAll(
      /^>(\d+)(.*)\n(.*)/gm,
    )) {
      file.add(`S\t${name}\t${label}\n`);
      for (const [, side, to, toSide] of tags.matchAll(/L:([+-]):(\d+):([+-])/g))
        file.add(`L\t${name}\t${side}\t${to}\t${toSide}\t${K - 1}M\n`);
    }
    file.close();
    return path;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function forEachKmer(letters: Buffer, visit: (start: number, kmer: bigint) => void): void {
  for (let i = 0, kmer = 0n, known = 0; i < letters.length; i++) {
    const code = 'ACGT'.indexOf(String.fromCharCode(letters[i]));
    kmer = BigInt.asUintN(2 * K, (kmer << 2n) | BigInt(code & 3));
    known = code < 0 ? 0 : known + 1;
    if (known >= K) visit(i + 1 - K, kmer);
  }
}

/** A read's maximal runs of k-mers that the genomes have, on either strand. The graph spells each run in one way. */
export function kmerRuns(genomes: readonly Buffer[]): (read: Buffer) => Interval[] {
  const all = new BigUint64Array(2 * genomes.reduce((sum, { length }) => sum + length, 0));
  let count = 0;
  for (const genome of genomes) {
    const reverse = Buffer.from(genome);
    reverseComplementInPlace(reverse);
    for (const strand of [genome, reverse]) forEachKmer(strand, (_, kmer) => (all[count++] = kmer));
  }
  const sorted = all.subarray(0, count).sort();
  const has = (kmer: bigint): boolean => {
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] < kmer) low = middle + 1;
      else high = middle;
    }
    return sorted[low] === kmer;
  };
  return (read) => {
    const runs: { start: number; end: number; count: number }[] = [];
    forEachKmer(read, (start, kmer) => {
      if (!has(kmer)) return;
      const last = runs.at(-1);
      if (last?.end === start + K - 1) last.end++;
      else runs.push({ start, end: start + K, count: 1 });
    });
    return runs;
  };
}

/** The five genomes in one file, and their graph. */
export async function pyloriFiles(): Promise<{ fasta: string; graph: string }> {
  const fasta = await cached('pylori.fa', async (path) =>
    writeFasta(path, (await Promise.all(PYLORI.map(readSequences))).flat()),
  );
  return { fasta, graph: await cached('pylori.gfa', (path) => writeDeBruijnGraph(path, fasta)) };
}
