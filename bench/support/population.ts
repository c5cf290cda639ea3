/**
 * Simulated haplotypes of any sequence. A variant lies every 100 bases on average, and a fifth of them are insertions
 * or deletions of up to 6 bases. The sites depend on the sequence and the seed alone, not on the number of haplotypes.
 *
 * Haplotype 0 is the sequence. In each block of 100 sites the others are shuffled onto the leaves of a balanced tree,
 * and each variant belongs to the leaves under one branch, at a depth that is drawn evenly. So haplotypes share alleles
 * over some 10 kb, and as in a real population a variant's frequency f has a density of about 1 / f.
 */
import { Random } from './random.js';
import { substitute, type ReadSource } from './sequences.js';

const SPACING: number = 100;
const INDEL_SHARE: number = 0.2;
const LONGEST_INDEL: number = 6;
const SITES_A_BLOCK: number = 100;
const UNKNOWN: number = 'N'.charCodeAt(0);

export interface Population {
  readonly sequence: Buffer;
  readonly haplotypes: number;
  /** Site `i` replaces `sequence[starts[i], ends[i])` with `alleles[i]`. Sites never touch each other or the ends. */
  readonly starts: readonly number[];
  readonly ends: readonly number[];
  readonly alleles: readonly string[];
  carries(haplotype: number, site: number): boolean;
}

function drawSites(sequence: Buffer, random: Random): Pick<Population, 'starts' | 'ends' | 'alleles'> {
  const [starts, ends, alleles]: [number[], number[], string[]] = [[], [], []];
  for (let at = 0; ;) {
    at += 1 + Math.floor(-(SPACING - 1.5) * Math.log(1 - random.fraction()));
    if (at + LONGEST_INDEL >= sequence.length) return { starts, ends, alleles };
    if (sequence[at] === UNKNOWN) continue;
    starts.push(at);
    if (!random.chance(INDEL_SHARE)) alleles.push(String.fromCharCode(substitute(sequence[at++], random)));
    else if (random.chance(0.5)) alleles.push(random.letters(random.between(1, LONGEST_INDEL)));
    else {
      alleles.push('');
      at += random.between(1, LONGEST_INDEL);
    }
    ends.push(at);
  }
}

function drawCarriers(sites: number, leaves: number, random: Random): Population['carries'] {
  const blocks = Math.ceil(sites / SITES_A_BLOCK);
  const leafOf = new Uint32Array(blocks * leaves);
  const order = Array.from({ length: leaves }, (_, leaf) => leaf);
  for (let block = 0; block < blocks; block++) leafOf.set(random.shuffled(order), block * leaves);
  const [firstLeaf, endLeaf] = [new Uint32Array(sites), new Uint32Array(sites)];
  const height = Math.ceil(Math.log2(Math.max(2, leaves)));
  for (let site = 0; site < sites; site++) {
    const branches = Math.min(leaves, 2 ** random.between(1, height));
    const branch = random.below(branches);
    firstLeaf[site] = (branch * leaves) / branches;
    endLeaf[site] = ((branch + 1) * leaves) / branches;
  }
  return (haplotype, site) => {
    if (haplotype === 0) return false;
    const leaf = leafOf[Math.floor(site / SITES_A_BLOCK) * leaves + haplotype - 1];
    return leaf >= firstLeaf[site] && leaf < endLeaf[site];
  };
}

export function simulatePopulation(sequence: Buffer, haplotypes: number, seed: number = 1): Population {
  const random = new Random(seed);
  const sites = drawSites(sequence, random);
  const carries = drawCarriers(sites.starts.length, Math.max(1, haplotypes - 1), random);
  return { sequence, haplotypes, ...sites, carries };
}

/** Reads from random haplotypes. */
export function placesOnHaplotypes({ sequence, haplotypes, starts, ends, alleles, carries }: Population): ReadSource {
  const firstSiteEndingAfter = (position: number): number => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] > position) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return (read, random) => {
    for (let filled = 0; filled < read.length;) {
      const haplotype = random.below(haplotypes);
      let at = random.below(sequence.length);
      filled = 0;
      for (
        let site = firstSiteEndingAfter(at);
        site < starts.length && filled + starts[site] - at < read.length;
        site++
      ) {
        if (!carries(haplotype, site)) continue;
        if (at < starts[site]) filled += sequence.copy(read, filled, at, starts[site]);
        filled += read.write(alleles[site], filled, 'latin1');
        at = ends[site];
      }
      // This falls short at the sequence's end, and then the read is drawn again.
      filled += sequence.copy(read, filled, at);
    }
  };
}
