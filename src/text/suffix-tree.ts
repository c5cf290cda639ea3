/**
 * A suffix tree with suffix links, made from the intervals of the LCP array (Abouelhoda, Kurtz and Ohlebusch, 2004).
 *
 * The text is over `symbols.ts` and ends with a separator. Every symbol that is not a letter counts as unique, so the
 * inner nodes spell only letters. A leaf is its rank in the suffix array. An inner node is 8 words, and there are
 * fewer of them than symbols: at most 37 bytes a symbol with the text and the suffix array. Built in O(n).
 */
import { localArray, NumberList, sharedArray } from '../memory/arrays.js';
import { buildLcp } from './lcp.js';
import { sortSuffixes } from './suffix-array.js';
import { isLetter, SYMBOL_COUNT } from './symbols.js';

export interface SuffixTree {
  readonly text: Uint8Array;
  readonly suffixArray: Int32Array;
  /** A node is known by the index of its record. Fields 1 to 4 are its children by letter: `~rank` for a leaf. */
  readonly nodes: Int32Array;
}

const enum Field {
  Depth = 0,
  Link = 5,
  /** The node covers the leaves `[FirstRank, EndRank)`. */
  FirstRank = 6,
  EndRank = 7,
  Size = 8,
}

/** The root is no node's child, so it also stands for a missing one. */
const ROOT: number = 0;

/** The LCP array in which a common prefix ends at the first symbol that is not a letter. */
function buildLetterLcp(text: Uint8Array, suffixArray: Int32Array): Int32Array {
  const lcp = buildLcp(text, suffixArray);
  const lettersAhead = localArray(Int32Array, text.length);
  for (let at = text.length - 2; at >= 0; at--) if (isLetter(text[at])) lettersAhead[at] = lettersAhead[at + 1] + 1;
  for (let rank = 0; rank < lcp.length; rank++) lcp[rank] = Math.min(lcp[rank], lettersAhead[suffixArray[rank]]);
  return lcp;
}

function countInnerNodes(lcp: Int32Array): number {
  const openDepths = [0];
  let count = 1;
  for (const depth of lcp) {
    while (openDepths[openDepths.length - 1] > depth) openDepths.pop();
    if (openDepths[openDepths.length - 1] === depth) continue;
    openDepths.push(depth);
    count++;
  }
  return count;
}

function childOf(nodes: Int32Array, node: number, symbol: number): number {
  return isLetter(symbol) ? nodes[node + symbol] : ROOT;
}

function firstRank(nodes: Int32Array, child: number): number {
  return child < 0 ? ~child : nodes[child + Field.FirstRank];
}

function endRank(nodes: Int32Array, child: number): number {
  return child < 0 ? ~child + 1 : nodes[child + Field.EndRank];
}

/** Sweeps the leaves from left to right. `open` is the path of inner nodes whose last leaf has not been seen. */
function addNodes({ text, suffixArray, nodes }: SuffixTree, lcp: Int32Array): void {
  const open = [ROOT];
  let lastNode = ROOT;
  nodes[ROOT + Field.EndRank] = text.length;
  for (let rank = 1; rank <= text.length; rank++) {
    const depth = rank < text.length ? lcp[rank] : 0;
    for (let child = ~(rank - 1); ;) {
      let parent = open[open.length - 1];
      if (nodes[parent + Field.Depth] < depth) {
        open.push((parent = lastNode += Field.Size));
        nodes[parent + Field.Depth] = depth;
        nodes[parent + Field.FirstRank] = firstRank(nodes, child);
      }
      const symbol = text[suffixArray[firstRank(nodes, child)] + nodes[parent + Field.Depth]];
      if (isLetter(symbol)) nodes[parent + symbol] = child;
      if (nodes[parent + Field.Depth] === depth) break;
      nodes[parent + Field.EndRank] = rank;
      child = parent;
      open.pop();
    }
  }
}

/** A child's link lies below its parent's. Each node passed on the way down is an implicit Weiner link: O(n) in all. */
function addSuffixLinks({ text, suffixArray, nodes }: SuffixTree): void {
  const linked = new NumberList();
  for (linked.push(ROOT); linked.length > 0;) {
    const parent = linked.items[--linked.length];
    for (let symbol = 1; isLetter(symbol); symbol++) {
      const child = nodes[parent + symbol];
      if (child <= ROOT) continue;
      const rest = suffixArray[nodes[child + Field.FirstRank]] + 1;
      let link = nodes[parent + Field.Link];
      while (nodes[link + Field.Depth] < nodes[child + Field.Depth] - 1)
        link = nodes[link + text[rest + nodes[link + Field.Depth]]];
      nodes[child + Field.Link] = link;
      linked.push(child);
    }
  }
}

/** Keeps `text`, of fewer than 2^28 symbols. Also returns the LCP array, cut short at symbols that are not letters. */
export function buildSuffixTree(text: Uint8Array): { tree: SuffixTree; lcp: Int32Array } {
  const suffixArray = sortSuffixes(text, SYMBOL_COUNT, sharedArray(Int32Array, text.length));
  const lcp = buildLetterLcp(text, suffixArray);
  const tree = { text, suffixArray, nodes: sharedArray(Int32Array, Field.Size * countInnerNodes(lcp)) };
  addNodes(tree, lcp);
  addSuffixLinks(tree);
  return { tree, lcp };
}

/**
 * The descending suffix walk. For each position below `length`, in order, tells how many letters from there on occur
 * in the text, and the rank of a suffix that begins with them. `query[length]` is not a letter. O(length).
 */
export function walkSuffixes(
  { text, suffixArray, nodes }: SuffixTree,
  query: Uint8Array,
  length: number,
  visit: (position: number, matched: number, rank: number) => void,
): void {
  // `node` spells a prefix of the `matched` letters that are known to occur; those are never compared again.
  for (let position = 0, matched = 0, node = ROOT; position < length; position++) {
    let rank: number;
    for (;;) {
      const child = childOf(nodes, node, query[position + nodes[node + Field.Depth]]);
      rank = firstRank(nodes, child === ROOT ? node : child);
      if (child === ROOT) break;
      const depth = child < 0 ? text.length : nodes[child + Field.Depth];
      for (const suffix = suffixArray[rank]; matched < depth; matched++) {
        const symbol = query[position + matched];
        if (symbol !== text[suffix + matched] || !isLetter(symbol)) break;
      }
      if (matched < depth) break;
      node = child;
    }
    visit(position, matched, rank);
    node = nodes[node + Field.Link];
    if (matched > 0) matched--;
  }
}

/**
 * Follows the `matched` letters from `query[position]`, which occur in the text, and visits the rank intervals that
 * branch off: each with the exact number of those letters that its suffixes share, if that is `minShared` or more.
 * O(matched).
 */
export function forEachBranch(
  { nodes }: SuffixTree,
  query: Uint8Array,
  position: number,
  matched: number,
  minShared: number,
  visit: (from: number, to: number, shared: number) => void,
): void {
  let node = ROOT;
  while (node >= 0 && nodes[node + Field.Depth] < matched) {
    const depth = nodes[node + Field.Depth];
    const child = nodes[node + query[position + depth]];
    if (depth >= minShared) {
      visit(firstRank(nodes, node), firstRank(nodes, child), depth);
      visit(endRank(nodes, child), endRank(nodes, node), depth);
    }
    node = child;
  }
  if (matched >= minShared) visit(firstRank(nodes, node), endRank(nodes, node), matched);
}
