import { closeSync, constants, fstatSync, open, read, statSync } from 'node:fs';
import { promisify } from 'node:util';
import { InputError, UsageError } from '../errors.js';
import type { Source } from '../types.js';
import { ByteStream } from './byte-stream.js';
import { claimStream } from './claims.js';
import { systemReason } from './system-error.js';

/** A source's bytes as they are stored. */
export interface RawInput {
  readonly stream: ByteStream;
  /** Set for a regular file, which can be read at any position. */
  readonly file?: { readonly descriptor: number; readonly size: number };
  close(): void;
}

/** The most that one system call is asked to move. */
export const MAX_TRANSFER: number = 2 ** 30;

const openFile = promisify(open);
const readFile = promisify(read);

export function isStandardInput(source: unknown): boolean {
  return source === '-' || source === '/dev/stdin';
}

/**
 * Whether a path stands for a descriptor that the process inherited, as `>(...)` and `<(...)` make. It may share its
 * position with every opening of it, has no folder to hold a replacement, and means nothing to another process.
 */
export function namesDescriptor(path: string): boolean {
  return path === '-' || /^\/dev\/std(in|out|err)$|^\/(dev|proc\/[^/]+)\/fd\//.test(path);
}

export function sourceName(source: Source): string {
  if (typeof source !== 'string') return 'data in memory';
  return isStandardInput(source) ? 'standard input' : source;
}

export function unreadable(source: Source, error: unknown): InputError {
  return new InputError(`cannot read it: ${systemReason(error)}`, sourceName(source));
}

function fromDescriptor(descriptor: number, size: number | undefined): RawInput {
  let reading: Promise<unknown> = Promise.resolve();
  let closed = false;
  const stream = new ByteStream(async (target) => {
    if (closed) return 0;
    const result = readFile(descriptor, target, 0, Math.min(target.length, MAX_TRANSFER), null);
    reading = result;
    return (await result).bytesRead;
  });
  const close = (): void => {
    if (closed || descriptor === 0) return;
    closed = true;
    // A descriptor that is closed under a read could be handed to another file first.
    const release = (): void => closeSync(descriptor);
    reading.then(release, release);
  };
  return { stream, file: size === undefined ? undefined : { descriptor, size }, close };
}

/** An iterator's `next` cannot be cancelled, so closing ends the wait for it, and drops what it may still give. */
function fromIterable(source: AsyncIterable<Uint8Array>): RawInput {
  if (typeof source?.[Symbol.asyncIterator] !== 'function') {
    throw new UsageError('a source must be a path as a string, a Uint8Array or an async iterable of bytes');
  }
  const release = claimStream(source);
  const iterator = source[Symbol.asyncIterator]();
  const end: IteratorResult<Uint8Array> = { done: true, value: undefined };
  let stopWaiting: ((result: IteratorResult<Uint8Array>) => void) | undefined;
  let closed = false;
  const next = (): Promise<IteratorResult<Uint8Array>> =>
    new Promise((resolve, reject) => {
      stopWaiting = resolve;
      if (closed) resolve(end);
      else Promise.resolve(iterator.next()).then(resolve, reject);
    });
  const close = (): void => {
    closed = true;
    stopWaiting?.(end);
    release();
    Promise.resolve(iterator.return?.()).catch(() => undefined);
  };
  return { stream: ByteStream.from({ [Symbol.asyncIterator]: () => ({ next }) }), close };
}

/**
 * A plain open of a named pipe waits for its writer, and cannot be cancelled. Linux can leave that wait to the first
 * read; other systems might report the pipe's end instead.
 */
function openFlags(path: string): number {
  return constants.O_RDONLY | (process.platform === 'linux' && statSync(path).isFIFO() ? constants.O_NONBLOCK : 0);
}

export async function openRaw(source: Source): Promise<RawInput> {
  if (source instanceof Uint8Array) return { stream: ByteStream.from([source]), close: () => undefined };
  if (typeof source !== 'string') return fromIterable(source);
  try {
    const descriptor = isStandardInput(source) ? 0 : await openFile(source, openFlags(source));
    const status = fstatSync(descriptor);
    if (status.isFile()) return fromDescriptor(descriptor, status.size);
    // A blocking read of a silent pipe cannot be cancelled and would keep the process from ending.
    if (descriptor === 0) return fromIterable(process.stdin);
    if (!status.isFIFO()) return fromDescriptor(descriptor, undefined);
    const { Socket } = await import('node:net');
    return fromIterable(new Socket({ fd: descriptor, readable: true, writable: false }));
  } catch (error) {
    throw unreadable(source, error);
  }
}
