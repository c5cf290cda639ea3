import { Argument, Command } from 'commander';
import { writeHeadlines } from './headlines.js';
import { CHARTED_SECTIONS, drawRatioChart } from './ratio-chart.js';
import { available } from './support/data.js';
import { machine, pageOf, writeBetweenMarkers } from './support/docs.js';
import { TIME } from './support/measure.js';
import { IS_QUICK } from './support/quick.js';
import { seconds, takeTables } from './support/table.js';

type Sections = Record<string, () => Promise<void>>;

/** Each has a marked place of its name in the docs, which gets the tables that it prints. */
const USUAL: Sections = {
  human: async () => (await import('./human.js')).run(),
  speed: async () => (await import('./speed.js')).run(),
  'pairs-speed': async () => (await import('./map/pair-speed.js')).runChromosome(),
  pairs: async () => (await import('./map/placement-tables.js')).runPlacement(),
  qualities: async () => (await import('./map/placement-tables.js')).runQualities(),
  calls: async () => (await import('./map/calls-table.js')).run(),
  'long-speed': async () => (await import('./map/long-speed.js')).run(),
  gaps: async () => (await import('./map/gaps.js')).run(),
  map: async () => (await import('./map/accuracy-table.js')).run(),
  'map-costs': async () => (await import('./map/cost-tables.js')).run(),
  filter: async () => (await import('./filter/speed.js')).run(),
  index: async () => (await import('./index-size.js')).run(),
  haplotypes: async () => (await import('./haplotypes.js')).run(),
  vcf: async () => (await import('./vcf.js')).run(),
  shapes: async () => (await import('./shapes.js')).runShapes(),
  repeats: async () => (await import('./shapes.js')).runRepeats(),
  'max-occ': async () => (await import('./max-occ.js')).run(),
  threads: async () => (await import('./threads.js')).run(),
  memory: async () => (await import('./memory.js')).run(),
  'start-up': async () => (await import('./start-up.js')).run(),
  finders: async () => (await import('./finders.js')).run(),
  founder: async () => (await import('./founder.js')).run(),
  text: async () => (await import('./text.js')).run(),
};
const ONLY_BY_NAME: Sections = {
  'genome-560m': async () => (await import('./scale/against-minibwa.js')).run(),
  'pairs-560m': async () => (await import('./map/pair-speed.js')).runGenome(),
  'genome-3g': async () => (await import('./scale/genome.js')).run(),
  'filter-3g': async () => (await import('./filter/defaults.js')).run(),
  'graph-1g': async () => (await import('./scale/graph.js')).run(),
  'many-haplotypes': async () => (await import('./index-size.js')).runManyHaplotypes(),
  'vcf-3200': async () => (await import('./vcf.js')).runManySamples(),
  'other-build': async () => (await import('./against-build.js')).run(),
  steps: async () => (await import('./scale/steps.js')).run(),
};
const SECTIONS: Sections = { ...USUAL, ...ONLY_BY_NAME };

async function runSection(name: string): Promise<void> {
  takeTables();
  await SECTIONS[name]();
  const tables = takeTables();
  if (IS_QUICK || tables.length === 0) return;
  writeBetweenMarkers(pageOf(name), name, [...tables, `_Section \`${name}\`, on ${machine()}._`].join('\n\n'));
  if (CHARTED_SECTIONS.includes(name)) drawRatioChart();
  writeHeadlines();
}

async function runSections(names: string[]): Promise<void> {
  // With this set, every start of Node parses certificates, which would flatter a ratio to `node -e 0`.
  delete process.env.NODE_EXTRA_CA_CERTS;
  console.log(`${machine()}\n`);
  if (!available('the benchmark', [TIME])) return;
  for (const name of names.length > 0 ? names : Object.keys(USUAL)) {
    console.log(`## ${name}\n`);
    const began = performance.now();
    // A whole run is long, so one failure should not cost the other sections.
    await runSection(name).catch((error: unknown) => {
      console.error(`Section ${name} failed:`, error);
      process.exitCode = 1;
    });
    console.log(`Section ${name} took ${seconds((performance.now() - began) / 1000)}.\n`);
  }
}

await new Command('npm run bench --')
  .description(
    'Prints tables, and writes them into the docs. ' +
      `Without names, runs every section but ${Object.keys(ONLY_BY_NAME).join(', ')}.`,
  )
  .addArgument(new Argument('[sections...]').choices(Object.keys(SECTIONS)))
  .option('--quick', 'run one round on small inputs, and leave the docs alone')
  .action(runSections)
  .parseAsync();
