import type { Measurement } from './measure.js';

/** Prints a Markdown table, which the docs take as it is. */
export function printTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): void {
  const cell = (value: string | number): string => (typeof value === 'number' ? value.toLocaleString('en-US') : value);
  for (const row of [header, header.map(() => '---'), ...rows]) console.log(`| ${row.map(cell).join(' | ')} |`);
  console.log();
}

export function seconds(value: number): string {
  return `${value.toFixed(value < 0.2 ? 3 : value < 10 ? 2 : 1)} s`;
}

export function megabytes(value: number): string {
  return `${Math.round(value).toLocaleString('en-US')} MB`;
}

export function ratio(value: number): string {
  return `${value.toFixed(value < 2 ? 2 : 1)}×`;
}

/** A run's time and peak memory. */
export function cost(run: Measurement): string {
  return `${seconds(run.seconds)}, ${megabytes(run.megabytes)}`;
}

export function bytesABase(bytes: number, bases: number): string {
  return `${(bytes / bases).toFixed(2)} bytes a base`;
}
