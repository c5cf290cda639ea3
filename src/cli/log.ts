import { fstatSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import type { Progress } from '../types.js';
import { progressLine } from './progress-line.js';

export interface LogFlags {
  readonly quiet?: boolean;
  readonly logJson?: boolean;
}

const STANDARD_ERROR: number = 2;
const BAR_MILLISECONDS: number = 100;
const RECORD_MILLISECONDS: number = 10_000;
const CLEAR_LINE: string = '\r\x1b[K';

const require = createRequire(import.meta.url);

/** Loads the module for terminals only if there may be one. */
function isTerminal(): boolean {
  return (
    fstatSync(STANDARD_ERROR).isCharacterDevice() &&
    (require('node:tty') as typeof import('node:tty')).isatty(STANDARD_ERROR)
  );
}

/** A message with a user's file name in it must stay one line, and must not steer the terminal. */
function printable(message: string): string {
  return message.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function writeError(text: string): void {
  try {
    writeSync(STANDARD_ERROR, text);
  } catch {
    // A full pipe takes the text later through the stream; a closed one is no reason to stop the work.
    process.stderr.once('error', () => undefined).write(text);
  }
}

/** Everything on standard error: plain lines and a progress bar, or pino's JSON records. */
export class Log {
  private readonly quiet: boolean;
  private readonly records: Logger | undefined;
  private readonly hasBar: boolean;
  private barIsShown: boolean = false;
  private firstProgress: number | undefined;
  private lastShown: number = 0;

  constructor({ quiet = false, logJson = false }: LogFlags) {
    this.quiet = quiet;
    this.hasBar = !quiet && !logJson && process.env.TERM !== 'dumb' && isTerminal();
    if (logJson)
      this.records = (require('pino') as typeof import('pino').pino)({ name: 'panmem' }, { write: writeError });
  }

  /** Shown even with `--quiet`: a warning means that the result may not be what the user thinks. */
  readonly warn = (message: string): void => {
    if (this.records) this.records.warn(message);
    else this.line(`warning: ${message}`);
  };

  error(message: string, fields: object): void {
    if (this.records) this.records.error(fields, message);
    else this.line(`error: ${message}`);
  }

  summary(message: string, fields: object): void {
    if (this.quiet) return;
    const seconds = Math.round(performance.now()) / 1000;
    if (this.records) this.records.info({ ...fields, seconds }, message);
    else this.line(`${message} in ${seconds.toFixed(2)} s`);
  }

  progress(progress: Progress): void {
    if (this.quiet || !(this.hasBar || this.records)) return;
    const now = performance.now();
    this.firstProgress ??= now;
    if (now - Math.max(this.lastShown, this.firstProgress) < (this.records ? RECORD_MILLISECONDS : BAR_MILLISECONDS))
      return;
    this.lastShown = now;
    if (this.records) return this.records.info(progress, 'progress');
    writeError(CLEAR_LINE + progressLine(progress, (now - this.firstProgress) / 1000, process.stderr.columns || 80));
    this.barIsShown = true;
  }

  clearBar(): void {
    if (this.barIsShown) writeError(CLEAR_LINE);
    this.barIsShown = false;
  }

  private line(text: string): void {
    this.clearBar();
    writeError(`panmem: ${printable(text)}\n`);
  }
}
