import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { sharedArray } from '../../memory/arrays.js';
import type { Chore, ChoreResult } from './chores.js';
import type { Job } from '../job.js';
import { fromOutcome, type Outcome } from './outcome.js';
import type { WorkerPool } from './pool.js';
import type { Order, Overflow, Reply, Search, WorkResult } from './tasks.js';
import type { Threads } from './threads.js';

/** A search brings three or four chores, and twice as many with mates in and out. Taking more at a time works off a backlog. */
const MOST_CHORES: number = 8;
const NEVER_MILLISECONDS: number = 2 ** 30;

interface Pending<T> {
  readonly task: T;
  settle(outcome: Outcome<unknown>): void;
  reject(error: unknown): void;
}

/** Takes a search's full output space, and calls `resume` when that may be filled again. */
type OnOverflow = (overflow: Overflow, resume: () => void) => void;

type PendingSearch = Pending<Search> & { readonly onOverflow: OnOverflow };

/** What the coordinator knows of one member. */
class MemberState {
  readonly orderCount: Int32Array = sharedArray(Int32Array, 1);
  isReady: boolean = false;
  chores: Pending<Chore>[] = [];
  search: PendingSearch | undefined;
  /** Whether the search has stopped with a full output space. */
  isWaiting: boolean = false;

  constructor(readonly port: MessagePort) {}

  get isFree(): boolean {
    return this.isReady && this.chores.length === 0 && (!this.search || this.isWaiting);
  }

  send(order: Order): void {
    this.port.postMessage(order);
    Atomics.add(this.orderCount, 0, 1);
    Atomics.notify(this.orderCount, 0);
  }
}

/**
 * The threads that work on one job. Each gets the job once, and then orders on a port of its own. An order holds a search
 * and the chores that are due, so a batch wakes the coordinator only once. Searches start in the order they are given.
 * A thread is added only when work is waiting for it.
 */
export class Crew {
  private pool: WorkerPool | undefined;
  private readonly members: MemberState[] = [];
  /** The pool's record of which threads have joined. */
  private readonly joined: Set<number> = new Set();
  private readonly chores: Pending<Chore>[] = [];
  private readonly searches: PendingSearch[] = [];
  private readonly unsettled: Set<Pending<unknown>> = new Set();
  /**
   * Keeps the process alive while a member works, and only then. A caller may walk away from the output, and a search
   * that waits for its output to be taken, and those queued behind it, then stay unsettled for good.
   */
  private keepAlive: NodeJS.Timeout | undefined;
  private isHandOutDue: boolean = false;
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly job: Job,
    private readonly threads: Threads,
  ) {}

  get hasStarted(): boolean {
    return this.pool !== undefined;
  }

  chore<C extends Chore>(task: C): Promise<ChoreResult<C>> {
    return this.enqueue(task, (pending) => this.chores.push(pending));
  }

  search(task: Search, onOverflow: OnOverflow): Promise<WorkResult> {
    return this.enqueue(task, (pending) => this.searches.push({ ...pending, onOverflow }));
  }

  /** Gives the threads back if they have nothing to do, and otherwise stops them. What is unsettled rejects. */
  dismiss(error: unknown): void {
    if (this.failure) return;
    this.failure = { error };
    clearInterval(this.keepAlive);
    for (const { port } of this.members) port.close();
    if (this.pool && this.unsettled.size === 0) this.threads.giveBack(this.pool);
    else if (this.pool) void this.threads.discard(this.pool);
    for (const pending of this.unsettled) pending.reject(error);
  }

  private enqueue<T, R>(task: T, queue: (pending: Pending<T>) => void): Promise<R> {
    return new Promise<Outcome<unknown>>((resolve, reject) => {
      if (this.failure) throw this.failure.error;
      const settle = (outcome: Outcome<unknown>): void => {
        this.unsettled.delete(pending);
        resolve(outcome);
      };
      const pending: Pending<T> = { task, settle, reject };
      this.pool ??= this.threads.borrow(1, (error) => this.dismiss(error));
      this.unsettled.add(pending);
      queue(pending);
      this.handOutSoon();
    }).then((outcome) => fromOutcome(outcome) as R);
  }

  /** Lets a reply's consequences be queued first, so that its sender takes them along with its next search. */
  private handOutSoon(): void {
    if (this.isHandOutDue) return;
    this.isHandOutDue = true;
    setImmediate(() => {
      this.isHandOutDue = false;
      try {
        if (!this.failure) this.handOut();
      } catch (error) {
        this.dismiss(error);
      }
    });
  }

  private handOut(): void {
    const free = this.members.filter((member) => member.isFree);
    for (const [i, member] of free.entries()) {
      member.chores = this.chores.splice(0, Math.min(MOST_CHORES, Math.ceil(this.chores.length / (free.length - i))));
      const search = member.search ? undefined : (member.search = this.searches.shift());
      const chores = member.chores.length > 0 ? member.chores.map(({ task }) => task) : undefined;
      if (chores || search) member.send({ chores, search: search?.task });
    }
    const wanted = Math.max(this.searches.length, Math.ceil(this.chores.length / MOST_CHORES));
    let coming = this.members.filter((member) => !member.isReady).length;
    while (coming++ < wanted && this.members.length < this.threads.limit) this.addMember();
    this.keepAlive ??= setInterval(() => undefined, NEVER_MILLISECONDS);
    if (this.unsettled.size > 0 && this.members.some((member) => !member.isFree)) this.keepAlive.ref();
    else this.keepAlive.unref();
  }

  private addMember(): void {
    const { port1, port2 } = new MessageChannel();
    const member = new MemberState(port1);
    this.members.push(member);
    port1.on('message', (reply: Reply) => this.receive(member, reply)).unref();
    this.pool
      ?.join({ kind: 'join', job: this.job, port: port2, orderCount: member.orderCount }, this.joined)
      .catch((error: unknown) => this.dismiss(error));
  }

  private receive(member: MemberState, { chores, search, overflow }: Reply): void {
    member.isReady = true;
    if (chores) member.chores.splice(0).forEach((pending, i) => pending.settle(chores[i]));
    if (search) {
      member.search?.settle(search);
      member.search = undefined;
    }
    if (overflow) {
      member.isWaiting = true;
      member.search?.onOverflow(overflow, () => {
        member.isWaiting = false;
        member.send({ resume: true });
        this.keepAlive?.ref();
      });
    }
    this.handOutSoon();
  }
}
