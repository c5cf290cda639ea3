import { nodeLength, overlapBetween, type Graph } from '../../graph/graph.js';
import { greater, lesser } from '../../text/integers.js';
import type { Hit } from '../hit.js';
import { AlleleAligner } from './allele-aligner.js';
import type { Block } from './blocks.js';
import { segmentLocus } from './plain-path.js';
import { LONG_ALLELE, MOST_VISITS } from './parameters.js';
import type { PartAligner } from './part-aligner.js';
import { tractAt, type Reference } from './reference.js';
import { firstWord, Kind, kindOf, locusOf, visitCount } from './segment-places.js';

/** Says where the letters of a hit's walk are on the reference. */
export class WalkBlocks {
  /** Whether the reference passes some node of the last walk more than once. */
  hasRepeatedNode: boolean = false;
  private readonly alleleAligner: AlleleAligner | undefined;
  private blocks: Block[] = [];
  /** The latest block of each diagonal. */
  private readonly latest: Map<number, Block> = new Map();

  constructor(
    private readonly graph: Graph,
    private readonly reference: Reference,
    aligner: PartAligner,
  ) {
    const { traced } = reference;
    this.alleleAligner = traced && new AlleleAligner(graph, reference, traced.places, traced.alleles, aligner);
  }

  /** Their query is the walk's aligned letters. They are as long as they can be, and come by ascending start. */
  of(hit: Hit): Block[] {
    const { graph, reference } = this;
    const { walk, startOffset, walkLetters } = hit;
    this.hasRepeatedNode = false;
    if (!reference.traced)
      return [{ start: 0, end: walkLetters, locus: segmentLocus(graph, walk[0]) + startOffset, tract: walk[0] >> 1 }];
    const { places, alleles } = reference.traced;
    this.blocks = [];
    this.latest.clear();
    for (let step = 0, at = 0 - startOffset; step < walk.length; step++) {
      const node = walk[step];
      const length = nodeLength(graph, node);
      if (step > 0) at -= overlapBetween(graph, walk[step - 1], node);
      const from = greater(0, 0 - at);
      const to = lesser(length, walkLetters - at);
      const visits = Math.min(MOST_VISITS, visitCount(places, node));
      this.hasRepeatedNode ||= visits > 1;
      for (let visit = 0; visit < visits; visit++) {
        const locus = locusOf(places, node, length, visit) + from;
        this.add(at + from, at + to, locus, tractAt(reference, locus));
      }
      if (kindOf(places, node) >= Kind.InAllele && alleles.lengths[firstWord(places, node)] >= LONG_ALLELE) {
        for (const { start, end, locus, tract } of this.alleleAligner?.blocksOf(node, from, to) ?? [])
          this.add(at + start, at + end, locus, tract);
      }
      at += length;
    }
    return this.blocks.sort((a, b) => a.start - b.start);
  }

  private add(start: number, end: number, locus: number, tract: number): void {
    const known = this.latest.get(locus - start);
    if (known && known.end >= start && known.tract === tract && known.locus < 0 === locus < 0) {
      known.end = Math.max(known.end, end);
      return;
    }
    const block = { start, end, locus, tract };
    this.blocks.push(block);
    this.latest.set(locus - start, block);
  }
}
