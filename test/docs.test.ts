import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { CLI, ROOT, run, scratch } from './support/cli.js';

const file = scratch();
const read = (page) => readFileSync(join(ROOT, page), 'utf8');
const filesIn = (folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => `${folder}/${name}`);
const PAGES = ['README.md', ...filesIn('docs').filter((name) => name.endsWith('.md'))];
const CODE = ['src', 'bench', 'test', 'workers', 'workflow']
  .flatMap(filesIn)
  .filter((name) => /\.(ts|yaml|smk)$|Snakefile$/.test(name));

it.each(['docs/library.md', 'docs/plot.md'])('every example of the library in %s prints what it says', (name) => {
  const page = read(name);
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

it.each([
  ['README.md', 1],
  ['docs/map.md', 1],
])('the commands in %s print what it says', (page, count) => {
  const examples = [...read(page).matchAll(/```sh\n((?:npx )?panmem [^`]*)```\n\n```text\n([^]*?)```/g)];
  expect(examples).toHaveLength(count);
  for (const [, commands, stdout] of examples) {
    const script = commands.replace(/^(npx )?panmem/gm, () => '"$0" "$1"');
    expect(run('bash', ['-c', script, process.execPath, CLI], { cwd: ROOT }).stdout).toBe(stdout);
  }
});

it("the README's three jobs write their files", () => {
  const [, commands] = /three jobs.*\n\n```sh\n([^`]*)```/.exec(read('README.md'));
  symlinkSync(join(ROOT, 'fixtures'), file('fixtures'));
  const script = commands.replace(/^npx panmem/gm, () => '"$0" "$1"');
  const { status, stderr } = run('bash', ['-ec', script, process.execPath, CLI], { cwd: file() });
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  expect(readFileSync(file('mems.gaf'), 'utf8')).toMatch(/^read1\t150\t0\t/);
  expect(gunzipSync(readFileSync(file('donor.bam'))).toString('latin1')).toMatch(/^BAM[^]*pair499/);
  expect(readFileSync(file('foreign.fq'), 'utf8').match(/^@.*/gm)).toEqual(['@foreign1', '@foreign2', '@foreign3']);
});

/** The anchors that GitHub gives a page's headings. */
const anchors = (page) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

it('the README lists every page, and every link leads somewhere', () => {
  for (const page of PAGES.slice(1)) expect(read('README.md')).toContain(`](${page})`);
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)].flatMap(([link, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchors(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(broken).toEqual([]);
});

it('every page that the code names exists, and every file of code that a page names', () => {
  const absentPages = CODE.flatMap((file) =>
    (read(file).match(/docs\/[\w/-]+\.md/g) ?? [])
      .filter((page) => !PAGES.includes(page))
      .map((page) => `${file}: ${page}`),
  );
  const absentFiles = PAGES.flatMap((page) =>
    [...read(page).matchAll(/`(?:\.\.\/)*([\w/.-]+\.ts)`/g)]
      .filter(([, name]) => !CODE.some((file) => `/${file}`.endsWith(`/${name}`)))
      .map(([, name]) => `${page}: ${name}`),
  );
  expect([...absentPages, ...absentFiles]).toEqual([]);
});
