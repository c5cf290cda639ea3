import { closeSync, fstatSync, open, read } from 'node:fs';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { InputError } from '../errors.js';
import type { Source } from '../types.js';
import { ByteStream } from './byte-stream.js';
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

function fromReadable(readable: Readable): RawInput {
  return { stream: ByteStream.from(readable), close: () => readable.destroy() };
}

/** An iterator's `next` cannot be cancelled, so closing ends the wait for it, and drops what it may still give. */
function fromIterator(iterator: AsyncIterator<Uint8Array>): RawInput {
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
    Promise.resolve(iterator.return?.()).catch(() => undefined);
  };
  return { stream: ByteStream.from({ [Symbol.asyncIterator]: () => ({ next }) }), close };
}

export async function openRaw(source: Source): Promise<RawInput> {
  if (source instanceof Uint8Array) return { stream: ByteStream.from([source]), close: () => undefined };
  if (typeof source !== 'string') return fromIterator(source[Symbol.asyncIterator]());
  try {
    const descriptor = isStandardInput(source) ? 0 : await openFile(source, 'r');
    const status = fstatSync(descriptor);
    if (status.isFile()) return fromDescriptor(descriptor, status.size);
    // A blocking read of a silent pipe cannot be cancelled and would keep the process from ending.
    if (descriptor === 0) return fromReadable(process.stdin);
    if (!status.isFIFO()) return fromDescriptor(descriptor, undefined);
    const { Socket } = await import('node:net');
    return fromReadable(new Socket({ fd: descriptor, readable: true, writable: false }));
  } catch (error) {
    throw unreadable(source, error);
  }
}
