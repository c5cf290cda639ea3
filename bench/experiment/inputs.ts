import { InputError, type Warn } from '../../src/errors.js';
import { readMsa } from '../../src/formats/msa/msa-file.js';
import { columnAt, rowEnd, rowStart } from '../../src/founder/msa.js';
import { openInput } from '../../src/io/input.js';
import { ALPHABET } from '../../src/text/letters.js';
import { Random } from '../support/random.js';

const QUERY_COUNT: number = 1000;
const QUERY_LENGTH: number = 100;
const MUTATIONS_PER_QUERY: number = 2;

export function gapless(row: string): string {
  return row.replaceAll('-', '');
}

export function toFasta(sequences: readonly string[]): Buffer {
  return Buffer.concat(sequences.map((sequence, i) => Buffer.from(`>row${i + 1}\n${sequence}\n`)));
}

/** An alignment's first rows, in upper case with `-` for gaps. */
export async function readRows(path: string, most: number, warn: Warn): Promise<string[]> {
  const input = await openInput(path, { warn });
  const msa = await readMsa(input).finally(() => input.close());
  return msa.names.slice(0, most).map((_, row) => {
    const cells = Buffer.alloc(msa.columns, '-');
    for (let position = rowStart(msa, row); position < rowEnd(msa, row); position++) {
      cells[columnAt(msa, row, position)] = ALPHABET.charCodeAt(msa.text[position] - 1);
    }
    return cells.toString('latin1');
  });
}

/**
 * Strains of one virus: each descends from an earlier one by a few substitutions and now and then a short deletion, and
 * is read with ragged ends. The first rows do not depend on how many follow.
 */
export function simulateRows(count: number, columns: number = 30_000): string[] {
  const random = new Random(2023);
  const strains = [Buffer.from(random.letters(columns))];
  return Array.from({ length: count }, () => {
    const strain = Buffer.from(random.pick(strains));
    for (let left = random.between(1, 6); left > 0; left--) strain.write(random.letters(1), random.below(columns));
    if (random.chance(0.1)) strain.write('-'.repeat(random.between(1, 9)), random.below(columns));
    strains.push(strain);
    return Buffer.from(strain)
      .fill('-', 0, random.below(50))
      .fill('-', columns - random.below(50))
      .toString('latin1');
  });
}

/** The paper's queries. A mutation draws from all four letters, so one in four changes nothing. */
export function simulateQueries(rows: readonly string[]): string[] {
  const random = new Random(12);
  const sources = rows.map(gapless).filter(({ length }) => length >= QUERY_LENGTH);
  if (sources.length === 0) {
    throw new InputError(`none of the first rows has ${QUERY_LENGTH} letters to draw a query from; give --queries`);
  }
  return Array.from({ length: QUERY_COUNT }, () => {
    const source = random.pick(sources);
    const start = random.between(0, source.length - QUERY_LENGTH);
    const letters = [...source.slice(start, start + QUERY_LENGTH)];
    for (let made = 0; made < MUTATIONS_PER_QUERY; made++) letters[random.below(QUERY_LENGTH)] = random.letters(1);
    return letters.join('');
  });
}
