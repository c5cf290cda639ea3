import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fstatSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
  type Stats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { OutputTarget } from '../engine/pipeline/output-writer.js';
import { ResourceError, UsageError, type Warn } from '../errors.js';
import { toBgzf } from '../io/compression/bgzf-writer.js';
import { isStandardInput, namesDescriptor } from '../io/raw-input.js';
import { errorCode, systemReason } from '../io/system-error.js';
import { misleadingNameWarning, namesBgzf, type OutputContent } from './output-name.js';
import { ENDING_SIGNALS } from './signals.js';
import { statusLine } from './terminal.js';

const STANDARD_OUTPUT: number = 1;
const NAMES_STANDARD_OUTPUT: RegExp = /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/;
const MAX_LINK_HOPS: number = 40;

const writeSome = promisify(write);

/** The reader of standard output has had enough, as `head` does. That is no failure. */
export class ReaderGone extends Error {}

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

function statusOf(path: string): Stats | undefined {
  try {
    return isStandardInput(path) ? fstatSync(0) : statSync(path);
  } catch {
    return undefined;
  }
}

/** Follows symbolic links, dangling ones too, so that the rename replaces the file and not a link to it. */
function followLinks(path: string): string {
  let target = path;
  for (let hops = 0; hops < MAX_LINK_HOPS && lstatSync(target, { throwIfNoEntry: false })?.isSymbolicLink(); hops++) {
    target = resolve(realpathSync(dirname(target)), readlinkSync(target));
  }
  return target;
}

/** A file that takes the target's place only when it is whole, and is removed on a failure or a signal. */
class PendingFile {
  readonly descriptor: number;
  private readonly path: string;

  constructor(
    private readonly target: string,
    mode: number | undefined,
  ) {
    this.path = join(dirname(target), `.panmem-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
    for (const signal of ENDING_SIGNALS) process.on(signal, this.onSignal);
    this.descriptor = openSync(this.path, 'wx');
    if (mode !== undefined) fchmodSync(this.descriptor, mode);
  }

  commit(): void {
    closeSync(this.descriptor);
    renameSync(this.path, this.target);
  }

  remove(): void {
    rmSync(this.path, { force: true });
    for (const signal of ENDING_SIGNALS) process.off(signal, this.onSignal);
  }

  private readonly onSignal = (signal: NodeJS.Signals): void => {
    this.remove();
    // With no handler left, the signal ends the process at once and the shell sees its cause.
    process.kill(process.pid, signal);
  };
}

/** Where a command's result goes: standard output, a pipe or device, or a file that is replaced whole. */
export class Output {
  private readonly path: string | undefined;
  private readonly existing: Stats | undefined;
  /** The regular file to replace, if the output is one. */
  private readonly target: string | undefined;
  private descriptor: number | undefined;
  private pending: PendingFile | undefined;
  private mustWaitForRoom: boolean = false;
  /** Then the others are lost if its reader goes, so that is a failure. */
  private isOneOfSeveral: boolean = false;

  /** Refuses at once what would otherwise fail after all the work. */
  constructor(
    path: string | undefined,
    inputs: readonly string[],
    warn: Warn,
    private readonly content: OutputContent = 'text',
  ) {
    if (path === '') throw new UsageError('the output path is empty');
    this.path = path === undefined || NAMES_STANDARD_OUTPUT.test(path) ? undefined : path;
    const existing = (this.existing = this.path === undefined ? fstatSync(STANDARD_OUTPUT) : statusOf(this.path));
    const isOutput = (status: Stats | undefined): boolean =>
      status?.dev === existing?.dev && status?.ino === existing?.ino;
    if (existing?.isFile() && inputs.map(statusOf).some(isOutput)) {
      throw new UsageError(`${this.name} is also an input, and will not be overwritten; choose another output`);
    }
    if (this.path === undefined) return;
    if (existing?.isDirectory() || this.path.endsWith('/')) throw this.failure({ code: 'EISDIR' });
    if ((!existing || existing.isFile()) && !namesDescriptor(this.path)) this.target = this.writableTarget(this.path);
    const warning = misleadingNameWarning(this.path, content);
    if (warning) warn(warning);
  }

  /** As `writeWith`, for outputs that belong together. No file takes its place unless all have been written. */
  static writeTogether<T>(outputs: readonly Output[], produce: (targets: OutputTarget[]) => Promise<T>): Promise<T> {
    for (const [i, output] of outputs.entries()) {
      if (outputs.slice(0, i).some((other) => other.isSameAs(output))) {
        throw new UsageError(`${output.name} is given for two outputs; choose another for one of them`);
      }
      output.isOneOfSeveral = outputs.length > 1;
    }
    const nest = (targets: OutputTarget[]): Promise<T> =>
      targets.length === outputs.length
        ? produce(targets)
        : outputs[targets.length].writeWith((target) => nest([...targets, target]));
    return nest([]);
  }

  /** Text becomes BGZF if the name ends in `.gz`. A chunk is done with when the next is asked for. */
  writeAll(chunks: Chunks): Promise<void> {
    return this.writeWith(async (target) => {
      for await (const chunk of this.isCompressed ? toBgzf(chunks) : chunks) await target.write(chunk);
    });
  }

  /**
   * For a producer that compresses and writes on threads of its own. Nothing is opened before it writes, so a signal
   * during a long build needs no handler and acts at once.
   */
  async writeWith<T>(produce: (target: OutputTarget) => Promise<T>): Promise<T> {
    const failure = (error: unknown): Error => this.failure(error);
    const guard = (step: Promise<void>): Promise<void> =>
      step.catch((error: unknown) => Promise.reject(failure(error)));
    try {
      const result = await produce({
        isCompressed: this.isCompressed,
        openFile: this.target === undefined ? undefined : () => this.opened(),
        write: (bytes) => guard(this.write(bytes)),
        failure,
      });
      await guard(this.finish());
      return result;
    } finally {
      this.pending?.remove();
      this.wakeReader();
    }
  }

  /** A device such as `/dev/null` may take any number. */
  private isSameAs({ existing, path, target }: Output): boolean {
    if (this.path === undefined && path === undefined) return true;
    if (this.existing && existing) {
      return this.existing.dev === existing.dev && this.existing.ino === existing.ino && !existing.isCharacterDevice();
    }
    const real = (file: string): string => join(realpathSync(dirname(file)), basename(file));
    return this.target !== undefined && target !== undefined && real(this.target) === real(target);
  }

  private writableTarget(path: string): string {
    try {
      const target = followLinks(path);
      accessSync(dirname(target), constants.W_OK);
      if (this.existing) accessSync(target, constants.W_OK);
      return target;
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** The reader of a named pipe that was never opened would wait for ever. */
  private wakeReader(): void {
    if (this.path === undefined || this.descriptor !== undefined || !this.existing?.isFIFO()) return;
    try {
      closeSync(openSync(this.path, constants.O_WRONLY | constants.O_NONBLOCK));
    } catch {
      // It has no reader.
    }
  }

  private get name(): string {
    return this.path ?? 'standard output';
  }

  private get isCompressed(): boolean {
    return (this.content === 'text' || this.content === 'sam') && namesBgzf(this.path ?? '');
  }

  private opened(): number {
    if (this.descriptor === undefined) statusLine.makeWayFor((this.descriptor = this.open()));
    return this.descriptor;
  }

  private open(): number {
    if (this.path === undefined) return STANDARD_OUTPUT;
    if (this.target === undefined) return openSync(this.path, 'a');
    this.pending = new PendingFile(this.target, this.existing?.mode);
    return this.pending.descriptor;
  }

  /** Writes on a thread of Node's, which keeps the coordinator free. */
  private async write(chunk: Uint8Array): Promise<void> {
    const descriptor = this.opened();
    let written = 0;
    try {
      while (written < chunk.length && !this.mustWaitForRoom)
        written += (await writeSome(descriptor, chunk, written)).bytesWritten;
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN' || descriptor !== STANDARD_OUTPUT) throw error;
      // The pipe is in non-blocking mode, and only a stream can wait for room in it. Its errors reach the callback.
      this.mustWaitForRoom = true;
      // Each worker has a listener there too, and Node would take ten of them for a leak.
      process.stdout.setMaxListeners(0).on('error', () => undefined);
    }
    if (written < chunk.length)
      await promisify<Uint8Array>(process.stdout.write.bind(process.stdout))(chunk.subarray(written));
  }

  private async finish(): Promise<void> {
    await this.write(new Uint8Array(0));
    this.pending?.commit();
  }

  private failure(error: unknown): Error {
    const isReaderGone = errorCode(error) === 'EPIPE' || errorCode(error) === 'ECONNRESET';
    if (isReaderGone && this.path === undefined && !this.isOneOfSeveral) return new ReaderGone();
    const reason = isReaderGone
      ? 'the program that reads it has ended, so the output is not whole'
      : systemReason(error);
    return new ResourceError(`${this.name}: cannot write: ${reason}`);
  }
}
