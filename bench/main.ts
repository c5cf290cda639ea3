import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { available } from './support/data.js';
import { TIME } from './support/measure.js';

const SECTIONS: Record<string, (chart?: string) => Promise<void>> = {
  speed: async (chart) => (await import('./speed.js')).run(chart),
  overhead: async () => (await import('./overhead.js')).run(),
  memory: async () => (await import('./memory.js')).run(),
  inner: async () => (await import('./inner.js')).run(),
  text: async () => (await import('./text.js')).run(),
  finders: async () => (await import('./finders.js')).run(),
  founder: async () => (await import('./founder.js')).run(),
  chromosome: async () => (await import('./scale.js')).runChromosome(),
  genome: async () => (await import('./scale.js')).runGenome(),
};
const ONLY_BY_NAME: readonly string[] = ['chromosome', 'genome'];

async function runSections(names: string[], { chart }: { chart?: string }): Promise<void> {
  // With this set, every start of Node parses certificates, which would flatter a ratio to `node -e 0`.
  delete process.env.NODE_EXTRA_CA_CERTS;
  console.log(`${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.version}\n`);
  if (!available('the benchmark', [TIME])) return;
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS).filter((name) => !ONLY_BY_NAME.includes(name))) {
    console.log(`## ${name}\n`);
    await SECTIONS[name](chart);
  }
}

await new Command('npm run bench --')
  .description(`Prints Markdown tables. Without names, runs every section but ${ONLY_BY_NAME.join(' and ')}.`)
  .addArgument(new Argument('[sections...]').choices(Object.keys(SECTIONS)))
  .option('--chart <file>', 'draw the ratios of section speed as SVG')
  .action(runSections)
  .parseAsync();
