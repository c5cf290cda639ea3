/** Takes a FASTA file and an index's name, and writes an index with every seed, which no option of panmem's asks for. */
import { writeFile } from 'node:fs/promises';
import { buildIndex } from '../../src/api/saved-index.js';
import { TUNING } from '../../src/finders/walk/tuning.js';

const [fasta, index] = process.argv.slice(2);
Object.assign(TUNING, { denseLetters: Infinity });
await writeFile(index, await buildIndex(fasta, { threads: 2 }));
