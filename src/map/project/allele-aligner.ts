import { nodeLength, nodeLetter, type Graph } from '../../graph/graph.js';
import { AlleleAnchors } from './allele-anchors.js';
import { NO_EXIT, type Alleles } from './alleles.js';
import { BLOCK_FIELDS, clipped, endLocus, turned, type Block } from './blocks.js';
import { bestChain, partsAround, type ChainRules } from './chains.js';
import { reverseComplement } from './codes.js';
import {
  ALLELE_FLANK,
  ALLELE_SEED,
  LEAST_ALLELE_BLOCK,
  LEAST_ALLELE_CHAIN,
  WIDEST_SURROUNDINGS,
} from './parameters.js';
import type { PartAligner } from './part-aligner.js';
import { spellLoci, tractAt, type Reference } from './reference.js';
import { detailOf, firstWord, isOnReference, kindOf, locusOf, type SegmentPlaces } from './segment-places.js';

/** Where a walk that leaves a node is on the reference. */
interface Departure {
  readonly locus: number;
  readonly tract: number;
  /** The letters since the last that is aligned. */
  readonly slack: number;
}

function chainRules(leastScore: number): ChainRules {
  return {
    leastScore,
    // A copy may have diverged too far for seeds.
    widestFill: Infinity,
    gapCost: (queryLetters, referenceLetters) => {
      const cost = 2 * Math.log2(1 + Math.abs(queryLetters - referenceLetters));
      return Math.min(leastScore, cost + Math.max(queryLetters, referenceLetters) / 32);
    },
    interrupts: () => true,
  };
}

/**
 * Aligns each allele to the reference around its ends, when a read first needs it. The result depends on the allele alone, so
 * the threads share it, and two that make it at once agree.
 */
export class AlleleAligner {
  constructor(
    private readonly graph: Graph,
    private readonly reference: Reference,
    private readonly places: SegmentPlaces,
    private readonly alleles: Alleles,
    private readonly aligner: PartAligner,
  ) {}

  /** The blocks of the letters `[from, to)` of a node of an allele, counted from the node's start. O(log blocks + result). */
  blocksOf(node: number, from: number, to: number): Block[] {
    const { places } = this;
    const [length, offset] = [nodeLength(this.graph, node), detailOf(places, node)];
    const isTurned = ((kindOf(places, node) ^ node) & 1) === 1;
    const [first, stop] = isTurned ? [length - to, length - from] : [from, to];
    const fields = this.alignment(firstWord(places, node));
    const blocks: Block[] = [];
    for (let i = firstEndingAfter(fields, offset + first); i < fields.length; i += BLOCK_FIELDS) {
      if (fields[i] >= offset + stop) break;
      const block = clipped(this.blockAt(fields, i, offset), first, stop);
      blocks.push(isTurned ? turned(block, length) : block);
    }
    return isTurned ? blocks.reverse() : blocks;
  }

  private blockAt(fields: Float64Array, at: number, offset: number): Block {
    const locus = fields[at + 2];
    return { start: fields[at] - offset, end: fields[at + 1] - offset, locus, tract: tractAt(this.reference, locus) };
  }

  /** The allele's blocks as they are stored, in order. Those of its flanks lie before 0 and after its length. */
  private alignment(allele: number): Float64Array {
    const { storedAt, stored, storedLength } = this.alleles;
    const known = Atomics.load(storedAt, allele);
    if (known > 0) return stored.subarray(known, known + stored[known - 1]);
    const fields = Float64Array.from(this.align(allele).flatMap(({ start, end, locus }) => [start, end, locus]));
    if (Atomics.load(storedAt, allele) > 0 || Atomics.load(storedLength, 0) > stored.length) return fields;
    const at = Atomics.add(storedLength, 0, 1 + fields.length) + 1;
    if (at + fields.length > stored.length) return fields;
    stored[at - 1] = fields.length;
    stored.set(fields, at);
    Atomics.store(storedAt, allele, at);
    return fields;
  }

  private departure(node: number): Departure | undefined {
    const { places, reference } = this;
    const length = nodeLength(this.graph, node);
    if (isOnReference(kindOf(places, node))) {
      const locus = locusOf(places, node, length, 0);
      return { locus: locus + length, tract: tractAt(reference, locus), slack: 0 };
    }
    const offset = detailOf(places, node);
    const fields = this.alignment(firstWord(places, node));
    const isTurned = ((kindOf(places, node) ^ node) & 1) === 1;
    let at = firstEndingAfter(fields, isTurned ? offset : offset + length - 1);
    if (!isTurned && !(fields[at] < offset + length)) at -= BLOCK_FIELDS;
    if (at < 0 || at >= fields.length) return undefined;
    const stored = this.blockAt(fields, at, offset);
    const block = clipped(isTurned ? turned(stored, length) : stored, -Infinity, length);
    return { locus: endLocus(block), tract: block.tract, slack: length - block.end };
  }

  /** The loci at which a tract begins and ends, on the strand of the letter before a departure. */
  private tractBounds({ locus, tract }: Departure): [number, number] {
    const { tractStarts } = this.reference;
    return locus > 0 ? [tractStarts[tract], tractStarts[tract + 1]] : [-tractStarts[tract + 1], -tractStarts[tract]];
  }

  private flankBefore(departure: Departure | undefined): Uint8Array {
    if (!departure) return new Uint8Array(0);
    const from = Math.max(this.tractBounds(departure)[0], departure.locus - ALLELE_FLANK);
    return spellLoci(this.reference, from, departure.locus);
  }

  /** The positions near the allele's ends, and those between them unless the ends are far apart. */
  private surroundings(ends: readonly Departure[], length: number): { from: number; to: number; tract: number }[] {
    const { tractStarts } = this.reference;
    const [low, high] = ends
      .map(({ locus, tract }) => ({
        from: Math.max(tractStarts[tract], Math.abs(locus) - length - ALLELE_FLANK),
        to: Math.min(tractStarts[tract + 1], Math.abs(locus) + length + ALLELE_FLANK),
        tract,
      }))
      .sort((a, b) => a.from - b.from || a.to - b.to);
    if (!high) return [low];
    return low.tract === high.tract && high.from - low.to <= WIDEST_SURROUNDINGS
      ? [{ ...low, to: high.to }]
      : [low, high];
  }

  private spell(allele: number, head: Uint8Array, tail: Uint8Array): Uint8Array {
    const { graph, places } = this;
    const { steps, stepStarts, lengths } = this.alleles;
    const query = new Uint8Array(head.length + lengths[allele] + tail.length);
    query.set(head);
    for (const node of steps.subarray(stepStarts[allele], stepStarts[allele + 1])) {
      const at = head.length + detailOf(places, node);
      for (let i = nodeLength(graph, node) - 1; i >= 0; i--) query[at + i] = nodeLetter(graph, node, i);
    }
    query.set(tail, head.length + lengths[allele]);
    return query;
  }

  private align(allele: number): Block[] {
    const { entries, exits, lengths } = this.alleles;
    const entry = this.departure(entries[allele]);
    const exit = exits[allele] === NO_EXIT ? undefined : this.departure(exits[allele] ^ 1);
    const ends = [entry, exit].filter((end) => end !== undefined);
    if (ends.length === 0) return [];
    const head = this.flankBefore(entry);
    const query = this.spell(allele, head, reverseComplement(this.flankBefore(exit)));

    const anchors: Block[] = [];
    const finder = new AlleleAnchors(query);
    for (const { from, to, tract } of this.surroundings(ends, lengths[allele])) {
      finder.addMatches(spellLoci(this.reference, from, to), from, tract, anchors);
      finder.addMatches(spellLoci(this.reference, -to, -from), -to, tract, anchors);
    }
    if (anchors.length === 0) return [];
    anchors.sort((a, b) => a.start - b.start);
    // An allele inside letters that resemble nothing is part of those, and needs as much as they would.
    const reach = ends.reduce((sum, { slack }) => sum + slack, lengths[allele]);
    const rules = chainRules(Math.min(LEAST_ALLELE_CHAIN, Math.max(2 * ALLELE_SEED, reach / 3)));
    const blocks = this.alignChains(query, partsAround(bestChain(anchors, rules), anchors, rules));
    return blocks.map((block) => ({ ...block, start: block.start - head.length, end: block.end - head.length }));
  }

  private alignChains(query: Uint8Array, chains: readonly Block[][]): Block[] {
    const blocks: Block[] = [];
    let from = 0;
    chains.forEach((chain, i) => {
      const outline = { groups: chain.map((block) => [block]), from, to: chains[i + 1]?.[0].start ?? query.length };
      const part = this.aligner.align(query, outline, ALLELE_SEED / 2);
      const kept = part.blocks.filter(
        ({ start, end, locus }) => end - start - 3 * part.mismatches(start, locus, end - start) >= LEAST_ALLELE_BLOCK,
      );
      for (const block of chain[0].locus < 0 ? kept.map((each) => turned(each, query.length)).reverse() : kept)
        blocks.push(block);
      from = blocks.at(-1)?.end ?? from;
    });
    return blocks;
  }
}

/** Where the fields of the first block that ends after `position` are, or the fields' length. */
function firstEndingAfter(fields: Float64Array, position: number): number {
  let low = 0;
  for (let high = fields.length / BLOCK_FIELDS; low < high;) {
    const middle = (low + high) >> 1;
    if (fields[BLOCK_FIELDS * middle + 1] > position) high = middle;
    else low = middle + 1;
  }
  return BLOCK_FIELDS * low;
}
