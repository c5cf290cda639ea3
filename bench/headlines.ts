/** Makes the README's tables from those that the sections last wrote, so that they cannot differ. */
import { pageOf, writeBetweenMarkers, writtenRows } from './support/docs.js';
import { markdownTable, type Row } from './support/table.js';

interface Headline {
  readonly work: string;
  readonly peer: string;
  readonly section: string;
  /** Each must be a whole cell of the row. */
  readonly cells: readonly string[];
  /** The heading of the ratio's column. */
  readonly column: string;
}

function search(work: string, section: string, row: string, peer: string, threads: 1 | 2): Headline {
  const column = `ratio, \`-t ${threads}\``;
  return { work, peer: `\`${peer.split(' -')[0]}\``, section, cells: [row, `\`${peer}\``], column };
}

function pairs(work: string, section: string, peer: string, column: string = 'over panmem'): Headline {
  return { work, peer: peer.split(',')[0], section, cells: [peer], column };
}

function longReads(work: string, row: string): Headline {
  return { work, peer: '`minimap2 -c`', section: 'long-speed', cells: [row], column: 'ratio' };
}

function screening(work: string, reads: string): Headline {
  return { work, peer: '`kraken2`', section: 'filter', cells: [reads, '`kraken2`'], column: "over `filter`'s time" };
}

const MINIBWA: string = 'minibwa fastmap -b 64';
const PAIR_MAPPERS: readonly string[] = ['`minibwa map`', '`strobealign`'];

/** The strongest peer for each job, and the rows where panmem does worst. */
const HEADLINES: readonly Headline[] = [
  search('`find` SMEMs, 70 Mbp of human DNA, one thread', 'human', 'chrX, super', MINIBWA, 1),
  search('`find` SMEMs, its graph, one thread', 'human', 'chrX graph, super', MINIBWA, 1),
  search('`find` SMEMs, every copy in 560 Mbp, one thread', 'genome-560m', 'super, `--format gaf`', MINIBWA, 1),
  search('`find` MEMs, _E. coli_', 'speed', 'E. coli', 'e-mem -t 2', 2),
  ...['`bwa mem`, one run', ...PAIR_MAPPERS].map((peer) => pairs('`map` pairs, chromosome 20', 'pairs-speed', peer)),
  ...PAIR_MAPPERS.map((peer) => pairs('`map` pairs, its graph', 'pairs-speed', peer, 'over panmem, graph')),
  ...PAIR_MAPPERS.map((peer) => pairs('`map` pairs, 560 Mbp', 'pairs-560m', peer)),
  longReads('`map` accurate long reads, the MHC graph', '`MHC`, 0.3% errors, indexing included'),
  longReads('`map` real Nanopore reads', 'chr20, real Nanopore reads, ten times'),
  screening('`filter` human reads', 'human'),
  screening('`filter` bacterial reads', 'bacterial'),
];

/** A ratio without its range, or a count without its parts. */
const headOf = (cell: string = ''): string => cell.split(' (')[0];

/** A headline whose row was skipped, for want of its peer, is left out. */
function speedTable(): string {
  const rows = HEADLINES.flatMap(({ work, peer, section, cells, column }): Row[] => {
    const row = writtenRows(section).find((row) => cells.every((cell) => [...row.values()].includes(cell)));
    return row ? [[work, peer, headOf(row.get(column))]] : [];
  });
  return markdownTable(['Work', 'Peer', 'Speed against the peer'], rows);
}

/** The section has bwa's row for each donor, and then panmem's. */
function callsTable(): string {
  const written = writtenRows('calls').map((row) => [...row.values()]);
  const rows = written.flatMap(([pairs, , ...theirs], i): Row[] => {
    if (i % 2 === 1) return [];
    const ours = written[i + 1].slice(2);
    return [[pairs, ...[0, 1].map((kind) => `**${headOf(ours[kind])}** (${headOf(theirs[kind])})`)]];
  });
  return markdownTable(['Pairs', 'SNP errors', 'Indel errors'], rows);
}

/** By the names of their places in the README. */
export const headlineTables = (): Record<string, string> => ({
  'headline-speed': speedTable(),
  'headline-calls': callsTable(),
});

export function writeHeadlines(): void {
  for (const [name, table] of Object.entries(headlineTables())) writeBetweenMarkers(pageOf(name), name, table);
}
