import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  return existsSync(join(folder, 'package.json')) ? folder : findRoot(dirname(folder));
}

export const ROOT: string = findRoot(dirname(fileURLToPath(import.meta.url)));
export const CLI: string = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.panmem);
/** Real graphs and cases, which lie beside the checkout when they are there at all. */
export const SHARED: string = join(ROOT, '../shared');

export function sharedData(name: string): string {
  return join(SHARED, 'data', name);
}

/** A genome of Debian's `ragout-examples`. */
export function bacterium(species: string, strain: string): string {
  return `/usr/share/doc/ragout/examples/${species}/references/${strain}.fasta.gz`;
}

/** The first 70 Mbp of human chromosome X (GRCh37), from Debian's `smalt-examples`. */
export const CHROMOSOME_X: string = '/usr/share/doc/smalt/test/data/hs37chrXtrunc.fa.gz';

/** Human chromosome 20 (GRCh37), from Debian's `vt-examples`. */
export const CHROMOSOME_20: string = '/usr/share/doc/vt/examples/ref/20.fa.gz';

/** Real phased variants of 300 people on chromosome 20, from 1 to 4 Mbp, from Debian's `shapeit4-example`. */
export const PANEL: string = '/usr/share/doc/shapeit4/examples/test/reference.vcf.gz';

/** Which of these programs (by name) and files (by path) are absent. */
export function missing(needs: readonly string[]): string[] {
  return needs.filter((need) =>
    need.startsWith('/') ? !existsSync(need) : spawnSync('sh', ['-c', 'command -v "$0"', need]).status !== 0,
  );
}

/** Whether a measurement has what it needs. If not, says that it is skipped. */
export function available(what: string, needs: readonly string[]): boolean {
  const absent = missing(needs);
  if (absent.length > 0)
    console.log(`Skipped ${what}: needs ${absent.join(', ')}. docs/internals/benchmark.md says where to get that.\n`);
  return absent.length === 0;
}

let folder: string | undefined;

/** A path in a temporary folder that is removed when the process ends. */
export function scratchFile(name: string): string {
  if (folder === undefined) {
    const made = (folder = mkdtempSync(join(tmpdir(), 'panmem-bench-')));
    process.on('exit', () => rmSync(made, { recursive: true, force: true }));
  }
  return join(folder, name);
}
