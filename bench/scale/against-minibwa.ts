import { available } from '../support/data.js';
import { REAL_CHROMOSOMES, LONGEST_TELOMERE } from '../support/human-like.js';
import { bedIntervals, checkIntervals, fastmapIntervals, gafIntervals } from '../support/intervals.js';
import { minibwaFastmap } from '../support/peers.js';
import { IS_QUICK, sized } from '../support/quick.js';
import { printRaces, race, type Search } from '../support/race.js';
import type { Row } from '../support/table.js';
import { printAgainstDense } from './against-dense.js';
import { LargeRuns, withLargeInput, type LargeInput } from './large-input.js';

const CHECKED_READS: number = sized(50_000);

async function raceMinibwa({ fasta, index, short }: LargeInput): Promise<Row[]> {
  if (!available('minibwa on 560 Mbp', ['minibwa'])) return [];
  const peers = [{ name: 'minibwa fastmap -b 64', command: await minibwaFastmap(fasta, short.path) }];
  // minibwa lets a match run from one chromosome into the next, which reads from a telomere do.
  const isInner = (read: number): boolean => {
    const { chromosome, start } = short.origins[read];
    return Math.min(start, chromosome.length - start - short.length) > LONGEST_TELOMERE;
  };
  const search = (format: 'gaf' | 'bed'): Search => ({
    name: `super, \`--format ${format}\``,
    args: [index, short.path, '-k', 20, '--mode', 'super', '--format', format],
    peers,
    async check(ours, theirs) {
      const found = await (format === 'gaf' ? gafIntervals : bedIntervals)(ours, CHECKED_READS);
      const expected = (await fastmapIntervals(theirs, CHECKED_READS)).map((smems, read) =>
        isInner(read) ? smems : undefined,
      );
      checkIntervals(`560 Mbp as ${format}`, found, expected);
    },
  });
  return race(search('bed'), search('gaf'));
}

/** A genome of 560 Mbp, which is small enough to index for a peer and to search several times over. */
export async function run(): Promise<void> {
  if (!available('the genome of 560 Mbp', REAL_CHROMOSOMES)) return;
  await withLargeInput(sized(560e6), async (input) => {
    const runs = new LargeRuns(input);
    for (const minLength of [31, 20]) {
      runs.index(minLength);
      await runs.mapLongReads(minLength);
    }
    runs.print('560 Mbp, `-t 2`');
    printRaces('560 Mbp, short reads', await raceMinibwa(input));
    if (!IS_QUICK) printAgainstDense(input);
  });
}
