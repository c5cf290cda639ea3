/** Generated text in the docs stands between `<!-- begin NAME -->` and `<!-- end NAME -->`, on whichever page. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './data.js';

export function machine(): string {
  return `${availableParallelism()} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
}

/** The page that has the place of this name. */
export function pageOf(name: string): string {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' }).map((page) => `docs/${page}`);
  const pages = ['README.md', ...docs].filter((page) => page.endsWith('.md')).map((page) => join(ROOT, page));
  const found = pages.find((page) => readFileSync(page, 'utf8').includes(`<!-- begin ${name} -->`));
  if (!found) throw new Error(`no page has the line <!-- begin ${name} -->`);
  return found;
}

function splitAtMarkers(page: string, name: string): [before: string, between: string, after: string] {
  const [text, begin, end] = [readFileSync(page, 'utf8'), `<!-- begin ${name} -->`, `<!-- end ${name} -->`];
  const [from, to] = [text.indexOf(begin), text.indexOf(end)];
  if (from < 0 || to < from) throw new Error(`${page} lacks the lines ${begin} and ${end}`);
  return [text.slice(0, from + begin.length), text.slice(from + begin.length, to).trim(), text.slice(to)];
}

export const readBetweenMarkers = (page: string, name: string): string => splitAtMarkers(page, name)[1];

export function writeBetweenMarkers(page: string, name: string, content: string): void {
  const [before, , after] = splitAtMarkers(page, name);
  writeFileSync(page, `${before}\n\n${content}\n\n${after}`);
}

/** The rows of the tables that a section last wrote, each with its cells under their headings, in order. */
export function writtenRows(section: string): Map<string, string>[] {
  const cellsOf = (line: string): string[] => line.slice(2, -2).split(' | ');
  const blocks = readBetweenMarkers(pageOf(section), section).split('\n\n');
  return blocks.flatMap((block) => {
    const [header, , ...rows] = block.split('\n').map(cellsOf);
    return rows.map((cells) => new Map(header.map((heading, i) => [heading, cells[i]])));
  });
}
