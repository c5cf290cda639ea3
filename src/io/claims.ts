import type { Readable } from 'node:stream';

/**
 * Takes charge of a source if it is a Node stream, and returns what releases it. Until it is read, an error that no one
 * listens for would end the process; and ending its iterator does not free it while it is silent.
 */
export function claimStream(source: unknown): () => void {
  const stream = source as Partial<Readable> | null | undefined;
  if (typeof stream?.destroy !== 'function' || typeof stream.on !== 'function') return () => undefined;
  stream.on('error', () => undefined);
  return () => void stream.destroy?.();
}

/** Runs a library call, and destroys the streams among its sources, and in lists of them, at its end, even if it never opened them. */
export async function withSources<T>(sources: readonly unknown[], work: () => Promise<T>): Promise<T> {
  const releases = sources.flat().map(claimStream);
  try {
    return await work();
  } finally {
    for (const release of releases) release();
  }
}

/** The same for a call that yields. The streams are claimed now, though the work waits for the first `next`. */
export function yieldWithSources<T>(sources: readonly unknown[], work: AsyncIterable<T>): AsyncGenerator<T, void> {
  const releases = sources.flat().map(claimStream);
  return (async function* () {
    try {
      yield* work;
    } finally {
      for (const release of releases) release();
    }
  })();
}
