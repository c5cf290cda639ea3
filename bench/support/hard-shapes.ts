/** Small graphs and reads on which a careless search costs the square of their size. `scale` multiplies that size. */
import { cached } from './cache.js';
import { Random } from './random.js';
import { FileWriter } from './sequences.js';

interface Shape {
  /** The lines of a GFA file. */
  readonly graph: readonly string[];
  readonly reads: readonly string[];
}

const READ_LENGTH: number = 150;

const times = <T>(count: number, make: (i: number) => T): T[] => Array.from({ length: count }, (_, i) => make(i));
const segment = (name: string, label: string): string => `S\t${name}\t${label}`;
const link = (from: string, to: string): string => `L\t${from}\t+\t${to}\t+\t0M`;

function piece(text: string, random: Random): string {
  const start = random.between(0, text.length - READ_LENGTH);
  return text.slice(start, start + READ_LENGTH);
}

/** Columns of labels, each linked to all of the next column's. Row `r` of column `c` is named `c.r`. */
function chain(columns: readonly (readonly string[])[]): string[] {
  return columns.flatMap((labels, column) =>
    labels.flatMap((label, row) => [
      segment(`${column}.${row}`, label),
      ...(columns[column - 1] ?? []).map((_, before) => link(`${column - 1}.${before}`, `${column}.${row}`)),
    ]),
  );
}

function knots(scale: number, random: Random): Shape {
  const stretches = times(250 * scale, () => random.letters(1000));
  return {
    graph: chain(stretches.flatMap((stretch) => [[stretch], ...times(5, () => [...'ACGT'])])),
    reads: times(2000 * scale, () => piece(random.pick(stretches), random)),
  };
}

function runsOfA(scale: number, random: Random): Shape {
  const runs = times(2000 * scale, () => `C${'A'.repeat(random.between(14, 18))}G${random.letters(50)}`);
  return { graph: [segment('runs', runs.join(''))], reads: times(2000 * scale, () => 'A'.repeat(READ_LENGTH)) };
}

function copies(scale: number, random: Random): Shape {
  const element = random.letters(300);
  const text = times(2000 * scale, () => element + random.letters(200)).join('');
  return { graph: [segment('copies', text)], reads: times(2000 * scale, () => piece(text, random)) };
}

function equalBubbles(scale: number, random: Random): Shape {
  const columns = times(80 * scale + 1, (i) =>
    i % 2 ? Array<string>(2).fill(random.letters(1)) : [random.letters(24)],
  );
  const read = columns.map(([label]) => label).join('');
  return { graph: chain(columns), reads: times(1000, () => read) };
}

function recombinant(scale: number, random: Random): Shape {
  const columns = times(4000 * scale + 1, (i) =>
    i % 2 ? random.shuffled([...'ACGT']).slice(2) : [random.letters(49)],
  );
  const steps = (row: number): string => columns.map((labels, i) => `${i}.${row % labels.length}+`).join();
  let followed = 0;
  const read = columns.map((labels) => labels[(random.chance(0.05) ? ++followed : followed) % labels.length]).join('');
  return { graph: [...chain(columns), ...times(2, (row) => `P\th${row}\t${steps(row)}\t*`)], reads: [read] };
}

function hub(side: 'successors' | 'predecessors', scale: number, reads: number, random: Random): Shape {
  const centre = random.letters(READ_LENGTH / 2);
  const spokes = times(10_000 * scale, () => random.letters(READ_LENGTH / 2));
  const links = spokes.map((_, i) => (side === 'successors' ? link('hub', `${i}`) : link(`${i}`, 'hub')));
  return {
    graph: [segment('hub', centre), ...spokes.map((label, i) => segment(`${i}`, label)), ...random.shuffled(links)],
    reads: times(reads, () => (side === 'successors' ? centre + random.pick(spokes) : random.pick(spokes) + centre)),
  };
}

// In mode `all` a read has a MEM into a quarter of a hub's neighbours, so more reads would only fill the disk.
const SHAPES = {
  knots,
  'runs-of-a': runsOfA,
  copies,
  'equal-bubbles': equalBubbles,
  recombinant,
  successors: (scale, random) => hub('successors', scale, 2000 * scale, random),
  predecessors: (scale, random) => hub('predecessors', scale, 2000 * scale, random),
  'successors-few-reads': (scale, random) => hub('successors', scale, 50, random),
  'predecessors-few-reads': (scale, random) => hub('predecessors', scale, 50, random),
} satisfies Record<string, (scale: number, random: Random) => Shape>;

export type ShapeName = keyof typeof SHAPES;

function writeLines(path: string, lines: readonly string[]): void {
  const file = new FileWriter(path);
  for (const line of lines) file.add(line, '\n');
  file.close();
}

export async function shapeFiles(name: ShapeName, scale: number): Promise<[graph: string, reads: string]> {
  let made: Shape | undefined;
  const shape = (): Shape => (made ??= SHAPES[name](scale, new Random(scale)));
  return [
    await cached(`${name}-${scale}.gfa`, (path) => writeLines(path, shape().graph)),
    await cached(`${name}-${scale}.fa`, (path) =>
      writeLines(
        path,
        shape().reads.map((read, i) => `>r${i}\n${read}`),
      ),
    ),
  ];
}
