import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterAll, it } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(ROOT, JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin.panmem);
export const SHARED = resolve(ROOT, '../shared');
export const fixture = (name) => join(ROOT, 'fixtures', name);

/** Runs a program to its end. */
export function run(command, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(command, args, { maxBuffer: 2 ** 29, timeout: 110_000, ...options });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}

/** Runs the built command. */
export const panmem = (args, options = {}) => run(process.execPath, [CLI, ...args], options);

/** A folder that lasts as long as the test file. `file(name, content)` writes into it; `file(name)` only names. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'panmem-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '', content = undefined) => {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  };
}

const isPresent = (need) =>
  need.startsWith('/') ? existsSync(need) : run('sh', ['-c', 'command -v "$0"', need]).status === 0;

/**
 * A test that needs programs (by name) or files (by path). Without them it says that it skips, except in CI, which
 * installs them. The shared data is no package, so it may be absent anywhere.
 */
export function itNeeding(needs: string[], name: string, test: () => unknown, timeout = undefined) {
  it(name, { timeout }, async (context) => {
    const missing = needs.filter((need) => !isPresent(need));
    if (process.env.CI && missing.some((need) => !need.startsWith(SHARED)))
      throw new Error(`CI needs ${missing.join(', ')}`);
    if (missing.length > 0) {
      console.warn(`skipped "${name}": needs ${missing.join(', ')}`);
      context.skip();
    }
    await test();
  });
}
