import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { headlineTables } from '../bench/headlines.js';
import { pageOf, readBetweenMarkers, writeBetweenMarkers } from '../bench/support/docs.js';
import { ratioOf } from '../bench/support/table.js';
import { scratch } from './support/cli.js';

const file = scratch();

it('gives the median of the rounds’ ratios, which is not the ratio of the medians', () => {
  expect(ratioOf({ rounds: [30, 10, 80] }, { rounds: [10, 2, 4] })).toBe('**5.0×** (3.0–20.0)');
});

it('rewrites one marked place of a page, and refuses a page without it', () => {
  const other = '<!-- begin ab -->\nkept\n<!-- end ab -->\n';
  const page = file('page.md', `${other}<!-- begin a -->\nold\n<!-- end a -->\nafter\n`);
  writeBetweenMarkers(page, 'a', 'new $&');
  expect(readFileSync(page, 'utf8')).toBe(`${other}<!-- begin a -->\n\nnew $&\n\n<!-- end a -->\nafter\n`);
  expect(() => writeBetweenMarkers(page, 'b', 'new')).toThrow(/lacks the lines <!-- begin b -->/);
});

it.each(Object.entries(headlineTables()))("the README's table %s has the sections' figures", (name, table) => {
  expect(readBetweenMarkers(pageOf(name), name)).toBe(table);
});
