import type { Progress } from '../types.js';

const BAR_CELLS: number = 20;

/** With commas between thousands. `toLocaleString` would add tens of milliseconds to start-up. */
export function grouped(value: number): string {
  return `${Math.round(value)}`.replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function clock(seconds: number): string {
  const whole = Math.ceil(seconds);
  const twoDigits = (value: number): string => `${Math.floor(value) % 60}`.padStart(2, '0');
  return `${Math.floor(whole / 3600)}:${twoDigits(whole / 60)}:${twoDigits(whole)}`;
}

/** Reads, rate and, when the input's size is known, a bar and the time left; cut to fit the terminal. */
export function progressLine({ reads, fraction }: Progress, seconds: number, columns: number): string {
  let line = `${counted(reads, 'read')}  ${grouped(reads / seconds)} reads/s`;
  if (fraction) {
    const bar = '#'.repeat(Math.floor(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '-');
    line = `[${bar}] ${Math.floor(100 * fraction)}%  ${line}  ${clock((seconds * (1 - fraction)) / fraction)} left`;
  }
  return line.slice(0, columns - 1);
}
