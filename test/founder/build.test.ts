import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { buildFounderGraph } from '../../src/api/build.js';
import { itNeeding, SHARED } from '../support/cli.js';
import { forSeeds } from '../support/random-graph.js';
import {
  alignedFasta,
  allSegmentations,
  build,
  gapless,
  isValidBlock,
  randomAlignment,
  repeatedLabels,
} from './build-support.js';

const widths = (cuts) => cuts.slice(1).map((cut, block) => cut - cuts[block]);

describe('a founder graph of a random alignment', () => {
  it('spells each row along a path, and has no other node or link', () =>
    forSeeds(400, async (random) => {
      const rows = randomAlignment(random, 80);
      const { nodes, paths, cuts, graph } = await build(rows);
      expect(paths.map((path) => [path.name, path.nodes.map(({ label }) => label).join('')])).toEqual(
        rows.map((row, i) => [`r${i}`, gapless(row)]).filter(([, letters]) => letters !== ''),
      );
      for (const { name, nodes: steps } of paths) {
        const piece = (block) => gapless(rows[name.slice(1)].slice(cuts[block], cuts[block + 1]));
        expect(steps.map(({ label }) => label)).toEqual(steps.map(({ block }) => piece(block)));
      }
      const link = (from, to) => `${nodes.indexOf(from)}>${nodes.indexOf(to)}`;
      const walked = paths.flatMap((path) => path.nodes.slice(1).map((node, i) => link(path.nodes[i], node)));
      const links = nodes.flatMap((node) => node.next.map((next) => link(node, next)));
      expect(links.sort()).toEqual([...new Set(walked)].sort());
      expect(new Set(paths.flatMap((path) => path.nodes)).size).toBe(nodes.length);
      expect(graph).toMatchObject({ nodes: nodes.length, edges: links.length, widestBlock: Math.max(...widths(cuts)) });
    }));

  it('is indexable', () =>
    forSeeds(1500, async (random) => {
      const rows = randomAlignment(random, random.pick([12, 60]));
      const { nodes, cuts } = await build(rows);
      expect(nodes.every((node) => node.next.every((next) => next.block === node.block + 1))).toBe(true);
      expect(repeatedLabels(nodes).map(({ label }) => label)).toEqual([]);
      expect(cuts.slice(1).every((end, block) => isValidBlock(rows, cuts[block], end))).toBe(true);
    }));

  it('has the narrowest widest block of all segmentations, and then the most blocks', () =>
    forSeeds(1000, async (random) => {
      const rows = randomAlignment(random, 14);
      const all = allSegmentations(rows);
      const widestBlock = Math.min(...all.map((blocks) => Math.max(...blocks)));
      const narrowest = all.filter((blocks) => Math.max(...blocks) === widestBlock);
      const blocks = Math.max(...narrowest.map(({ length }) => length));
      expect((await build(rows)).graph).toMatchObject({ widestBlock, blocks });
    }));
});

describe('buildFounderGraph', () => {
  it('writes xGFA', async () => {
    const { text, graph } = await build(['ACGT', 'A-GT']);
    expect(text.replaceAll('\t', ' ').split('\n')).toEqual([
      ...['H VN:Z:1.0', 'M 2 4', 'X 1 3 4', 'B 2 1 1', 'S 1 AC', 'S 2 A', 'S 3 G', 'S 4 T'],
      ...['L 1 + 3 + 0M', 'L 2 + 3 + 0M', 'L 3 + 4 + 0M', 'P r0 1+,3+,4+ *', 'P r1 2+,3+,4+ *', ''],
    ]);
    expect(graph).toMatchObject({ rows: 2, columns: 4, blocks: 3, widestBlock: 2, height: 2, nodes: 4, edges: 3 });
    expect(Buffer.concat([...graph.gfa()]).toString()).toBe(text);
  });

  it('keeps the end of one row apart from the start of another with the same label', async () => {
    const { nodes } = await build(['AA-', '-AA']);
    expect(nodes.map(({ label, block }) => label + block)).toEqual(['A0', 'A1', 'A1', 'A2']);
  });

  const genome = new Random(4).letters(1200);
  const withRun = (cell, from, to) => genome.slice(0, from) + cell.repeat(to - from) + genome.slice(to);

  it('takes long gaps at the ends as a late start and an early end', async () => {
    const { graph, warnings } = await build([genome, withRun('-', 0, 500), withRun('-', 700, 1200)]);
    expect(graph.widestBlock).toBeLessThan(12);
    expect(warnings).toEqual([]);
  });

  it.each([
    ['N', 'a run of N in row "r1";'],
    ['-', 'a gap in row "r1";'],
  ])('names the row whose run of %s forces a wide block, and keeps the rest narrow', async (cell, cause) => {
    const { nodes, cuts, warnings } = await build([genome, withRun(cell, 400, 700), genome]);
    expect(repeatedLabels(nodes)).toEqual([]);
    expect(warnings.length).toBeGreaterThan(0);
    for (const warning of warnings) expect(warning).toContain(cause);
    expect(widths(cuts).filter((width) => width > 12).length).toBeLessThanOrEqual(2);
  });

  it('blames columns of gaps on no row when no row crosses them', async () => {
    const { warnings } = await build([`ACGT${'-'.repeat(60)}`]);
    expect(warnings).toEqual([expect.stringContaining('forced by columns that hold only gaps')]);
  });

  it('stops when its signal aborts', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onWarning: () => controller.abort(new Error('enough')) };
    await expect(buildFounderGraph(Buffer.from(alignedFasta(['ACRT'])), options)).rejects.toThrow('enough');
  });

  for (const [name, widestBlock] of Object.entries({ covid100: 29, 'dense-efg': 11 })) {
    const path = join(SHARED, `data/${name}.msa.fa.gz`);
    itNeeding([path], `is as narrow as the authors' builder on ${name}`, async () => {
      const { graph, warnings } = await build(readFileSync(path));
      expect(graph.widestBlock).toBeLessThanOrEqual(widestBlock);
      expect(warnings).toEqual([]);
    });
  }
});
