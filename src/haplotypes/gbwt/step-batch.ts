import { localArray, NumberList, withRoom } from '../../memory/arrays.js';

/** A step's byte is its difference from the node before plus `BIAS`, or one of the two marks. */
export const BIAS: number = 128;
/** The mark before a path's first node and after its last. */
export const BOUNDARY: number = 0;
/** The mark of a difference that is the next of `farSteps`. */
export const FAR: number = 1;

/** Paths that wait to enter the GBWT, at about a byte a step, in a code that reads as well backwards as forwards. */
export class StepBatch {
  steps: Uint8Array = new Uint8Array(1024);
  length: number = 1;
  readonly farSteps: NumberList = new NumberList();
  /** For each sequence: its first node, and where it starts to read `steps` and `farSteps`. Odd ones read backwards. */
  readonly firstNodes: NumberList = new NumberList();
  readonly stepCursors: NumberList = new NumberList();
  readonly farCursors: NumberList = new NumberList();
  /** One more than the greatest segment that any batch has had. */
  segments: number = 0;
  private visits: Int32Array = new Int32Array(1024);
  /** The open path's last node, or -1. */
  private previous: number = -1;

  /** The memory that the paths take now and while they are inserted. */
  get bytes(): number {
    return this.length + 4 * this.farSteps.length + 32 * this.firstNodes.length;
  }

  /** Adds `nodes[0, count)` to the open path, or opens one. */
  add(nodes: Uint32Array, count: number): void {
    if (count === 0) return;
    const steps = (this.steps = withRoom(this.steps, this.length + count + 1));
    let { length, previous } = this;
    let greatest = 0;
    for (let i = 0; i < count; i++) greatest = Math.max(greatest, nodes[i] | 0);
    this.segments = Math.max(this.segments, (greatest >> 1) + 1);
    const visits = (this.visits = withRoom(this.visits, this.segments));
    const opens = previous < 0;
    if (opens) {
      this.addSequence((previous = nodes[0] | 0), length, this.farSteps.length);
      visits[previous >> 1]++;
    }
    for (let i = opens ? 1 : 0; i < count; i++) {
      const node = nodes[i] | 0;
      const code = (node - previous + BIAS) | 0;
      visits[node >> 1]++;
      if (code > FAR && code < 256) steps[length] = code;
      else {
        steps[length] = FAR;
        this.farSteps.push(node - previous);
      }
      length = (length + 1) | 0;
      previous = node;
    }
    this.length = length;
    this.previous = previous;
  }

  /** Closes the open path, and says whether there was one. */
  endPath(): boolean {
    if (this.previous < 0) return false;
    this.addSequence(this.previous ^ 1, this.length - 1, this.farSteps.length - 1);
    this.steps[this.length++] = BOUNDARY;
    this.previous = -1;
    return true;
  }

  /** How often the sequences visit each node. */
  nodeVisits(): Int32Array {
    const visits = localArray(Int32Array, 2 * this.segments);
    for (let node = 0; node < visits.length; node++) visits[node] = this.visits[node >> 1];
    return visits;
  }

  clear(): void {
    this.length = 1;
    this.farSteps.length = this.firstNodes.length = this.stepCursors.length = this.farCursors.length = 0;
    this.visits.fill(0);
  }

  private addSequence(firstNode: number, stepCursor: number, farCursor: number): void {
    this.firstNodes.push(firstNode);
    this.stepCursors.push(stepCursor);
    this.farCursors.push(farCursor);
  }
}
