import type { Command } from 'commander';
import { countLineFeeds } from '../../io/lines.js';
import { asBuffer } from '../../memory/arrays.js';
import {
  addLogFlagsAndExamples,
  nodeIdsOption,
  outputOption,
  variantFiles,
  vcfOption,
  type CommonFlags,
} from '../flags.js';
import type { Log } from '../log.js';
import { Output } from '../output.js';
import { counted } from '../../io/numbers.js';

type ExpandFlags = CommonFlags & { readonly nodeIds?: boolean; readonly vcf?: string[] };

async function expand(graph: string, file: string, flags: ExpandFlags, log: Log): Promise<void> {
  const output = new Output(flags.output, [graph, file, ...variantFiles(flags)], log.warn);
  const { expandCompact } = await import('../../api/expand.js');
  let mems = 0;
  async function* counting(): AsyncGenerator<Uint8Array> {
    for await (const chunk of expandCompact(graph, file, {
      nodeIds: flags.nodeIds,
      vcf: flags.vcf,
      ...log.listeners,
    })) {
      mems += countLineFeeds(asBuffer(chunk));
      yield chunk;
    }
  }
  await output.writeAll(counting());
  log.summary(counted(mems, 'MEM'), { mems });
}

export function addExpand(program: Command, log: () => Log): void {
  const command = program
    .command('expand')
    .summary('restore every MEM from "find --compact"')
    .description('Turn the output of "find --compact" into exactly what "find" prints without it.')
    .argument('<graph>', 'the graph or index that was searched')
    .argument('<file>', 'compact GAF, plain or gzipped; - is standard input')
    .addOption(vcfOption())
    .addOption(nodeIdsOption())
    .addOption(outputOption())
    .action((graph: string, file: string, flags: ExpandFlags) => expand(graph, file, flags, log()));
  addLogFlagsAndExamples(command, ['expand graph.gfa compact.gaf -o mems.gaf']);
}
