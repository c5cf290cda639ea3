import { availableParallelism, cpus } from 'node:os';
import { Argument, Command } from 'commander';
import { available } from './support/data.js';
import { TIME } from './support/measure.js';
import { seconds } from './support/table.js';

const SECTIONS: Record<string, () => Promise<void>> = {
  speed: async () => (await import('./speed.js')).run(),
  human: async () => (await import('./human.js')).run(),
  pangenome: async () => (await import('./pangenome.js')).run(),
  shapes: async () => (await import('./shapes.js')).run(),
  overlaps: async () => (await import('./overlaps.js')).run(),
  throughput: async () => (await import('./throughput.js')).run(),
  overhead: async () => (await import('./overhead.js')).run(),
  memory: async () => (await import('./memory.js')).run(),
  inner: async () => (await import('./inner.js')).run(),
  text: async () => (await import('./text.js')).run(),
  finders: async () => (await import('./finders.js')).run(),
  rindex: async () => (await import('./rindex.js')).run(),
  founder: async () => (await import('./founder.js')).run(),
  genome: async () => (await import('./genome.js')).run(),
  steps: async () => (await import('./steps.js')).run(),
};
const ONLY_BY_NAME: readonly string[] = ['genome', 'steps'];

async function runSections(names: string[]): Promise<void> {
  // With this set, every start of Node parses certificates, which would flatter a ratio to `node -e 0`.
  delete process.env.NODE_EXTRA_CA_CERTS;
  console.log(`${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.version}\n`);
  if (!available('the benchmark', [TIME])) return;
  for (const name of names.length > 0 ? names : Object.keys(SECTIONS).filter((name) => !ONLY_BY_NAME.includes(name))) {
    console.log(`## ${name}\n`);
    const began = performance.now();
    // A whole run is long, so one failure should not cost the other sections.
    await SECTIONS[name]().catch((error: unknown) => {
      console.error(`Section ${name} failed:`, error);
      process.exitCode = 1;
    });
    console.log(`This section took ${seconds((performance.now() - began) / 1000)}.\n`);
  }
}

await new Command('npm run bench --')
  .description(`Prints Markdown tables. Without names, runs every section but ${ONLY_BY_NAME.join(' and ')}.`)
  .addArgument(new Argument('[sections...]').choices(Object.keys(SECTIONS)))
  .action(runSections)
  .parseAsync();
