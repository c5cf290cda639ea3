import { comparePlacements } from '../finders/mem-order.js';
import type { CompactQuery, MatchEnd, MaximalMatch } from '../formats/compact-reader.js';
import { GafWriter } from '../formats/output/gaf.js';
import { OutputBuffer } from '../formats/output/output-buffer.js';
import { QueryContext } from '../formats/output/writer.js';
import type { Graph } from '../graph/graph.js';
import { asView } from '../memory/arrays.js';

const PIECE_BYTES: number = 1 << 20;

interface LeftEnd extends MatchEnd {
  readonly match: MaximalMatch;
  readonly offset: number;
}

interface InnerMem {
  readonly left: LeftEnd;
  readonly right: MatchEnd;
}

/**
 * A query's MEMs of mode `all`, in order. Each lies in a maximal match, between one of its left ends and one of its
 * right ends; maximal matches that share nodes give the same MEM more than once. Holds the MEMs of one start at a time.
 */
function* innerMems(graph: Graph, { matches, walks }: CompactQuery): Generator<InnerMem> {
  const leftEnds = matches
    .flatMap((match) =>
      match.leftEnds.map((end, i): LeftEnd => ({ ...end, match, offset: i === 0 ? match.offset : 0 })),
    )
    .sort((a, b) => a.position - b.position);
  const compare = ({ left: leftA, right: rightA }: InnerMem, { left: leftB, right: rightB }: InnerMem): number =>
    rightA.position - rightB.position ||
    comparePlacements(
      graph,
      rightA.position - leftA.position,
      walks.items,
      leftA.offset,
      leftA.step,
      rightA.step,
      leftB.offset,
      leftB.step,
      rightB.step,
    );
  for (let next = 0; next < leftEnds.length;) {
    const mems: InnerMem[] = [];
    for (const { position } = leftEnds[next]; leftEnds[next]?.position === position; next++) {
      const left = leftEnds[next];
      for (const right of left.match.rightEnds)
        if (right.position - position >= left.match.minLength) mems.push({ left, right });
    }
    yield* mems.sort(compare).filter((mem, i) => i === 0 || compare(mems[i - 1], mem) !== 0);
  }
}

/** The GAF of mode `all` from compact queries. */
export async function* expandQueries(graph: Graph, queries: AsyncIterable<CompactQuery>): AsyncGenerator<Uint8Array> {
  const space = new Uint8Array(PIECE_BYTES);
  const full: Uint8Array[] = [];
  const output = new OutputBuffer();
  const context = new QueryContext();
  const writer = new GafWriter(graph, output, context);
  output.begin(space, (length) => full.push(space.slice(0, length)));
  for await (const query of queries) {
    context.text = asView(query.name);
    context.nameEnd = query.name.length;
    context.length = query.length;
    context.limit = query.limit;
    for (const { left, right } of innerMems(graph, query)) {
      writer.write(left.position, right.position, left.offset, query.walks.items, left.step, right.step);
      if (full.length > 0) yield* full.splice(0);
    }
  }
  const length = output.finish();
  yield* full;
  if (length > 0) yield space.subarray(0, length);
}
