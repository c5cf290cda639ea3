/** Draws docs/performance.svg from the tables of speed in docs/performance.md, so that the two cannot differ. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { init } from 'echarts';
import { ROOT } from './support/data.js';
import { writtenRows } from './support/docs.js';

export const CHARTED_SECTIONS: readonly string[] = ['human', 'speed'];

interface Ratio {
  readonly name: string;
  readonly twoThreads: number;
  readonly oneThread: number;
}

function readRatios(): Ratio[] {
  return CHARTED_SECTIONS.flatMap(writtenRows).map((row) => {
    const [name, , , , peer, , twoThreads, oneThread] = Array.from(row.values(), (cell) => cell.replace(/[`*]/g, ''));
    return { name: `${name}\n(${peer})`, twoThreads: parseFloat(twoThreads), oneThread: parseFloat(oneThread) };
  });
}

/** A bar chart of the peer's time over ours, as SVG. */
function drawRatios(ratios: readonly Ratio[]): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 780, height: 110 + 42 * ratios.length });
  const text = { color: '#222', fontSize: 13 };
  const bars = (name: string, key: 'twoThreads' | 'oneThread'): object => ({
    type: 'bar',
    name,
    barGap: 0,
    data: ratios.map((ratio) => ratio[key].toFixed(1)),
    label: { ...text, show: true, position: 'right', formatter: '{c}×' },
  });
  chart.setOption({
    animation: false,
    backgroundColor: '#fff',
    color: ['#0072b2', '#9ecae1'],
    textStyle: { fontFamily: 'sans-serif' },
    legend: { top: 10, itemGap: 40, textStyle: text },
    grid: { left: 270, right: 50, top: 44, bottom: 56 },
    xAxis: {
      name: "Times as fast as the peer (the peer's time over panmem's)",
      nameLocation: 'middle',
      nameGap: 32,
      nameTextStyle: text,
      axisLabel: text,
    },
    yAxis: { type: 'category', inverse: true, data: ratios.map(({ name }) => name), axisLabel: text },
    series: [bars('panmem -t 2', 'twoThreads'), bars('panmem -t 1', 'oneThread')],
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}

export function drawRatioChart(): void {
  writeFileSync(join(ROOT, 'docs/performance.svg'), drawRatios(readRatios()));
}
