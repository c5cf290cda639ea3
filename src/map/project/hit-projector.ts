import type { Graph } from '../../graph/graph.js';
import { LinearAligner } from '../align/linear-aligner.js';
import { gapCost } from '../costs.js';
import type { Hit } from '../hit.js';
import { COSTS } from '../parameters.js';
import { blocksOfCigar, endLocus, within, type Block } from './blocks.js';
import { bestChain, partsAround, type ChainRules } from './chains.js';
import {
  LEAST_FIRST_PART,
  LEAST_OTHER_PART,
  MATE_BONUS,
  QUALITY_PER_LETTER,
  REALIGNED_FLANK,
  REALIGNMENT_COSTS,
  REMOTE,
  WIDEST_FILL,
} from './parameters.js';
import { eventCount, mismatchCount } from './cigar-scores.js';
import type { Part } from './part.js';
import { PartAligner } from './part-aligner.js';
import { Projection } from './projection.js';
import type { Reference } from './reference.js';
import { WalkBlocks } from './walk-blocks.js';

/** The positions on the reference at which a read's mate would have it. */
export interface Vicinity {
  readonly from: number;
  readonly to: number;
}

/** A chain that lies in an insertion and runs the same way is a copy of the letters beside it. */
const interrupts: ChainRules['interrupts'] = ({ blocks: [inner] }, before, after) =>
  inner.locus < 0 !== before.locus < 0 || after.locus - endLocus(before) >= LEAST_OTHER_PART;

/** The gaps of a walk are alleles that the graph knows, so they cost only what rules out chance at a read's end. */
function rulesForKnownGaps(maxGap: number): ChainRules {
  return {
    leastScore: LEAST_OTHER_PART,
    widestFill: WIDEST_FILL,
    interrupts,
    gapCost: (queryLetters, referenceLetters) => {
      const gap = Math.abs(queryLetters - referenceLetters);
      return gap > maxGap ? Infinity : Math.log2(1 + gap);
    },
  };
}

/** Where the reference passes a node twice, a gap may only be a leap between copies, and costs what a new one would. */
function rulesForCopies(maxGap: number, read: Uint8Array, vicinity: Vicinity | undefined): ChainRules {
  const hash = read.reduce((sum, code) => Math.imul(sum ^ code, 0x01000193), 0);
  return {
    leastScore: LEAST_OTHER_PART,
    widestFill: WIDEST_FILL,
    interrupts,
    gapCost: (queryLetters, referenceLetters) => {
      const gap = Math.abs(queryLetters - referenceLetters);
      const mismatch = Math.min(queryLetters, referenceLetters) > 0 ? COSTS.mismatch : 0;
      return gap > maxGap ? Infinity : (gapCost(COSTS, gap) + mismatch) / COSTS.match;
    },
    bonus: ({ start, locus }) => {
      const isNear = vicinity && Math.abs(locus) >= vicinity.from && Math.abs(locus) <= vicinity.to;
      // Less than any cost, it spreads reads evenly over copies that are as good.
      const tieBreak = (Math.imul(hash ^ Math.imul(locus - start, 0x2c1b3c6d), 0x9e3779b1) >>> 16) / 2 ** 24;
      return (isNear ? MATE_BONUS : 0) + tieBreak;
    },
  };
}

/** Turns a chain of the walk's letters into groups of the read's. `columns` are the hit's, with the walk for a reference. */
function groupsOf(chain: readonly Block[], columns: readonly Block[]): Block[][] {
  const groups: Block[][] = [];
  let column = 0;
  for (const { start, end, locus, tract } of chain) {
    const group: Block[] = [];
    while (column < columns.length && endLocus(columns[column]) <= start) column++;
    for (let next = column; next < columns.length && columns[next].locus < end; next++) {
      const [from, to] = [Math.max(start, columns[next].locus), Math.min(end, endLocus(columns[next]))];
      const shift = columns[next].start - columns[next].locus;
      group.push({ start: from + shift, end: to + shift, locus: locus + from - start, tract });
    }
    if (group.length > 0) groups.push(group);
  }
  return groups;
}

/** From the margin by which a chain beats the best that puts its letters elsewhere. */
function visitQuality(chain: readonly Block[], blocks: readonly Block[], rules: ChainRules): number {
  const diagonals = new Set(chain.map(({ start, locus }) => locus - start));
  const others = within(blocks, chain[0].start, chain[chain.length - 1].end).filter(
    ({ start, locus }) => !diagonals.has(locus - start),
  );
  if (others.length === 0) return Infinity;
  return Math.max(0, Math.floor(QUALITY_PER_LETTER * (bestChain(chain, rules).score - bestChain(others, rules).score)));
}

/** Projects any hit: it chains the places of the walk's letters, and aligns the read again wherever those leave a gap. */
export class HitProjector {
  private readonly aligner: PartAligner;
  private readonly walkBlocks: WalkBlocks;
  private readonly usualRules: ChainRules;

  constructor(
    graph: Graph,
    private readonly reference: Reference,
    private readonly maxGap: number,
  ) {
    this.aligner = new PartAligner(reference, new LinearAligner(REALIGNMENT_COSTS));
    this.walkBlocks = new WalkBlocks(graph, reference, this.aligner);
    this.usualRules = rulesForKnownGaps(maxGap);
  }

  /** The hit's parts on the reference, the best first. `read` has the codes of the hit's letters alone. */
  project(hit: Hit, read: Uint8Array, readLength: number, vicinity: Vicinity | undefined): Projection[] {
    const blocks = this.walkBlocks.of(hit);
    if (blocks.length === 0) return [];
    const { hasRepeatedNode } = this.walkBlocks;
    const rules = hasRepeatedNode ? rulesForCopies(this.maxGap, read, vicinity) : this.usualRules;
    const columns = blocksOfCigar(hit.cigar, 0, 0, 0);
    const outlines = partsAround(bestChain(blocks, rules), blocks, rules)
      .map((chain) => ({ chain, groups: groupsOf(chain, columns) }))
      .filter(({ groups }) => groups.length > 0);

    const projections: Projection[] = [];
    outlines.forEach(({ chain, groups }, i) => {
      const from = (projections.at(-1)?.end ?? hit.start) - hit.start;
      const to = outlines[i + 1]?.groups[0][0].start ?? read.length;
      const part = this.aligner.align(read, { groups, from, to }, REALIGNED_FLANK);
      const projection = this.projectionOf(hit, part, groups[0][0].locus < 0).rescore(readLength);
      if (hasRepeatedNode) projection.visitQuality = visitQuality(chain, blocks, rules);
      projection.quality = Math.min(hit.quality, projection.visitQuality);
      if (isRemote(projection)) projection.quality = Math.min(projection.quality, REMOTE.quality);
      if (isConvincing(projection)) projections.push(projection);
    });
    return projections.sort((a, b) => b.score - a.score);
  }

  private projectionOf(hit: Hit, part: Part, isReverse: boolean): Projection {
    const { start, end } = part;
    const { tract, locus } = part.blocks[0];
    return isReverse
      ? new Projection(this.reference, hit, hit.end - end, hit.end - start, true, tract, locus, part.cigar())
      : new Projection(this.reference, hit, hit.start + start, hit.start + end, false, tract, locus, part.cigar());
  }
}

function isRemote({ hit, start, end, cigar }: Projection): boolean {
  return end - start <= REMOTE.longest && eventCount(cigar) - eventCount(hit.cigar) > REMOTE.eventRate * (end - start);
}

/** Whether it has clearly more matches than any two sequences could be made to have. */
function isConvincing({ hit, matches, cigar }: Projection): boolean {
  return matches - Math.max(0, mismatchCount(cigar) - hit.edits) >= Math.min(LEAST_FIRST_PART, hit.matches / 2);
}
