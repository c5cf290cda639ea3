import { spawnSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { gapless, simulateRows, toFasta } from './experiment/inputs.js';
import { available, scratchFile, sharedData } from './support/data.js';
import { alternate, countLines, measure, panmem, TIME, type Measurement } from './support/measure.js';
import { Random } from './support/random.js';
import { readSequences, simulateReads, writeFasta, type ReadRecipe } from './support/sequences.js';
import { megabytes, printTable, ratio, seconds } from './support/table.js';

interface Subject {
  readonly name: string;
  readonly graph: string;
  /** What reads are drawn from. */
  readonly sequences: readonly Buffer[];
}

async function sharedSubject(name: string): Promise<Subject> {
  const graph = sharedData(`${name}.gfa.gz`);
  return { name: `\`${name}\``, graph, sequences: await readSequences(graph) };
}

/** The founder graph of 16 simulated strains. */
function simulatedSubject(columns: number): Subject {
  const rows = simulateRows(16, columns);
  writeFileSync(scratchFile('strains.msa.fa'), toFasta(rows));
  const { output } = measure(panmem('build', scratchFile('strains.msa.fa')), scratchFile(`strains${columns}.gfa`));
  return { name: `${columns / 1000} kbp`, graph: output, sequences: rows.map((row) => Buffer.from(gapless(row))) };
}

/** A chain of nodes, each a repeat between two tags. The tags are unique, which makes it an indexable founder graph. */
function repeatSubject(name: string, copies: number, nextCopy: (random: Random) => string): Subject {
  const random = new Random(copies);
  const labels = Array.from({ length: copies }, () => random.letters(15) + nextCopy(random) + random.letters(15));
  const lines = labels.map((label, i) => `S\t${i}\t${label}\n${i > 0 ? `L\t${i - 1}\t+\t${i}\t+\t0M\n` : ''}`);
  const graph = scratchFile(`repeats${copies}.gfa`);
  writeFileSync(graph, lines.join(''));
  return { name, graph, sequences: [Buffer.from(labels.join(''))] };
}

function readsOf({ sequences }: Subject, recipe: ReadRecipe): string {
  return simulateReads(scratchFile(`reads${recipe.count}`), sequences, recipe);
}

export function requireSameOutput(runs: readonly Measurement[]): void {
  for (const { output } of runs.slice(1))
    if (spawnSync('cmp', [runs[0].output, output]).status !== 0) throw new Error('two finders disagree');
}

async function efgAgainstBwa(): Promise<void> {
  if (!available('efg against bwa fastmap', [TIME, 'bwa', sharedData('covid100.gfa.gz')])) return;
  const covid = await sharedSubject('covid100');
  const rows = writeFasta(scratchFile('covid-rows.fa'), covid.sequences);
  measure(['bwa', 'index', rows]);
  const counts = [100_000, 1_000_000];
  const [few, many] = counts.map((count) => readsOf(covid, { count, strand: 'forward' }));
  const runs = alternate(
    [
      panmem('find', covid.graph, few, '--finder', 'efg', '--strand', 'forward', '-k', 20, '-t', 2),
      ['bwa', 'fastmap', '-l', '20', rows, many],
    ],
    1,
  );
  printTable(
    ['program', 'reads', 'memory', 'time', 'of `bwa`'],
    ['`--finder efg --strand forward -t 2`', '`bwa fastmap`'].map((program, i) => [
      program,
      counts[i],
      megabytes(runs[i].megabytes),
      seconds(runs[i].seconds),
      ratio(runs[i].seconds / runs[1].seconds),
    ]),
  );
}

function growth(): void {
  if (!available('the growth of bwt and efg', [TIME])) return;
  const [small, large] = [50_000, 500_000].map(simulatedSubject);
  const jobs: [Subject, count: number, length: number][] = [
    [small, 5000, 150],
    [small, 50_000, 150],
    [small, 5000, 1500],
    [large, 5000, 150],
    [large, 50_000, 150],
  ];
  const table = [];
  for (const options of ['--finder bwt --span 2', '--finder efg']) {
    for (const [subject, count, length] of jobs) {
      const reads = readsOf(subject, { count, length, substitutions: length / 75, format: 'fasta' });
      const run = measure(panmem('find', subject.graph, reads, '-t', 1, ...options.split(' ')));
      const size = [subject.graph, reads, run.output].reduce((sum, file) => sum + statSync(file).size / 1e6, 0);
      const cost = [megabytes(run.megabytes), seconds(run.seconds), seconds(run.seconds / size)];
      table.push([`\`${options}\``, subject.name, count, length, `${size.toFixed(1)} MB`, ...cost]);
    }
  }
  printTable(['options', 'graph', 'reads', 'bp', 'input + output', 'memory', 'time', 'for each MB'], table);
}

async function choice(): Promise<void> {
  const names = ['covid100', 'dense-efg', 'DRB1'];
  if (!available('the choice of finder', [TIME, ...names.map((name) => sharedData(`${name}.gfa.gz`))])) return;
  const [covid, dense, drb1] = await Promise.all(names.map(sharedSubject));
  const element = new Random(1).letters(300);
  const family = repeatSubject('repeat family', 500, (random) =>
    element.replace(/./g, (letter) => (random.chance(0.05) ? random.letters(1) : letter)),
  );
  const satellite = repeatSubject('satellite', 4, () => 'CA'.repeat(10_000));
  const longSatellite = repeatSubject('long satellite', 3, () => 'CA'.repeat(60_000));
  const jobs: [Subject, ReadRecipe, options: string, finder: 'bwt' | 'efg'][] = [
    [covid, { count: 20_000 }, '-k 20', 'efg'],
    [covid, { count: 2000 }, '-k 8', 'efg'],
    [covid, { count: 2000 }, '-k 5 --mode super', 'efg'],
    [dense, { count: 10_000 }, '-k 20', 'efg'],
    [family, { count: 10_000 }, '-k 100', 'efg'],
    [longSatellite, { count: 1, length: 120_000, substitutions: 0 }, '-k 20', 'efg'],
    [covid, { count: 20_000 }, '-k 20 --span 3', 'bwt'],
    [covid, { count: 2000 }, '-k 8 --mode node', 'bwt'],
    [covid, { count: 2000 }, '-k 5 --span 3', 'bwt'],
    [drb1, { count: 20_000 }, '-k 20 --span 4', 'bwt'],
    [family, { count: 10_000 }, '-k 100 --mode node', 'bwt'],
    [satellite, { count: 1, length: 20_000, substitutions: 0 }, '-k 20 --mode node', 'bwt'],
  ];
  const table = jobs.map(([subject, recipe, options, finder]) => {
    const find = ['find', subject.graph, readsOf(subject, recipe), '-t', 2, ...options.split(' ')];
    const [walk, other] = alternate([panmem(...find), panmem(...find, '--finder', finder)], 1);
    requireSameOutput([walk, other]);
    const reads = `${recipe.count.toLocaleString('en-US')} × ${(recipe.length ?? 150).toLocaleString('en-US')}`;
    const times = [seconds(walk.seconds), `\`${finder}\` ${seconds(other.seconds)}`];
    return [
      subject.name,
      reads,
      `\`${options}\``,
      countLines(walk.output),
      ...times,
      ratio(other.seconds / walk.seconds),
    ];
  });
  printTable(['graph', 'reads × bp', 'options', 'MEMs', '`walk`', 'other finder', 'of `walk`'], table);
}

/** Prints the three tables of docs/finders.md. */
export async function run(): Promise<void> {
  await choice();
  await efgAgainstBwa();
  growth();
}
