import { init } from 'echarts';
import type { Series } from './series.js';
import type { Trial } from './trial.js';

export interface Figure {
  readonly title: string;
  readonly quantity: string;
  readonly scale: 'log' | 'value';
  /** The plain rows first and the graph's total last. */
  readonly series: readonly Series[];
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart; the markers differ too. */
const PART_COLOURS: readonly string[] = ['#e69f00', '#009e73', '#cc79a7', '#56b4e9'];
const MARKERS: readonly string[] = ['rect', 'circle', 'triangle', 'diamond', 'emptyCircle', 'emptyRect'];
const TEXT = { color: '#222', fontSize: 13 };

/** A line chart against the number of rows, as SVG whose text stays text. */
export function drawFigure({ title, quantity, scale, series }: Figure, trials: readonly Trial[]): string {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 720, height: 420 });
  const axis = { nameLocation: 'middle', nameTextStyle: TEXT, axisLabel: TEXT };
  chart.setOption({
    animation: false,
    backgroundColor: '#fff',
    color: ['#0072b2', ...PART_COLOURS.slice(0, series.length - 2), '#000'],
    textStyle: { fontFamily: 'sans-serif' },
    title: { text: title, left: 'center', top: 12, textStyle: { ...TEXT, fontSize: 15 } },
    legend: { orient: 'vertical', right: 14, top: 'middle', itemGap: 14, textStyle: TEXT },
    grid: { left: 100, right: 160, top: 56, bottom: 56 },
    xAxis: { ...axis, name: 'Rows of the alignment', nameGap: 32, data: trials.map(({ rows }) => rows) },
    yAxis: { ...axis, type: scale, name: scale === 'log' ? `${quantity} (log scale)` : quantity, nameGap: 76 },
    series: series.map(({ name, value }, i) => ({
      type: 'line',
      name,
      symbol: MARKERS[i],
      symbolSize: 8,
      // Zero has no place on a log scale.
      data: trials.map((trial) => (scale === 'log' && value(trial) === 0 ? null : value(trial))),
    })),
  });
  const svg = chart.renderToSVGString();
  chart.dispose();
  return `${svg}\n`;
}
