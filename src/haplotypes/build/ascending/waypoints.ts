/**
 * Forward paths through a graph whose links all lead to greater segments, stored by where they leave a reference.
 *
 * A path is its first segment and then *waypoints*. Each is a number: twice its difference from the waypoint before, plus
 * one if it follows that directly. Otherwise the path goes along the backbone between them, for one segment or more. So a
 * SNP takes a byte or two, and a path reads as well backwards as forwards.
 */
import { NumberList } from '../../../memory/arrays.js';
import { ByteReader, ByteWriter } from '../../gbwt/byte-code.js';

/** For each segment, the reference's segments after and before it, or -1 if it has no such usual neighbour. */
export interface Backbone {
  readonly next: Int32Array;
  readonly previous: Int32Array;
}

const NONE: number = -1;
const PAGE_BYTES: number = 1 << 24;

export class WaypointPaths {
  /** For each path: its first and last segments, and its waypoints, which are `pages[pageNumbers[p]][starts[p], ends[p])`. */
  readonly firsts: NumberList = new NumberList();
  readonly lasts: NumberList = new NumberList();
  readonly pageNumbers: NumberList = new NumberList();
  readonly starts: NumberList = new NumberList();
  readonly ends: NumberList = new NumberList();
  readonly pages: Uint8Array[] = [];
  private readonly page: ByteWriter = new ByteWriter();
  /** The open path's last waypoint, and its last segment, which is further if it has gone on along the backbone. */
  private waypoint: number = NONE;
  private segment: number = NONE;

  constructor(readonly backbone: Backbone) {}

  get count(): number {
    return this.lasts.length;
  }

  /** Adds a segment to the open path, or opens one. */
  visit(segment: number): void {
    if (this.segment !== this.waypoint && this.backbone.previous[segment] !== this.segment) this.mark(this.segment);
    this.write(segment, this.segment === this.waypoint);
  }

  /** Adds the reference from one of its segments to another. */
  follow(first: number, last: number): void {
    if (this.segment === NONE || this.backbone.next[this.segment] !== first) this.visit(first);
    this.segment = last;
  }

  /** Goes along the backbone, for one segment or more, and then to one whose usual predecessor it has reached. */
  followTo(segment: number): void {
    this.write(segment, false);
  }

  /** Closes the open path, and says whether there was one. */
  endPath(): boolean {
    if (this.segment === NONE) return false;
    if (this.segment !== this.waypoint) this.mark(this.segment);
    this.lasts.push(this.segment);
    this.ends.push(this.page.length);
    this.waypoint = this.segment = NONE;
    if (this.page.length >= PAGE_BYTES) this.closePage();
    return true;
  }

  /** Must follow the last path. */
  closePage(): void {
    this.pages.push(this.page.bytes.slice(0, this.page.length));
    this.page.length = 0;
  }

  /** Puts a path's segments in the list, in place of what it held. */
  spell(path: number, segments: NumberList): void {
    const { next, previous } = this.backbone;
    const reader = new ByteReader();
    reader.bytes = this.pages[this.pageNumbers.items[path]];
    reader.at = this.starts.items[path];
    let segment = this.firsts.items[path];
    segments.length = 0;
    segments.push(segment);
    while (reader.at < this.ends.items[path]) {
      const code = reader.number();
      const waypoint = segment + (code >> 1);
      while ((code & 1) === 0 && segment !== previous[waypoint]) segments.push((segment = next[segment]));
      segments.push((segment = waypoint));
    }
  }

  /** Makes a waypoint of a segment that the path has reached along the backbone. */
  private mark(segment: number): void {
    this.write(segment, this.backbone.next[this.waypoint] === segment);
  }

  private write(segment: number, isDirect: boolean): void {
    if (this.waypoint === NONE) {
      this.firsts.push(segment);
      this.pageNumbers.push(this.pages.length);
      this.starts.push(this.page.length);
    } else {
      this.page.reserve(1);
      this.page.number(2 * (segment - this.waypoint) + (isDirect ? 1 : 0));
    }
    this.waypoint = this.segment = segment;
  }
}
