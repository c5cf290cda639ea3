import { NO_NODE, type BlockGraph } from '../../founder/block-graph.js';
import { ALPHABET } from '../../text/letters.js';

const CHUNK_BYTES: number = 1 << 16;
/** By the symbols of an alignment's text. */
const LETTER_BYTES: Buffer = Buffer.from(` ${ALPHABET}`);

/** Segments and paths share a namespace in GFA, so the segments' numbers begin past any row that is named like one. */
function firstSegmentNumber({ msa, labelStarts }: BlockGraph): number {
  const names = msa.names.map((name) => name.toString('latin1'));
  const numbers = names.filter((name) => /^[1-9]\d*$/.test(name)).map(Number);
  return numbers
    .sort((a, b) => a - b)
    .reduce((first, number) => (number < first + labelStarts.length ? number + 1 : first), 1);
}

/** The text in short strings, a character for each byte. No line is held whole: `X`, `B` and `P` grow with the columns. */
function* textParts(graph: BlockGraph): Generator<string> {
  const { msa, cuts, blockSizes, labelStarts, labelEnds, edgeSources, edgeTargets, rowNodes } = graph;
  const rows = msa.names.length;
  const first = firstSegmentNumber(graph);
  yield `H\tVN:Z:1.0\nM\t${rows}\t${msa.columns}\nX`;
  for (let block = 0; block < blockSizes.length; block++) yield `\t${cuts[block] + 1}`;
  yield '\nB';
  for (const size of blockSizes) yield `\t${size}`;
  yield '\n';
  for (let node = 0; node < labelStarts.length; node++) {
    yield `S\t${first + node}\t`;
    for (let at = labelStarts[node]; at < labelEnds[node]; at += CHUNK_BYTES) {
      const symbols = msa.text.subarray(at, Math.min(labelEnds[node], at + CHUNK_BYTES));
      yield Buffer.from(symbols.map((symbol) => LETTER_BYTES[symbol])).toString('latin1');
    }
    yield '\n';
  }
  for (let edge = 0; edge < edgeSources.length; edge++) {
    yield `L\t${first + edgeSources[edge]}\t+\t${first + edgeTargets[edge]}\t+\t0M\n`;
  }
  for (let row = 0; row < rows; row++) {
    let steps = 0;
    for (let at = row; at < rowNodes.length; at += rows) {
      if (rowNodes[at] === NO_NODE) continue;
      yield `${steps++ === 0 ? `P\t${msa.names[row].toString('latin1')}\t` : ','}${first + rowNodes[at]}+`;
    }
    if (steps > 0) yield '\t*\n';
  }
}

/** GFA 1 with the `M`, `X` and `B` lines of xGFA, in chunks that the caller may keep. */
export function* formatXgfa(graph: BlockGraph): Generator<Uint8Array> {
  let text = '';
  for (const part of textParts(graph)) {
    text += part;
    if (text.length < CHUNK_BYTES) continue;
    yield Buffer.from(text, 'latin1');
    text = '';
  }
  if (text !== '') yield Buffer.from(text, 'latin1');
}
