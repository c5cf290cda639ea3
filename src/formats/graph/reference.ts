import { InputError } from '../../errors.js';
import type { Graph } from '../../graph/graph.js';
import { openInput, type Input } from '../../io/input.js';
import type { Line } from '../../io/lines.js';
import { sniffFormat } from '../../io/sniff.js';
import type { Source } from '../../types.js';
import { scanFasta } from '../fasta.js';
import { GraphBuilder } from './builder/graph-builder.js';

const SEMICOLON: number = 0x3b;
/**
 * A FASTG header is `name:successor,successor;`, and a prime marks a reverse strand. Plain FASTA headers may end in a
 * semicolon too, so it takes a prime or an assembler's name to tell.
 */
const FASTG_NAME: RegExp = /^(?:(?:EDGE|NODE)_\d+_length_[^;=]*|[^;=]*'(?:[:,][^;=]*)?);$/;
const FASTG_REASON: string =
  'the file is FASTG, which has links in its headers and each sequence twice, and panmem does not read it; ' +
  'give the GFA that SPAdes writes beside it (assembly_graph_with_scaffolds.gfa), or export GFA from Bandage';
/** How BCALM, GGCAT and Minia list a unitig's neighbours. */
const UNITIG_LINK: RegExp = /\sL:[+-]:[^\s:]+:[+-](?:\s|$)/;

const SEVERAL_FILES: string = 'only FASTA files can be taken together as one reference';

function hasUnitigLinks({ bytes, start, end }: Line, nameLength: number): boolean {
  return end - start > nameLength + 1 && UNITIG_LINK.test(bytes.toString('latin1', start, end));
}

async function readRecords(input: Input, builder: GraphBuilder): Promise<void> {
  if (/^\s*#FASTG/.test(input.head.toString('latin1'))) throw new InputError(FASTG_REASON, input.name, 1);
  let hasLinks = false;
  await scanFasta(input, {
    header(name, number, line) {
      builder.line = number;
      if (name[name.length - 1] === SEMICOLON && FASTG_NAME.test(name.toString('latin1'))) builder.fail(FASTG_REASON);
      if (!hasLinks && hasUnitigLinks(line, name.length)) {
        hasLinks = true;
        input.warn(
          `${input.name}, line ${number}: the headers list links between unitigs, but FASTA is read without links, so ` +
            "no match crosses them; for the graph, make GFA with BCALM's convertToGFA.py or GGCAT's GFA output",
        );
      }
      builder.beginSegment(name, 0, name.length);
    },
    sequence(line) {
      builder.line = line.number;
      builder.addLetters(line, line.start, line.end);
    },
  });
}

/** Refuses what is not FASTA. `need` completes "this is not FASTA, and ...". */
export function requireFasta(input: Input, need: string): void {
  const format = sniffFormat(input);
  if (format !== 'fasta')
    throw new InputError(`this is ${format === 'empty' ? 'empty' : 'not FASTA'}, and ${need}`, input.name);
}

/** A FASTA reference is a graph with a segment for each record and no links. Its records may go on in `more` files. */
export async function readReference(input: Input, more: readonly Source[] = []): Promise<Graph> {
  const builder = new GraphBuilder(input);
  if (more.length > 0) requireFasta(input, SEVERAL_FILES);
  await readRecords(input, builder);
  for (const source of more) {
    const next = await openInput(source, input, 'graph');
    try {
      requireFasta(next, SEVERAL_FILES);
      builder.beginFile(next);
      await readRecords(next, builder);
    } finally {
      next.close();
    }
  }
  return builder.finish();
}
