// Each entry point becomes one file, plus chunks for what it loads on demand. That shortens every thread's start, and
// lets the engine treat imported constants and functions as constant in hot loops.
import { chmodSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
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

// Each `name.as.ts` is a WebAssembly kernel in AssemblyScript. Its memory is the caller's, so it has no runtime.
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
for (const file of readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.as.ts'))) {
  const [source, kernel] = [join('src', file), `dist/kernels/${basename(file, '.as.ts')}.wasm`];
  // A kernel may import its neighbours, and its flags are in this file.
  const folder = dirname(source);
  const inputs = ['bundle.js', ...readdirSync(folder).map((name) => join(folder, name))];
  if (inputs.every((input) => changedAt(kernel) > changedAt(input))) continue;
  const { main } = await import('assemblyscript/asc');
  // Growing a memory detaches its buffer, and V8 then throws away all of that thread's code that uses typed arrays. What
  // it compiles anew is a tenth slower. So each starts with room for the largest matrix, which costs nothing until touched.
  const flags = ['-O3', '--enable', 'simd', '--runtime', 'stub', '--initialMemory', '640', '--noAssert'];
  const { error, stderr } = await main([source, '--outFile', kernel, ...flags]);
  if (error) throw new Error(`${source} does not compile\n${stderr}`);
}

// npm marks the command executable only when it links it, and a link to a checkout outlives many builds.
chmodSync('dist/cli/main.js', 0o755);
