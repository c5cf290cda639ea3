import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { BatchWorker } from './batch-worker.js';
import { runChore, type Chore } from './chores.js';
import { toOutcome } from './outcome.js';
import { underGuard } from './stop-guard.js';
import type { Order, Reply, Search } from './tasks.js';

/** After a search this slow, the next is not left to hold up the results of the chores that came with it. */
const SLOW_MILLISECONDS: number = 200;

/** A worker's side of a crew: carries out orders, and answers each with one message where it can. */
export class Member {
  private unsentChores: Reply['chores'];
  private searchesAreSlow: boolean = true;

  constructor(
    private readonly worker: BatchWorker,
    private readonly port: MessagePort,
    private readonly orderCount: Int32Array,
    private readonly guard: Int32Array,
  ) {}

  /** The first reply, which is empty, says that the member is ready. */
  serve(): void {
    this.port.on('message', (order: Order) => this.obey(order));
    this.reply({});
  }

  private obey({ chores, search }: Order): void {
    this.unsentChores = chores?.map((chore) => toOutcome(() => this.doChore(chore)));
    // All the text after a draft waits for it.
    const isUrgent = chores?.some(({ kind }) => kind === 'draft');
    if (chores && (!search || this.searchesAreSlow || isUrgent)) this.reply({});
    if (search) this.search(search);
  }

  private doChore(chore: Chore): unknown {
    const usesZlib = chore.kind === 'inflate' || chore.kind === 'fill in' || chore.kind === 'deflate';
    return usesZlib ? underGuard(this.guard, () => runChore(chore)) : runChore(chore);
  }

  private search({ work, outputs }: Search): void {
    const began = performance.now();
    const search = toOutcome(() => this.worker.run(work, outputs, (length, output) => this.handOver(length, output)));
    this.searchesAreSlow = performance.now() - began > SLOW_MILLISECONDS;
    this.reply({ search });
  }

  /** Waits until a full output space has been emptied. Every member may be waiting, so it does chores meanwhile. */
  private handOver(length: number, output: number): void {
    this.reply({ overflow: { length, output, soFar: this.worker.soFar() } });
    for (;;) {
      const ordersSeen = Atomics.load(this.orderCount, 0);
      const order = receiveMessageOnPort(this.port)?.message as Order | undefined;
      if (order?.resume) return;
      if (order) this.obey(order);
      else Atomics.wait(this.orderCount, 0, ordersSeen);
    }
  }

  private reply(reply: Reply): void {
    this.port.postMessage({ ...reply, chores: this.unsentChores } satisfies Reply);
    this.unsentChores = undefined;
  }
}
