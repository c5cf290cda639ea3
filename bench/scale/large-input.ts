/** What the sections on human-like genomes share: their files, their steps, and the check that reads are placed. */
import { mkdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFile } from '../support/data.js';
import { HumanLikeFile, writeHumanLike, type Origin } from '../support/human-like.js';
import { readNumber, rows } from '../support/intervals.js';
import {
  countLines,
  measure,
  panmem,
  pipeline,
  within,
  type CommandLine,
  type Measurement,
} from '../support/measure.js';
import { sized } from '../support/quick.js';
import type { ReadRecipe } from '../support/sequences.js';
import { bytesABase, megabytes, printTable, ratio, seconds, type Row } from '../support/table.js';

const INDEX_SECONDS: number = 1800;
const SEARCH_SECONDS: number = 300;
/** A read from a satellite may fit other copies as well as its own, and a twentieth of the genome is satellite. */
const LEAST_MAPPED_SHARE: number = 0.9;

const RECIPES = {
  short: { count: sized(200_000), length: 150, substitutions: 1 },
  exact: { count: sized(20_000), length: 150, substitutions: 0 },
  long: { count: sized(2000), length: 15_000, substitutions: 45 },
} satisfies Record<string, ReadRecipe>;

export interface Reads {
  readonly path: string;
  readonly length: number;
  readonly origins: readonly Origin[];
}

export interface LargeInput extends Record<keyof typeof RECIPES, Reads> {
  readonly bases: number;
  readonly fasta: string;
  /** Where its index goes. */
  readonly index: string;
}

/** The files are deleted when `use` ends. */
export async function withLargeInput(bases: number, use: (input: LargeInput) => Promise<void>): Promise<void> {
  const folder = scratchFile('large');
  mkdirSync(folder);
  try {
    const fasta = await writeHumanLike(join(folder, `human${bases / 1e6}.fa`), bases);
    const file = new HumanLikeFile(fasta, bases);
    const [short, exact, long] = Object.entries(RECIPES).map(([name, recipe]): Reads => {
      const path = join(folder, `${name}.fq`);
      return { path, length: recipe.length, origins: file.simulateReads(path, recipe) };
    });
    file.close();
    await use({ bases, fasta, index: join(folder, 'index.pmi'), short, exact, long });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const of = (part: number, whole: number): string =>
  `${part.toLocaleString('en-US')} of ${whole.toLocaleString('en-US')}`;

/** The name of a haplotype ends with its chromosome's. */
const isOn = (target: string | undefined, { chromosome }: Origin): boolean =>
  target?.split('#').at(-1) === chromosome.name;

/** Throws unless this share of the reads is placed, both in all and among those from past position 2^31. */
function placedCell({ origins }: Reads, placed: ReadonlySet<number>, leastShare: number): string {
  const all = [...origins.keys()];
  const far = all.filter((read) => origins[read].chromosome.offset + origins[read].start >= 2 ** 31);
  const [inAll, inFar] = [all, far].map((reads) => {
    const count = reads.filter((read) => placed.has(read)).length;
    if (count < leastShare * reads.length) throw new Error(`only ${of(count, reads.length)} reads were placed rightly`);
    return of(count, reads.length);
  });
  return `${inAll} placed${far.length > 0 ? `; ${inFar} past 2^31` : ''}`;
}

/** Single runs on one input, a row for each. Each takes minutes, so a row is also told, with its time, as soon as it is known. */
export class LargeRuns {
  private readonly rows: Row[] = [];

  /** On a graph, `onto` names the haplotype that the reads are from. */
  constructor(
    private readonly input: LargeInput,
    private readonly onto?: string,
  ) {}

  /** `source` is a command that writes the input, if that is not the FASTA file. */
  index(minLength: number, source?: CommandLine): void {
    const { fasta, index, bases } = this.input;
    rmSync(index, { force: true });
    const command = panmem('index', source ? '-' : fasta, '-o', index, '-k', minLength, '-t', 2);
    const run = measure(within(INDEX_SECONDS, source ? piped(source, command) : command));
    const { size } = statSync(index);
    const peak = `peak memory ${ratio((1e6 * run.megabytes) / size)} that`;
    this.add('`index`', minLength, run, `${megabytes(size / 1e6)}, ${bytesABase(size, bases)}; ${peak}`);
  }

  findShortReads(minLength: number): void {
    const run = this.search('find', this.input.short, minLength, '--mode', 'super', '--format', 'bed');
    this.add(
      '`find --mode super --format bed`, short reads',
      minLength,
      run,
      `${countLines(run.output).toLocaleString('en-US')} lines`,
    );
  }

  /** Every exact read must be found, whole, where it came from. */
  async findExactReads(minLength: number): Promise<void> {
    const { exact } = this.input;
    const run = this.search('find', exact, minLength, '--mode', 'super', '--format', 'paf');
    const placed = new Set<number>();
    for await (const row of rows(run.output)) {
      const read = readNumber(row[0]);
      const origin = exact.origins[read];
      if (isOn(row[5], origin) && Number(row[7]) === origin.start && Number(row[9]) === exact.length) placed.add(read);
    }
    rmSync(run.output);
    this.add('`find --mode super --format paf`, exact reads', minLength, run, placedCell(exact, placed, 1));
  }

  /** A read is placed if its first line starts within the place that it came from, give or take a hundredth. */
  async mapLongReads(minLength: number): Promise<void> {
    const { long } = this.input;
    const run = this.search('map', long, minLength, ...(this.onto ? [] : ['--format', 'paf']));
    const [seen, placed] = [new Set<number>(), new Set<number>()];
    for await (const row of rows(run.output)) {
      const read = readNumber(row[0]);
      if (seen.has(read)) continue;
      seen.add(read);
      const tag = (name: string): string | undefined =>
        row
          .slice(12)
          .find((field) => field.startsWith(name))
          ?.slice(5);
      const [target, start] = this.onto ? [tag('rn:Z'), tag('rp:i')] : [row[5], row[7]];
      const origin = long.origins[read];
      const fromMiddle = Math.abs(Number(start) - origin.start - long.length / 2);
      if (isOn(target, origin) && fromMiddle <= 0.51 * long.length) placed.add(read);
    }
    this.add('`map`, long reads', minLength, run, placedCell(long, placed, LEAST_MAPPED_SHARE));
  }

  print(title: string): void {
    printTable([title, '`-k`', 'peak memory', 'result'], this.rows);
  }

  private search(command: string, reads: Reads, minLength: number, ...options: string[]): Measurement {
    const onto = this.onto ? ['--onto', this.onto] : [];
    return measure(
      within(
        SEARCH_SECONDS,
        panmem(command, this.input.index, reads.path, '-k', minLength, '-t', 2, ...options, ...onto),
      ),
    );
  }

  private add(work: string, minLength: number, run: Measurement, result: string): void {
    const row = [work, minLength, megabytes(run.megabytes), result];
    console.error([...row, seconds(run.seconds)].join('; '));
    this.rows.push(row);
  }
}

function piped(from: CommandLine, into: CommandLine): CommandLine {
  const script = `"\${@:1:${from.length}}" | "\${@:${from.length + 1}}"`;
  return pipeline(script, ...from, ...into);
}
