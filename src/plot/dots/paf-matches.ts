import { NameTable } from '../../graph/name-table.js';
import { NumberList } from '../../memory/arrays.js';
import { Column, type MatchLine } from '../../formats/match-line.js';
import { Operation } from '../../map/cigar.js';
import { cigarOf, forEachRun } from '../cigar.js';
import { lengthOf, overlaps, within, type Region } from '../region.js';

/** Bounds the memory at about a gigabyte. */
const MAX_MATCHES: number = 20_000_000;
/** A gap breaks an alignment's line if it has so many letters, or one in so many of those that are shown. */
const LONG_GAP: number = 50;
const FINEST_SHARE: number = 760;

/** The queries or the targets of a PAF file, and each match's interval on one of them. */
export class Side {
  /** By sequence. */
  readonly names: NameTable = new NameTable();
  readonly lengths: NumberList = new NumberList();
  /** By match. */
  readonly sequences: NumberList = new NumberList();
  readonly starts: NumberList = new NumberList();
  readonly ends: NumberList = new NumberList();

  add(line: MatchLine, nameColumn: Column, length: number, start: number, end: number): void {
    const sequence = this.names.intern(line.bytes, line.start(nameColumn), line.end(nameColumn));
    if (sequence === this.lengths.length) this.lengths.push(length);
    // Mates often share a name, and then share a band.
    this.lengths.items[sequence] = Math.max(length, this.lengths.items[sequence]);
    this.sequences.push(sequence);
    this.starts.push(start);
    this.ends.push(end);
  }
}

/** A match is one straight line of the plot: a MEM, or what lies between an alignment's long gaps, within the region. */
export class PafMatches {
  readonly queries: Side = new Side();
  readonly targets: Side = new Side();
  /** By match: 1 for the reverse strand. */
  readonly strands: NumberList = new NumberList();
  /** Lines that are kept, and lines past the limit. */
  count: number = 0;
  unread: number = 0;
  /** Lines whose CIGAR is of no use. */
  oddCigars: number = 0;

  constructor(
    readonly region: Region,
    private readonly hasAlignments: boolean,
  ) {}

  add(line: MatchLine): void {
    const { region } = this;
    const { queryStart, queryEnd } = line;
    if (!overlaps(region, queryStart, queryEnd)) return;
    if (this.strands.length >= MAX_MATCHES) return void this.unread++;
    this.count++;
    const cigar = this.hasAlignments ? cigarOf(line) : undefined;
    if (cigar) return this.addAlignment(line, cigar);
    if (this.hasAlignments && line.hasTag('cg:Z:')) this.oddCigars++;
    const slope = (line.targetEnd - line.targetStart) / (queryEnd - queryStart);
    const { start, end } = within(region, queryStart, queryEnd);
    this.addMatch(line, start, end, Math.round(slope * (start - queryStart)), Math.round(slope * (end - queryStart)));
  }

  private addAlignment(line: MatchLine, cigar: string): void {
    const shown = within(this.region, line.queryStart, line.queryEnd);
    const longGap = Math.min(LONG_GAP, lengthOf(shown) / FINEST_SHARE);
    const before = this.strands.length;
    let [start, end, from, to] = [-1, 0, 0, 0];
    const finish = (): void => {
      if (start >= 0) this.addMatch(line, start, end, from, to);
      start = -1;
    };
    forEachRun(cigar, line.queryStart, this.region, (operation, length, position, passed) => {
      if (operation === Operation.Insertion || operation === Operation.Deletion) {
        if (length >= longGap) finish();
        return;
      }
      if (start < 0) [start, from] = [position, passed];
      end = position + length;
      to = passed + length;
    });
    finish();
    // The region lies inside an insertion.
    if (this.strands.length === before) this.count--;
  }

  /** `from` and `to` count the line's letters of the target, in the query's direction. */
  private addMatch(line: MatchLine, start: number, end: number, from: number, to: number): void {
    const { targetStart, targetEnd, isReverse } = line;
    const low = isReverse ? targetEnd - to : targetStart + from;
    this.queries.add(line, Column.Query, line.queryLength, start, end);
    this.targets.add(line, Column.Target, line.targetLength, low, low + Math.max(1, to - from));
    this.strands.push(Number(isReverse));
  }
}
