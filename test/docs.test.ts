import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { panmem, ROOT, run } from './support/cli.js';

const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

it('every example of the library prints what its page says', () => {
  const page = read('docs/library.md');
  const examples = [...page.matchAll(/```js\n([^]*?)```\n\n```text\n([^]*?)```/g)];
  expect(examples.length).toBe(page.match(/```js/g).length);
  for (const [, code, stdout] of examples) {
    expect(run(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT })).toEqual({
      status: 0,
      stdout,
      stderr: '',
    });
  }
});

it('the README’s example prints what it says', () => {
  const [, command, stdout] = /```sh\nnpx panmem (.*)\n```\n\n```text\n([^]*?)```/.exec(read('README.md'));
  expect(panmem(command.split(' '), { cwd: ROOT }).stdout).toBe(stdout);
});

it('the README lists every page, and every link leads somewhere', () => {
  for (const page of PAGES.slice(1)) expect(read('README.md')).toContain(`](${page})`);
  for (const page of PAGES) {
    for (const [, target] of read(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)) {
      expect(existsSync(join(ROOT, dirname(page), target)), `${page}: ${target}`).toBe(true);
    }
  }
});
