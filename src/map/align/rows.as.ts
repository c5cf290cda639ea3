// The kernel of `Matrix` in AssemblyScript, four cells at a time. `rows.ts` has its contract, its layout and its plain twin.

const UNREACHED: i32 = -(1 << 30);
const N: i32 = 4;
const ROW_BYTES: usize = 20;

function field(index: usize): i32 {
  return load<i32>(index << 2);
}

export function prepare(width: i32): void {
  const stride = usize(width) << 2;
  const gain = i32x4.splat(field(0) + field(1));
  const mismatch = i32x4.splat(-field(1));
  const unknown = i32x4.splat(-field(2));
  const unreached = i32x4.splat(UNREACHED);
  for (let at: usize = 32; at < 32 + stride; at += 16) {
    const letters = v128.load(at);
    const loss = v128.bitselect(unknown, mismatch, i32x4.eq(letters, i32x4.splat(N)));
    let to = at;
    for (let letter = 0; letter < N; letter++, to += stride)
      v128.store(to, i32x4.add(loss, v128.and(gain, i32x4.eq(letters, i32x4.splat(letter)))));
    v128.store(to, unknown);
    v128.store(to + stride, unreached);
    v128.store(to + 2 * stride, unreached);
    v128.store(to + 3 * stride, unreached);
  }
}

/** Each lane becomes the greatest of those up to it. */
function runningMax(lanes: v128): v128 {
  const pairs = i32x4.max_s(lanes, v128.shuffle<i32>(lanes, lanes, 0, 0, 1, 2));
  return i32x4.max_s(pairs, v128.shuffle<i32>(pairs, pairs, 0, 0, 0, 1));
}

function lastLane(lanes: v128): v128 {
  return v128.shuffle<i32>(lanes, lanes, 3, 3, 3, 3);
}

export function fill(width: i32, rowCount: i32, firstStart: i32, laterStart: i32): void {
  const stride = usize(width) << 2;
  const scores = 32 + 5 * stride;
  const open = i32x4.splat(field(3));
  const extend = i32x4.splat(field(4));
  const longOpen = i32x4.splat(field(5));
  const longExtend = i32x4.splat(field(6));
  const ramp = i32x4.mul(extend, i32x4(0, 1, 2, 3));
  const longRamp = i32x4.mul(longExtend, i32x4(0, 1, 2, 3));
  const rampAndOpen = i32x4.add(ramp, open);
  const longRampAndOpen = i32x4.add(longRamp, longOpen);
  const step = i32x4.shl(extend, 2);
  const longStep = i32x4.shl(longExtend, 2);
  const unreached = i32x4.splat(UNREACHED);
  let start = i32x4.replace_lane(i32x4.splat(firstStart), 0, 0);
  let startElsewhere = i32x4.splat(firstStart);
  let lastFrom: usize = 0;
  for (let row = 32 + 8 * stride, stop = row + ROW_BYTES * rowCount; row < stop; row += ROW_BYTES) {
    const from = usize(load<i32>(row, 4)) << 2;
    const end = scores + (usize(load<i32>(row, 8)) << 2);
    const toGains = 32 + stride * load<i32>(row) - scores;
    const toCells = (usize(load<i32>(row, 12)) << 2) - scores;
    let left = from > lastFrom ? v128.load(scores + from - 16) : unreached;
    let deletion = unreached;
    let longDeletion = unreached;
    let best = unreached;
    for (let at = scores + from; at < end; at += 16) {
      const above = v128.load(at);
      const insertion = i32x4.sub(i32x4.max_s(v128.load(at + stride), i32x4.sub(above, open)), extend);
      const longInsertion = i32x4.sub(i32x4.max_s(v128.load(at + 2 * stride), i32x4.sub(above, longOpen)), longExtend);
      v128.store(at + stride, insertion);
      v128.store(at + 2 * stride, longInsertion);
      const diagonal = i32x4.add(v128.shuffle<i32>(left, above, 3, 4, 5, 6), v128.load(at + toGains));
      const entered = i32x4.max_s(i32x4.max_s(diagonal, start), i32x4.max_s(insertion, longInsertion));
      // With the cost of each lane's distance from the first added, the best place to open a deletion is a running maximum.
      const opened = runningMax(i32x4.add(entered, ramp));
      const longOpened = runningMax(i32x4.add(entered, longRamp));
      const deleted = i32x4.max_s(
        i32x4.sub(i32x4.max_s(opened, deletion), rampAndOpen),
        i32x4.sub(i32x4.max_s(longOpened, longDeletion), longRampAndOpen),
      );
      deletion = i32x4.sub(i32x4.max_s(deletion, lastLane(opened)), step);
      longDeletion = i32x4.sub(i32x4.max_s(longDeletion, lastLane(longOpened)), longStep);
      const score = i32x4.max_s(entered, deleted);
      v128.store(at, score);
      v128.store(at + toCells, score);
      best = i32x4.max_s(best, score);
      left = above;
      start = startElsewhere;
    }
    store<i32>(row, i32x4.extract_lane(runningMax(best), 3), 16);
    start = startElsewhere = i32x4.splat(laterStart);
    lastFrom = from;
  }
}
