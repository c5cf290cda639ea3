import { fstatSync, writeSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import type { Warn } from '../errors.js';
import type { OnPhase } from '../io/phases.js';
import type { Progress } from '../types.js';
import { phaseLine, progressLine } from './progress-line.js';
import { inCommandTerms } from './wording.js';

export interface LogFlags {
  readonly quiet?: boolean;
  readonly logJson?: boolean;
}

const STANDARD_ERROR: number = 2;
const BAR_MILLISECONDS: number = 100;
const RECORD_MILLISECONDS: number = 10_000;
const SEARCHING: string = 'searching';
const CLEAR_LINE: string = '\r\x1b[K';

const require = createRequire(import.meta.url);

/** Loads the module for terminals only if there may be one. */
function isTerminal(): boolean {
  return (
    fstatSync(STANDARD_ERROR).isCharacterDevice() &&
    (require('node:tty') as typeof import('node:tty')).isatty(STANDARD_ERROR)
  );
}

function columns(): number {
  return process.stderr.columns || 80;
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
  private phaseName: string = '';
  private phaseStart: number = 0;
  private lastShown: number = 0;

  constructor({ quiet = false, logJson = false }: LogFlags) {
    this.quiet = quiet;
    this.hasBar = !quiet && !logJson && process.env.TERM !== 'dumb' && isTerminal();
    if (logJson)
      this.records = (require('pino') as typeof import('pino').pino)({ name: 'panmem' }, { write: writeError });
  }

  /** Shown even with `--quiet`: a warning means that the result may not be what the user thinks. */
  readonly warn = (message: string): void => {
    if (this.records) this.records.warn(inCommandTerms(message));
    else this.line(`warning: ${inCommandTerms(message)}`);
  };

  error(message: string, fields: object): void {
    if (this.records) this.records.error(fields, inCommandTerms(message));
    else this.line(`error: ${inCommandTerms(message)}`);
  }

  summary(message: string, fields: object): void {
    if (this.quiet) return;
    const seconds = Math.round(performance.now()) / 1000;
    if (this.records) this.records.info({ ...fields, seconds }, message);
    else this.line(`${message} in ${seconds.toFixed(2)} s`);
  }

  /** What a command passes to the library. */
  get listeners(): { onWarning: Warn; onPhase: OnPhase } {
    return { onWarning: this.warn, onPhase: this.phase };
  }

  /** A new phase is shown at once, since it may not report again before its end. */
  private readonly phase: OnPhase = ({ name, fraction }) => {
    const isNew = this.enter(name);
    if (!this.isDue(isNew)) return;
    if (this.records) this.records.info({ phase: name, fraction }, 'phase');
    else this.drawBar(phaseLine(printable(name), fraction, this.phaseSeconds, columns()));
  };

  progress(progress: Progress): void {
    this.enter(SEARCHING);
    if (!this.isDue(false)) return;
    if (this.records) this.records.info(progress, 'progress');
    else this.drawBar(progressLine(progress, this.phaseSeconds, columns()));
  }

  private get phaseSeconds(): number {
    return (performance.now() - this.phaseStart) / 1000;
  }

  /** Whether the phase is another than the last. */
  private enter(name: string): boolean {
    if (name === this.phaseName) return false;
    this.phaseName = name;
    this.lastShown = this.phaseStart = performance.now();
    return true;
  }

  private isDue(atOnce: boolean): boolean {
    if (this.quiet || !(this.hasBar || this.records)) return false;
    const now = performance.now();
    if (!atOnce && now - this.lastShown < (this.records ? RECORD_MILLISECONDS : BAR_MILLISECONDS)) return false;
    this.lastShown = now;
    return true;
  }

  private drawBar(text: string): void {
    writeError(CLEAR_LINE + text);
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
