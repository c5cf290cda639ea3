import { localArray, withRoom } from '../../../memory/arrays.js';

const NONE: number = -1;

/** The paths that have come to a segment, in the order of its rows. */
export class Rows {
  paths: Int32Array = new Int32Array(16);
  count: number = 0;
  /** None of them has taken more steps since its last position sample. */
  age: number = 0;

  /** Makes room for `count` more. */
  reserve(count: number): Int32Array {
    if (this.count + count > this.paths.length) this.paths = withRoom(this.paths, this.count + count);
    return this.paths;
  }

  append({ paths, count, age }: Rows): void {
    this.reserve(count).set(paths.subarray(0, count), this.count);
    this.count += count;
    this.age = Math.max(this.age, age);
  }
}

/** The rows that wait at each segment. Only a few segments have any at one time, so they take turns with a few lists. */
export class WaitingRows {
  /** For each segment, its list's place in `pool`, or `NONE`. */
  private readonly places: Int32Array;
  private readonly pool: Rows[] = [];
  private readonly spare: number[] = [];

  constructor(segments: number) {
    this.places = localArray(Int32Array, segments).fill(NONE);
  }

  has(segment: number): boolean {
    return this.places[segment] !== NONE;
  }

  at(segment: number): Rows {
    const { places, pool } = this;
    if (places[segment] !== NONE) return pool[places[segment]];
    const rows = pool[(places[segment] = this.spare.pop() ?? pool.push(new Rows()) - 1)];
    rows.count = rows.age = 0;
    return rows;
  }

  /** Puts a segment's rows after those that wait at another. O(1) if none do. */
  move(from: number, to: number): void {
    const { places, pool } = this;
    const place = places[from];
    places[from] = NONE;
    if (pool[place].count > 0 && places[to] === NONE) places[to] = place;
    else {
      if (pool[place].count > 0) pool[places[to]].append(pool[place]);
      this.spare.push(place);
    }
  }
}
