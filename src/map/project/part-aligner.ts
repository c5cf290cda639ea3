import type { LinearAligner } from '../align/linear-aligner.js';
import { appendBlock, blocksOfCigar, clipped, endLocus, turned, within, type Block } from './blocks.js';
import { reverseComplement } from './codes.js';
import { LONGEST_EXTENSION, WIDEST_FILL } from './parameters.js';
import { Part } from './part.js';
import { spellLoci, type Reference } from './reference.js';

/** An extension may stray this far from its diagonal. */
const EXTENSION_SLACK: number = 40;

/** What is known of one part of a query, on either strand. */
export interface Outline {
  /** In order. The gaps inside a group have been aligned already, and those between groups have not. */
  readonly groups: readonly (readonly Block[])[];
  /** The part may grow within `[from, to)` of the query. */
  readonly from: number;
  readonly to: number;
}

function turnedOutline({ groups, from, to }: Outline, length: number): Outline {
  const turnedGroups = groups.map((group) => group.map((block) => turned(block, length)).reverse()).reverse();
  return { groups: turnedGroups, from: length - to, to: length - from };
}

/** Takes `flank` letters off each side of each gap between groups. The part's first and last letters stay. */
function trustedBlocks({ groups }: Outline, flank: number): Block[] {
  const trusted: Block[] = [];
  groups.forEach((group, i) => {
    const [first, last] = [group[0], group[group.length - 1]];
    const from = i === 0 ? first.start : first.start + flank;
    const to = i === groups.length - 1 ? last.end : last.end - flank;
    if (from < to) for (const block of within(group, from, to)) trusted.push(block);
    else if (i === 0) trusted.push(clipped(first, 0, first.start + 1));
    else if (i === groups.length - 1) trusted.push(clipped(last, last.end - 1, last.end));
    else if (last.end - trusted[trusted.length - 1].end > WIDEST_FILL) {
      const middle = (last.start + last.end) >> 1;
      trusted.push(clipped(last, middle, middle + 1));
    }
  });
  return trusted;
}

/** Aligns the letters between and beyond an outline's blocks. */
export class PartAligner {
  constructor(
    private readonly reference: Reference,
    private readonly aligner: LinearAligner,
  ) {}

  /** If the outline is on the reverse strand, the result is of the query's reverse complement. */
  align(query: Uint8Array, outline: Outline, flank: number): Part {
    if (outline.groups[0][0].locus < 0)
      return this.align(reverseComplement(query), turnedOutline(outline, query.length), flank);
    const trusted = trustedBlocks(outline, flank);
    const [first, last] = [trusted[0], trusted[trusted.length - 1]];
    const from = Math.max(outline.from, first.start - LONGEST_EXTENSION);
    const to = Math.min(outline.to, last.end + LONGEST_EXTENSION);
    const { tractStarts } = this.reference;
    const origin = Math.max(tractStarts[first.tract], first.locus - (first.start - from) - EXTENSION_SLACK);
    const stop = Math.min(tractStarts[first.tract + 1], endLocus(last) + (to - last.end) + EXTENSION_SLACK);
    const part = new Part(query, spellLoci(this.reference, origin, stop), origin, []);

    this.addHead(part, first, from);
    trusted.forEach((block, i) => {
      if (i > 0) this.fill(part, block);
      appendBlock(part.blocks, block);
    });
    this.addTail(part, to);
    part.tidyGaps();
    part.dropNeedlessGaps();
    return part;
  }

  private fill({ query, target, origin, blocks }: Part, next: Block): void {
    const before = blocks[blocks.length - 1];
    const [start, locus] = [before.end, endLocus(before)];
    if (start === next.start || locus === next.locus) return;
    const cigar = this.aligner.align(
      query.subarray(start, next.start),
      target.subarray(locus - origin, next.locus - origin),
    );
    for (const block of blocksOfCigar(cigar, start, locus, next.tract)) appendBlock(blocks, block);
  }

  private addHead({ query, target, origin, blocks }: Part, first: Block, from: number): void {
    if (from === first.start) return;
    const [head, before] = [query.subarray(from, first.start), target.subarray(0, first.locus - origin)];
    const extension = this.extension(reverseComplement(head), reverseComplement(before), 0, -first.locus, first.tract);
    for (const block of extension.reverse()) blocks.push(turned(block, first.start));
  }

  private addTail({ query, target, origin, blocks }: Part, to: number): void {
    const last = blocks[blocks.length - 1];
    const [start, locus] = [last.end, endLocus(last)];
    if (start === to) return;
    for (const block of this.extension(
      query.subarray(start, to),
      target.subarray(locus - origin),
      start,
      locus,
      last.tract,
    ))
      appendBlock(blocks, block);
  }

  private extension(query: Uint8Array, target: Uint8Array, start: number, locus: number, tract: number): Block[] {
    if (target.length === 0) return [];
    return blocksOfCigar(this.aligner.extend(query, target, EXTENSION_SLACK).cigar, start, locus, tract);
  }
}
