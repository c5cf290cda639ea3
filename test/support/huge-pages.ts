/** Comments that make a graph large enough for the restart. */
export const PADDING = `#${' '.repeat(998)}\n`.repeat(50_000);

/** A script to preload. It stands in for a system that gives huge pages on request, and prints each process's setting. */
export const MADVISE = `
  const fs = require('node:fs');
  const read = fs.readFileSync;
  fs.readFileSync = (path, ...rest) =>
    String(path).includes('transparent_hugepage') ? 'always [madvise] never' : read(path, ...rest);
  require('node:module').syncBuiltinESMExports();
  if (require('node:worker_threads').isMainThread) console.error(process.env.GLIBC_TUNABLES || 'unset');`;
