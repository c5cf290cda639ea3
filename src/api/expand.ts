import { setImmediate } from 'node:timers/promises';
import { expandQueries } from '../engine/expansion.js';
import { UsageError } from '../errors.js';
import { readCompact } from '../formats/output/compact-reader.js';
import { openInput, type Input } from '../io/input.js';
import { claimStream, isStandardInput } from '../io/raw-input.js';
import type { CommonOptions, Source } from '../types.js';
import { inputOptions } from './options.js';
import { Pangenome } from './pangenome.js';

/** The GAF of mode `all` from compact GAF. Each piece is valid only until the next is asked for. */
export async function* expandCompact(
  graph: Source,
  compact: Source,
  options: CommonOptions = {},
): AsyncGenerator<Uint8Array, void> {
  if (isStandardInput(graph) && isStandardInput(compact)) {
    throw new UsageError('the graph and the compact file cannot both be standard input ("-")');
  }
  const release = claimStream(compact);
  let input: Input | undefined;
  try {
    const pangenome = await Pangenome.open(graph, inputOptions(options));
    input = await openInput(compact, inputOptions(options));
    for await (const piece of expandQueries(pangenome.graph, readCompact(input, pangenome.graph))) {
      // Nothing else here need let the event loop turn, and a timer's abort comes only then.
      if (options.signal) await setImmediate();
      options.signal?.throwIfAborted();
      yield piece;
    }
  } finally {
    input?.close();
    release();
  }
}
