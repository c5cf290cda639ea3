import { InputError, optionName } from '../../errors.js';
import { nodeLength, segmentCount, type Graph } from '../../graph/graph.js';
import { NameTable } from '../../graph/name-table.js';
import type { Input } from '../../io/input.js';
import { visitBlocks, type Line } from '../../io/lines.js';
import { NumberList } from '../../memory/arrays.js';
import { quote } from '../messages.js';

/** A place where a MEM inside a maximal match can begin or end. */
export interface MatchEnd {
  readonly position: number;
  /** In `CompactQuery.walks`: a left end's first step, or one past a right end's last. */
  readonly step: number;
}

export interface MaximalMatch {
  /** Both ascend, and include the match's own ends. */
  readonly leftEnds: readonly MatchEnd[];
  readonly rightEnds: readonly MatchEnd[];
  readonly offset: number;
  readonly minLength: number;
}

/** One query's lines of a compact file. */
export interface CompactQuery {
  readonly name: Buffer;
  readonly length: number;
  /** Its `lm` tag, or 0. */
  readonly limit: number;
  readonly matches: MaximalMatch[];
  readonly walks: NumberList;
}

const COLUMNS: number = 12;

class CompactReader {
  /** The last one may still grow. */
  readonly queries: CompactQuery[] = [];
  private readonly segments: NameTable = new NameTable();
  private line: number = 0;
  private lastMinLength: string | undefined;
  private hasWarned: boolean = false;

  constructor(
    private readonly graph: Graph,
    private readonly input: Input,
  ) {
    for (let segment = 0; segment < segmentCount(graph); segment++) {
      this.segments.intern(graph.names, graph.nameStarts[segment], graph.nameStarts[segment + 1]);
    }
  }

  readLine({ bytes, start, end, number, isUnended }: Line): void {
    this.line = number;
    const fields = bytes.toString('latin1', start, end).split('\t');
    const tags = new Map(fields.slice(COLUMNS).map((tag) => [tag.slice(0, 5), tag.slice(5)]));
    if (!tags.has('mk:i:'))
      this.fail(`the line has no mk tag; give the whole output of a search with ${optionName('compact')}`);
    // A line that is cut inside its last tag, κ, would give MEMs that are too short.
    if (isUnended && tags.get('mk:i:') !== this.lastMinLength)
      this.fail('the last line has no line end, and may be cut short; copy the file again');
    this.lastMinLength = tags.get('mk:i:');
    if (tags.has('lm:i:') && !this.hasWarned) {
      this.hasWarned = true;
      this.input.warn(
        `${this.input.name}: ${optionName('maxMems')} stopped some reads, so those with an lm tag lack MEMs`,
      );
    }
    const name = Buffer.from(fields[0], 'latin1');
    const [length, matchStart, matchEnd, walkLength, offset] = [1, 2, 3, 6, 7].map((column) =>
      this.number(fields[column]),
    );
    let query = this.queries.at(-1);
    if (!query || tags.has('qf:i:') || !query.name.equals(name) || query.length !== length) {
      query = { name, length, limit: this.number(tags.get('lm:i:') ?? '0'), matches: [], walks: new NumberList() };
      this.queries.push(query);
    }

    const firstStep = query.walks.length;
    const joints = this.readWalk(fields[5], query.walks, matchStart - offset);
    const fits =
      joints.length > 1 &&
      joints[joints.length - 1] - joints[0] === walkLength &&
      matchStart < Math.min(matchEnd, joints[1]) &&
      matchEnd > joints[joints.length - 2] &&
      matchEnd <= Math.min(length, joints[joints.length - 1]);
    if (!fits) this.fail('the match does not fit its walk; give the graph that the file was made with');
    query.matches.push({
      leftEnds: [{ position: matchStart, step: firstStep }, ...this.innerEnds(tags.get('bl:B:'), joints, firstStep)],
      rightEnds: [
        ...this.innerEnds(tags.get('br:B:'), joints, firstStep),
        { position: matchEnd, step: query.walks.length },
      ],
      offset,
      minLength: Math.max(1, this.number(tags.get('mk:i:') ?? '')),
    });
  }

  /** Appends the walk's nodes, and returns the query positions of their boundaries. */
  private readWalk(text: string, walks: NumberList, origin: number): number[] {
    const { graph } = this;
    const bytes = Buffer.from(text, 'latin1');
    const joints = [origin];
    let previous = -1;
    for (const { index, 0: step } of text.matchAll(/[<>][^<>]*/g)) {
      const segment = this.segments.find(bytes, index + 1, index + step.length);
      const node = 2 * segment + (step[0] === '<' ? 1 : 0);
      const linked =
        previous < 0 ||
        graph.edgeTargets.subarray(graph.edgeStarts[previous], graph.edgeStarts[previous + 1]).includes(node);
      if (segment < 0 || !linked) {
        this.fail(
          `the graph has no step ${quote(bytes, index, index + step.length)} here; give the graph that the file was made with`,
        );
      }
      walks.push(node);
      joints.push(joints[joints.length - 1] + nodeLength(graph, node));
      previous = node;
    }
    return joints;
  }

  private innerEnds(tag: string | undefined, joints: readonly number[], firstStep: number): MatchEnd[] {
    let joint = 0;
    return (tag?.split(',') ?? []).slice(1).map((text) => {
      const position = this.number(text);
      joint = joints.indexOf(position, joint + 1);
      if (joint < 0 || joint === joints.length - 1)
        this.fail(`the end ${position} is not between two nodes of the walk; the line is damaged`);
      return { position, step: firstStep + joint };
    });
  }

  private number(text: string): number {
    if (!/^\d{1,10}$/.test(text))
      this.fail(`${quote(Buffer.from(text, 'latin1'))} is not a whole number; the line is damaged`);
    return Number(text);
  }

  private fail(reason: string): never {
    throw new InputError(reason, this.input.name, this.line);
  }
}

/** Reads what `CompactWriter` wrote, a query at a time, and checks it against the graph. */
export async function* readCompact(input: Input, graph: Graph): AsyncGenerator<CompactQuery> {
  const reader = new CompactReader(graph, input);
  const blocks = visitBlocks(input, (line) => reader.readLine(line));
  while (!(await blocks.next()).done) yield* reader.queries.splice(0, reader.queries.length - 1);
  yield* reader.queries;
}
