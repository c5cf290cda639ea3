import { edgeOverlap, turnMask, type Graph } from '../../../graph/graph.js';
import { exitPosition, positionIn, type Unitigs } from '../../../graph/unitigs.js';
import { NumberList, ROOMY } from '../../../memory/arrays.js';
import { ABSENT, PairTable } from '../../../memory/pair-table.js';
import { distance, greater, lesser } from '../../../text/integers.js';
import type { Strand } from '../../../types.js';
import type { Comparer } from './comparer.js';
import { Follow, type Hubs } from './hubs.js';

/** The fields of a task: an edge to take, or a fork whose edges have all been taken once it comes up. */
const enum Task {
  /** The edge, or the node that the fork ends. */
  Subject,
  At,
  /** For a fork: one more than the furthest end that was found before it. For an edge: 0. */
  Before,
  Size,
}

/** A walk without forks is taken to have one in every so many letters, as a power of 2, so that walks that meet share the rest. */
const FORK_SHIFT: number = 8;
/** The forks are forgotten when they are this many, and several times as many as any one start has added. */
const FEW_FORKS: number = 1 << 17;
const STARTS_KEPT: number = 4;

/**
 * Tells how far the batch matches beyond the end of a node, on the best of all walks. It searches depth first, and remembers
 * the answer for each *fork*: a node and a query position with several ways on. The answer does not depend on where a match
 * started, so all the candidates and starts of a query together pay once for each fork.
 */
export class Reaches {
  /** For each fork: twice the letters that match beyond it, plus 1 if no more were sought. */
  private readonly known: PairTable = new PairTable();
  private forks: number = 0;
  /** They lie in this part of this batch, on one strand or the other. */
  private batch: number = -1;
  private from: number = 0;
  private to: number = 0;
  /** The last start, the forks that were known before it, and the most that one start has added. */
  private start: number = 0;
  private earlierForks: number = 0;
  private mostAdded: number = 0;
  private readonly tasks: NumberList = new NumberList(ROOMY);
  private readonly turns: number;

  constructor(
    private readonly graph: Graph,
    private readonly unitigs: Unitigs,
    private readonly comparer: Comparer,
    private readonly hubs: Hubs,
    private readonly hubDegree: number,
    strand: Strand,
  ) {
    this.turns = turnMask(strand);
  }

  /** Must come before `furthest`, with the letters that it may be asked about. It forgets what is of no more use. */
  prepare(at: number, horizon: number): void {
    const { mirror, batch } = this.comparer;
    const isMirrored = 2 * at >= mirror;
    const from = isMirrored ? mirror - horizon : at;
    const to = isMirrored ? mirror - at : horizon;
    const isNewStart = !isMirrored && at !== this.start;
    if (isNewStart) {
      this.start = at;
      this.mostAdded = greater(this.mostAdded, this.forks - this.earlierForks);
      this.earlierForks = this.forks;
    }
    const isFull = isNewStart && this.forks > FEW_FORKS && this.forks > STARTS_KEPT * this.mostAdded;
    if (batch !== this.batch || from >= this.to || to <= this.from || isFull) {
      this.known.clear();
      this.forks = this.earlierForks = this.mostAdded = 0;
      this.batch = batch;
      this.from = from;
      this.to = to;
    }
    this.from = lesser(this.from, from);
    this.to = greater(this.to, to);
  }

  /** The furthest end, up to `horizon`, of a match that has read a node whole at `at`. There must be no `N` before `horizon`. */
  furthest(node: number, at: number, horizon: number): number {
    const { tasks, known, comparer, graph } = this;
    const { labelStarts, edgeTargets } = graph;
    const { lastNodes } = this.unitigs;
    let best = this.leave(node, at, horizon, at, true);
    while (tasks.length > 0) {
      const { items } = tasks;
      const task = (tasks.length -= Task.Size);
      const subject = items[task + Task.Subject] | 0;
      const start = items[task + Task.At] | 0;
      const before = items[task + Task.Before] | 0;
      if (before > 0) {
        known.get(subject, start);
        known.setLast(subject, start, 2 * (best - start) + (best === horizon ? 1 : 0));
        this.forks++;
        best = greater(best, before - 1);
      } else if (best < horizon) {
        const target = edgeTargets[subject];
        const position = positionIn(labelStarts, target, edgeOverlap(graph, subject));
        const last = lastNodes[target];
        const room = distance(exitPosition(labelStarts, last), position);
        const limit = lesser(room, horizon - start);
        // An edge is only taken if the first letter after it agrees.
        const end = start + (limit === 1 ? 1 : comparer.agree(target & 1, position, start, limit));
        best = greater(best, end);
        if (end === start + room && end < horizon)
          best = this.leave(last, end, horizon, best, (start ^ end) >> FORK_SHIFT === 0);
      }
    }
    return best;
  }

  /** Adds the tasks for going on from a node. Returns the furthest end so far within the innermost fork, given `best` for now. */
  private leave(node: number, at: number, horizon: number, best: number, needsBranch: boolean): number {
    const { tasks, hubs } = this;
    const { edgeStarts, edgeTargets } = this.graph;
    const { edgeLetters } = this.unitigs;
    const first = tasks.length;
    const stop = edgeStarts[node + 1];
    if (stop - edgeStarts[node] > this.hubDegree) {
      hubs.choose(node, at, at, horizon, Follow.OneLongest);
      for (let i = 0; i < hubs.chosen.length; i++) this.addEdge(hubs.chosen.items[i], at);
    } else {
      const letter = this.comparer.letter(at);
      for (let edge = edgeStarts[node]; edge < stop; edge++)
        if (edgeLetters[edge] === letter && ((edgeTargets[edge] ^ node) & this.turns) === 0) this.addEdge(edge, at);
    }
    if (tasks.length - first <= (needsBranch ? Task.Size : 0)) return best;
    const answer = this.known.get(node, at);
    if (answer !== ABSENT && ((answer & 1) === 0 || at + (answer >> 1) >= horizon)) {
      tasks.length = first;
      return greater(best, lesser(horizon, at + (answer >> 1)));
    }
    // The fork goes under its edges.
    this.addEdge(tasks.items[first + Task.Subject], at);
    tasks.items[first + Task.Subject] = node;
    tasks.items[first + Task.Before] = best + 1;
    return at;
  }

  private addEdge(edge: number, at: number): void {
    const task = this.tasks.length;
    const items = this.tasks.extend(Task.Size);
    items[task + Task.Subject] = edge;
    items[task + Task.At] = at;
    items[task + Task.Before] = 0;
  }
}
