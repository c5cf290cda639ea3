/**
 * The records of some VCF files that have an allele for the graph, in the order in which they were read.
 *
 * Each point between two letters of a contig has two *stops*: `2p` before any insertion at the point `p`, and `2p + 1`
 * after it. An allele leads from one stop to a later one, and two alleles clash just if those ranges overlap.
 */
import { localArray, NumberList, withRoom } from '../memory/arrays.js';

export function pointOf(stop: number): number {
  return stop >>> 1;
}

/** The letters that `a` and `b` share at their start, and then those that the rest share at their end. */
export function sharedEnds(a: Uint8Array, b: Uint8Array): { prefix: number; suffix: number } {
  const most = Math.min(a.length, b.length);
  let prefix = 0;
  while (prefix < most && a[prefix] === b[prefix]) prefix++;
  let suffix = 0;
  while (prefix + suffix < most && a[a.length - 1 - suffix] === b[b.length - 1 - suffix]) suffix++;
  return { prefix, suffix };
}

export class Sites {
  /** For each site: its FASTA record, and its POS. */
  readonly contigs: NumberList = new NumberList();
  readonly positions: NumberList = new NumberList();
  /** Site `s` has the alleles `[firstAlleles[s], firstAlleles[s + 1])`, one for each ALT. */
  readonly firstAlleles: NumberList = new NumberList();
  /** For each allele, its two stops. They are equal if a haplotype that has it follows the reference. */
  readonly froms: NumberList = new NumberList();
  readonly tos: NumberList = new NumberList();
  /** Allele `a` spells the codes `letters[letterStarts[a], letterStarts[a + 1])`. */
  letters: Uint8Array = new Uint8Array(1024);
  readonly letterStarts: NumberList = new NumberList();

  constructor() {
    this.firstAlleles.push(0);
    this.letterStarts.push(0);
  }

  get count(): number {
    return this.contigs.length;
  }

  get letterCount(): number {
    return this.letterStarts.items[this.froms.length];
  }

  /** Gives the open site an ALT that replaces the letters `[start, end)`. */
  addAllele(start: number, end: number, letters: Uint8Array): void {
    const used = this.letterCount;
    this.letters = withRoom(this.letters, used + letters.length);
    this.letters.set(letters, used);
    this.letterStarts.push(used + letters.length);
    this.froms.push(start === end ? 2 * start : 2 * start + 1);
    this.tos.push(start === end ? 2 * end + 1 : 2 * end);
  }

  /** Gives it one that adds nothing to the graph. */
  addReferenceAllele(): void {
    this.letterStarts.push(this.letterCount);
    this.froms.push(0);
    this.tos.push(0);
  }

  /** Closes the open site and returns its number, or drops it and returns -1 if it adds nothing. */
  endSite(contig: number, position: number): number {
    const first = this.firstAlleles.items[this.count];
    let allele = first;
    while (allele < this.froms.length && this.isReference(allele)) allele++;
    if (allele === this.froms.length) {
      this.froms.length = this.tos.length = first;
      this.letterStarts.length = first + 1;
      return -1;
    }
    this.contigs.push(contig);
    this.positions.push(position);
    this.firstAlleles.push(this.froms.length);
    return this.count - 1;
  }

  isReference(allele: number): boolean {
    return this.tos.items[allele] === 0;
  }

  lengthOf(allele: number): number {
    return this.letterStarts.items[allele + 1] - this.letterStarts.items[allele];
  }

  lettersOf(allele: number): Uint8Array {
    return this.letters.subarray(this.letterStarts.items[allele], this.letterStarts.items[allele + 1]);
  }

  /** The last stop of any of a site's alleles. */
  lastStop(site: number): number {
    let stop = 0;
    for (let allele = this.firstAlleles.items[site]; allele < this.firstAlleles.items[site + 1]; allele++) {
      stop = Math.max(stop, this.tos.items[allele]);
    }
    return stop;
  }

  /** A site's alleles, without those that add nothing. */
  allelesOf(site: number): number[] {
    const alleles = [];
    for (let allele = this.firstAlleles.items[site]; allele < this.firstAlleles.items[site + 1]; allele++) {
      if (!this.isReference(allele)) alleles.push(allele);
    }
    return alleles;
  }

  /** Orders the alleles of one contig by their stops, then by length, then by their letters. */
  readonly compareAlleles = (a: number, b: number): number => {
    const { letters } = this;
    const length = this.lengthOf(a);
    let order =
      this.froms.items[a] - this.froms.items[b] || this.tos.items[a] - this.tos.items[b] || length - this.lengthOf(b);
    const starts = this.letterStarts.items;
    for (let i = 0; order === 0 && i < length; i++) order = letters[starts[a] + i] - letters[starts[b] + i];
    return order;
  };

  /** Orders the sites of one contig as if their files were merged. */
  readonly compareSites = (a: number, b: number): number => this.positions.items[a] - this.positions.items[b] || a - b;

  /** Where each run of sites ends that are of one contig and in order. A file has one run for each contig. */
  sortedRunEnds(): number[] {
    const { items } = this.contigs;
    const ends = [];
    for (let site = 1; site < this.count; site++) {
      if (items[site] !== items[site - 1] || this.compareSites(site - 1, site) > 0) ends.push(site);
    }
    return [...ends, this.count];
  }

  /** Each contig's sites, in the order of `compareSites`. */
  byContig(contigCount: number): Uint32Array[] {
    const ends = localArray(Uint32Array, contigCount + 1);
    const contigs = this.contigs.view();
    for (const contig of contigs) ends[contig + 1]++;
    for (let contig = 0; contig < contigCount; contig++) ends[contig + 1] += ends[contig];
    const order = localArray(Uint32Array, this.count);
    contigs.forEach((contig, site) => (order[ends[contig]++] = site));
    return Array.from({ length: contigCount }, (_, contig) =>
      order.subarray(contig === 0 ? 0 : ends[contig - 1], ends[contig]).sort(this.compareSites),
    );
  }
}
