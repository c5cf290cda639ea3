import { setImmediate } from 'node:timers/promises';
import { expandQueries } from '../expand/expansion.js';
import { readCompact } from '../expand/compact-reader.js';
import { yieldWithSources } from '../io/claims.js';
import { openInput, type Input } from '../io/input.js';
import { beginPhase } from '../io/phases.js';
import type { CommonOptions, GraphOptions, Source } from '../types.js';
import { warnOfGafNames } from './caveats.js';
import { checkOptions } from './option-rules.js';
import { inputOptions } from './options.js';
import { Pangenome } from './pangenome.js';
import { checkStandardInput } from './sources.js';

type ExpandOptions = CommonOptions & Pick<GraphOptions, 'nodeIds' | 'vcf' | 'onVariants'>;

async function* expand(graph: Source, compact: Source, options: ExpandOptions): AsyncGenerator<Uint8Array, void> {
  checkOptions('expandCompact', options);
  checkStandardInput({ 'the graph': graph, 'the variants': options.vcf, 'the compact file': compact });
  let input: Input | undefined;
  try {
    const pangenome = await Pangenome.open(graph, inputOptions(options), { nodeIds: options.nodeIds });
    warnOfGafNames(pangenome, inputOptions(options).warn);
    // One query can take minutes with nothing read meanwhile, so the phase follows the output and not the input.
    const advance = beginPhase(options, 'expanding');
    input = await openInput(compact, { ...inputOptions(options), onPhase: undefined });
    const size = input.file?.size;
    for await (const chunk of expandQueries(pangenome.graph, readCompact(input, pangenome.graph))) {
      // Nothing else here need let the event loop turn, and a timer's abort comes only then.
      if (options.signal) await setImmediate();
      options.signal?.throwIfAborted();
      advance(size ? Math.min(1, input.storedBytesRead() / size) : undefined);
      yield chunk;
    }
  } finally {
    input?.close();
  }
}

/** The GAF of mode `all` from compact GAF, in chunks that are the caller's to keep. */
export function expandCompact(
  graph: Source,
  compact: Source,
  options: ExpandOptions = {},
): AsyncGenerator<Uint8Array, void> {
  return yieldWithSources([graph, compact, options?.vcf], expand(graph, compact, options));
}
