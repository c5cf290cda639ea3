import { OutputBuffer } from '../../formats/output/output-buffer.js';
import { Mate, ReadParser } from '../../formats/reads/read-parser.js';
import type { Job, JobKind, Runner, Sums } from '../job.js';
import type { Work, WorkResult } from './tasks.js';

/** Must be done with the first `length` bytes of that output's space when it returns. */
export type Drain = (length: number, output: number) => void;

/** Takes one thread's work from text to bytes: it parses the reads, and has the job's runner write their output. */
export class BatchWorker {
  private constructor(
    private readonly parser: ReadParser,
    private readonly runner: Runner,
    private readonly outputs: readonly OutputBuffer[],
  ) {}

  static async start(kind: JobKind, job: Job): Promise<BatchWorker> {
    const outputs = Array.from({ length: job.outputCount ?? 1 }, () => new OutputBuffer());
    return new BatchWorker(new ReadParser(job), await kind.start(job, outputs), outputs);
  }

  /** Writes each output to its space, and calls `drain` whenever one is full. */
  run(work: Work, spaces: readonly Uint8Array[], drain: Drain): WorkResult {
    this.outputs.forEach((output, i) => output.begin(spaces[i], (length) => drain(length, i)));
    const result = work.kind === 'chunk' ? this.runChunk(work) : this.runSlice(work);
    return { ...result, stages: this.takeStages(), outputBytes: this.outputs.map((output) => output.finish()) };
  }

  /** For `drain` to call. */
  soFar(): Sums | undefined {
    return this.runner.soFar?.();
  }

  private runChunk(work: Work & { kind: 'chunk' }): Omit<WorkResult, 'outputBytes'> {
    const batch = this.parser.parseText(work, work.input ?? 0);
    const counts = { reads: batch.count, bases: batch.letters.length, ...this.runner.run(batch) };
    const tally = this.parser.tally();
    const loneReads =
      tally.loneReads && batch.mates?.subarray(0, batch.count).filter((mate) => mate === Mate.None).length;
    return { counts: loneReads ? { ...counts, loneReads } : counts, tally };
  }

  private runSlice({ batch, from, to }: Work & { kind: 'slice' }): Omit<WorkResult, 'outputBytes'> {
    const slice = this.runner.runSlice?.(batch, from, to);
    return { ...slice, counts: { bases: to - from, ...slice?.counts } };
  }

  private takeStages(): Sums | undefined {
    const { stages } = this.runner;
    const taken = stages && { ...stages };
    for (const name in stages) stages[name] = 0;
    return taken;
  }
}
