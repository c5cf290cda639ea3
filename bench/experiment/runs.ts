import { buildExtensionSets } from '../../src/finders/bwt/extension-sets.js';
import { buildPathText } from '../../src/finders/bwt/path-text.js';
import type { Graph } from '../../src/graph/graph.js';
import { buildBwtRuns } from '../../src/text/bwt-runs.js';
import { PrefixFreeParser, TERMINATOR } from '../../src/text/prefix-free-parse.js';

function countRuns(symbols: Uint8Array): number {
  const parser = new PrefixFreeParser();
  parser.append(symbols, 0, symbols.length);
  return buildBwtRuns(parser.finish()).symbols.length;
}

/** The runs in the BWT of a text plus those in the BWT of its reverse: the size of a bidirectional r-index. */
export function countRunsBothWays(text: Uint8Array): number {
  const symbols = text.map((symbol) => symbol + TERMINATOR + 1);
  return countRuns(symbols) + countRuns(symbols.reverse());
}

/** For T_1, T_2 and T_3 of the forward strand, as the bwt finder spells them. */
export function countGraphRuns(graph: Graph): number[] {
  const extensions = buildExtensionSets(graph, 'forward');
  return [1, 2, 3].map((span) => countRunsBothWays(buildPathText(graph, 'forward', [span], extensions).text));
}
