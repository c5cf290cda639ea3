// Each entry point becomes one file, plus chunks for what it loads on demand. That shortens every thread's start, and
// lets the engine treat imported constants and functions as constant in hot loops.
import { chmodSync } from 'node:fs';
import { build } from 'rolldown';

const entries = {
  cli: 'dist/src/cli/main.js',
  library: 'dist/src/index.js',
  worker: 'dist/workers/worker.js',
};
const esModules = { format: 'esm', chunkFileNames: '[name].js' };
// V8 aborts the whole process if a thread is stopped while it is loading an ES module.
const commonJs = {
  format: 'cjs',
  strict: true,
  dynamicImportInCjs: false,
  entryFileNames: '[name].cjs',
  chunkFileNames: '[name].cjs',
};

for (const [folder, input] of Object.entries(entries)) {
  await build({
    input: { main: input },
    platform: 'node',
    external: ['commander'],
    // What an entry shares with its chunks must not show among the library's exports.
    preserveEntrySignatures: folder === 'library' ? 'strict' : 'allow-extension',
    // Keeps the modules that only open and decode files out of the workers.
    treeshake: { manualPureFunctions: ['promisify'], moduleSideEffects: 'no-external' },
    output: {
      dir: `dist/${folder}`,
      cleanDir: true,
      // Every thread would read them as it starts. The library's are in its declarations.
      comments: { legal: true, annotation: false, jsdoc: false },
      ...(folder === 'worker' ? commonJs : esModules),
    },
  });
}
// npm marks the command executable only when it links it, and a link to a checkout outlives many builds.
chmodSync('dist/cli/main.js', 0o755);
