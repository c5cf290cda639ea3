import { InvalidArgumentError, type Command } from 'commander';
import type { PlotOptions } from '../../api/plot.js';
import { UsageError } from '../../errors.js';
import { counted } from '../../io/numbers.js';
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

interface PlotFlags extends CommonFlags, Pick<PlotOptions, 'nodeIds' | 'vcf' | 'query' | 'region' | 'layout'> {
  readonly graph?: string;
}

function parseRegion(text: string): PlotOptions['region'] {
  const numbers = /^(\d+|\d{1,3}(?:,\d{3})+)-(\d+|\d{1,3}(?:,\d{3})+)$/.exec(text)?.slice(1) ?? [];
  const [start, end] = numbers.map((number) => Number(number.replaceAll(',', '')));
  if (start < end && Number.isSafeInteger(end)) return { start, end };
  throw new InvalidArgumentError(
    'It must be START-END with START below END, as in 1000-2500; --query names the query.',
  );
}

async function plot(file: string, flags: PlotFlags, log: Log): Promise<void> {
  const { graph, nodeIds, vcf, query, region, layout, output: path } = flags;
  if (/\.(png|pdf|jpe?g|gif|tiff?|e?ps)$/i.test(path ?? '')) {
    throw new UsageError('plot writes only SVG; name a .svg file, which rsvg-convert can turn into PNG or PDF');
  }
  const output = new Output(path, graph === undefined ? [file] : [file, graph, ...variantFiles(flags)], log.warn);
  const { plotMems } = await import('../../api/plot.js');
  const { svg, mems, kind } = await plotMems(file, { graph, nodeIds, vcf, query, region, layout, ...log.listeners });
  await output.writeAll([Buffer.from(svg)]);
  log.summary(`a picture of ${counted(mems, kind === 'mems' ? 'MEM' : 'alignment')}`, { mems });
}

export function addPlot(program: Command, log: () => Log): void {
  const command = program
    .command('plot')
    .summary('draw MEMs or alignments as SVG')
    .description('Draw one query of GAF with the part of the graph that its lines touch, or PAF as a dot plot.')
    .argument('<mems>', 'GAF or PAF from "find" or "map", plain or compressed; - is standard input')
    .option('--graph <graph>', 'the graph or index that was searched: adds letters and neighbours to GAF')
    .addOption(vcfOption())
    .addOption(nodeIdsOption())
    .option('--query <name>', 'the query to draw (default: the first of GAF, all of PAF)')
    .option('--region <start-end>', 'draw only this part of the query; 0-based, without the end', parseRegion)
    .option('--layout', 'order and turn the queries of a dot plot to follow the targets')
    .addOption(outputOption())
    .action((file: string, flags: PlotFlags) => plot(file, flags, log()));
  addLogFlagsAndExamples(command, [
    'plot mems.gaf --graph graph.gfa --query read7 -o read7.svg',
    'plot aligned.gaf --graph graph.gfa --region 2000-2500 -o part.svg',
    'plot contigs.paf --layout -o dots.svg',
  ]);
}
