/**
 * Takes over the GBWT of a GBZ file, a record at a time (jltsiren/gbwt, SERIALIZATION.md).
 *
 * A segment that the file cuts into several nodes has the same rows, in the same order, in all of them, so it takes the
 * record of the node that a path leaves it by. A GBZ has no checksum: every count is checked against the others here.
 */
import { InputError } from '../../errors.js';
import { segmentCount, type Graph } from '../../graph/graph.js';
import type { Advance } from '../../io/phases.js';
import { NumberList } from '../../memory/arrays.js';
import { ByteReader, NO_NODE } from '../gbwt/byte-code.js';
import { GbwtWriter, MAX_ROWS, openRecord, type Gbwt } from '../gbwt/gbwt.js';
import { GbzRecord } from '../gbwt/gbz-record.js';
import { Runs } from '../gbwt/runs.js';
import type { Haplotypes } from '../haplotypes.js';
import { LineList } from './line-list.js';
import { runWhole } from './pausable.js';
import { Sampler } from './sampler.js';

export interface StoredGbwt {
  /** The record of the file's node `2 * id + isReverse`, or of the endmarker, 0. Empty if there is none. */
  record(storedNode: number): Uint8Array;
  /** Segment `s` is the file's nodes with the ids `[firstIds[s], endIds[s])`, which ascend with `s`. */
  readonly firstIds: ArrayLike<number>;
  readonly endIds: ArrayLike<number>;
  /** Path `i` is the sequences `2i` and `2i + 1`. */
  readonly paths: readonly { readonly name: Uint8Array; readonly start: number; readonly isPLine?: boolean }[];
}

function fail(cause: string): never {
  throw new InputError(`the GBZ file is damaged: ${cause}; copy it again`);
}

/** Unpacks the file's records. */
class StoredRecord {
  readonly runs: Runs = new Runs();
  /** For each edge, the file's node and the row there of the first row to take it. */
  readonly targets: number[] = [];
  readonly ranks: number[] = [];
  private readonly cursor: GbzRecord = new GbzRecord(() => fail('a record of its GBWT is cut short'));
  /** The file's edge numbers, without the edges that no row takes. */
  private readonly keptEdges: number[] = [];
  private readonly allTargets: number[] = [];
  private readonly allRanks: number[] = [];

  /** Leaves `runs.targets` for the caller to set. */
  read(bytes: Uint8Array): void {
    const { cursor, runs, keptEdges, allTargets, allRanks } = this;
    runs.clear();
    if (bytes.length === 0) return;
    const degree = cursor.open(bytes, 0, bytes.length);
    for (let edge = 0; edge < degree; edge++) {
      if (!cursor.readEdge()) fail('a record of its GBWT has an edge twice');
      allTargets[edge] = cursor.target;
      allRanks[edge] = cursor.rank;
      keptEdges[edge] = -1;
    }
    while (cursor.nextRun()) {
      const { edge, length } = cursor;
      if (!(edge < degree) || runs.rows + length > MAX_ROWS) fail('a record of its GBWT has an impossible run');
      if (keptEdges[edge] < 0) {
        keptEdges[edge] = runs.addTarget(NO_NODE);
        this.targets[keptEdges[edge]] = allTargets[edge];
        this.ranks[keptEdges[edge]] = allRanks[edge];
      }
      runs.append(keptEdges[edge], length);
    }
  }
}

class Adoption {
  readonly lines: LineList = new LineList();
  private readonly record: StoredRecord = new StoredRecord();

  constructor(
    private readonly stored: StoredGbwt,
    private readonly segments: number,
  ) {}

  convert(): Gbwt {
    const { firstIds, endIds } = this.stored;
    const writer = new GbwtWriter(2 * this.segments, this.readStarts());
    for (let segment = 0; segment < this.segments; segment++) {
      // In the file's order, which is that of each node's predecessors.
      const isCut = endIds[segment] - firstIds[segment] > 1;
      if (!isCut) this.convertRecord(writer, 2 * segment, 2 * firstIds[segment]);
      this.convertRecord(writer, 2 * segment + 1, 2 * firstIds[segment] + 1);
      if (isCut) this.convertRecord(writer, 2 * segment, 2 * endIds[segment] - 2);
    }
    const gbwt = writer.finish();
    const reader = new ByteReader();
    for (let node = 0; node < 2 * this.segments; node++) {
      const rows = openRecord(gbwt, node, reader);
      if (rows !== writer.reached[node] || rows !== writer.reached[node ^ 1]) fail("its GBWT's counts do not add up");
    }
    return gbwt;
  }

  /** A path's end is the start of its other sequence. */
  cutsSegments(): boolean {
    const { record } = this;
    record.read(this.stored.record(0));
    return record.targets.slice(0, record.runs.degree).some((start) => this.nodeBeginningAt(start, 0) === undefined);
  }

  /** Lists the lines, and returns the first node of each sequence that is not empty. */
  private readStarts(): Uint32Array {
    const { paths } = this.stored;
    this.record.read(this.stored.record(0));
    const { rows, count, edges, lengths } = this.record.runs;
    if (rows !== 2 * paths.length) fail('its GBWT does not have two sequences for each path');
    const starts = new Int32Array(rows);
    for (let run = 0, row = 0; run < count; row += lengths[run++]) {
      starts.fill(this.nodeEnteredBy(this.record.targets[edges[run]], 0), row, row + lengths[run]);
    }
    const firstNodes = new NumberList();
    paths.forEach(({ name, start, isPLine }, path) => {
      this.lines.add(name, start, isPLine);
      const [forward, reverse] = starts.subarray(2 * path);
      if ((forward === NO_NODE) !== (reverse === NO_NODE)) fail('the two orientations of a path differ');
      if (forward === NO_NODE) return;
      this.lines.pieceLines.push(path);
      firstNodes.push(forward);
      firstNodes.push(reverse);
    });
    return firstNodes.view();
  }

  private convertRecord(writer: GbwtWriter, node: number, storedNode: number): void {
    const { runs, targets, ranks } = this.record;
    this.record.read(this.stored.record(storedNode));
    for (let edge = 0; edge < runs.degree; edge++) {
      const target = (runs.targets[edge] = this.nodeEnteredBy(targets[edge], node >> 1));
      if (target !== NO_NODE && ranks[edge] !== writer.reached[target]) fail("its GBWT's counts do not add up");
    }
    if (runs.rows > 0) writer.add(node, runs);
  }

  /** The node that a path enters at one of the file's nodes. */
  private nodeEnteredBy(storedNode: number, near: number): number {
    const node = this.nodeBeginningAt(storedNode, near);
    return node ?? fail(`a path enters node ${Math.floor(storedNode / 2)}, where no segment begins`);
  }

  /** The segment is looked for around `near` first. */
  private nodeBeginningAt(storedNode: number, near: number): number | undefined {
    if (storedNode === 0) return NO_NODE;
    const { firstIds, endIds } = this.stored;
    const isReverse = storedNode % 2;
    const id = (storedNode - isReverse) / 2;
    let low = near >= 4 && firstIds[near - 4] <= id ? near - 4 : 0;
    let high = near + 4 < this.segments && firstIds[near + 4] > id ? near + 4 : this.segments;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (firstIds[middle] <= id) low = middle;
      else high = middle;
    }
    return id === (isReverse ? endIds[low] - 1 : firstIds[low]) ? 2 * low + isReverse : undefined;
  }
}

/** Whether some path begins or ends inside a segment. `adoptGbwt` does not take those. */
export function cutsSegments(stored: StoredGbwt): boolean {
  return new Adoption(stored, stored.firstIds.length).cutsSegments();
}

export function adoptGbwt(graph: Graph, stored: StoredGbwt, advance?: Advance): Haplotypes {
  const adoption = new Adoption(stored, segmentCount(graph));
  const gbwt = adoption.convert();
  // The counts agree, so each row has one row before it, and every sequence ends.
  const sampler = new Sampler(graph, gbwt);
  runWhole(sampler.run(), advance);
  if (sampler.unreachedRows > 0) fail('its GBWT has steps that belong to no path');
  const { samples, lastNodes } = sampler;
  const { letters, steps } = samples;
  gbwt.firstNodes.forEach((firstNode, sequence) => {
    const mirror = sequence ^ 1;
    const agree = letters[sequence] === letters[mirror] && steps[sequence] === steps[mirror];
    if (!agree || lastNodes[mirror] !== (firstNode ^ 1)) fail('the two orientations of a path differ');
  });
  return adoption.lines.assemble(gbwt, samples);
}
