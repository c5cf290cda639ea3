import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, it } from 'vitest';
import { CLI, missing, ROOT, SHARED } from '../../bench/support/data.js';

export { CLI, ROOT, SHARED };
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

/**
 * A test that needs programs (by name) or files (by path). Without them it says that it skips, except in CI, which
 * installs them. The shared data is no package, so it may be absent anywhere.
 */
export function itNeeding(needs: string[], name: string, test: () => unknown, timeout = undefined) {
  it(name, { timeout }, async (context) => {
    const absent = missing(needs);
    if (process.env.CI && absent.some((need) => !need.startsWith(SHARED)))
      throw new Error(`CI needs ${absent.join(', ')}`);
    if (absent.length > 0) {
      console.warn(`skipped "${name}": needs ${absent.join(', ')}`);
      context.skip();
    }
    await test();
  });
}
