import { createRequire } from 'node:module';
import type { Logger } from 'pino';
import type { Warn } from '../errors.js';
import type { Phase, Progress, VariantSummary } from '../types.js';
import { phaseLine, progressLine } from './progress-line.js';
import { statusLine, writeError } from './terminal.js';
import { describeVariants } from './variant-summary.js';
import { inCommandTerms } from './wording.js';

export interface LogFlags {
  readonly quiet?: boolean;
  readonly logJson?: boolean;
}

const BAR_MILLISECONDS: number = 100;
const RECORD_MILLISECONDS: number = 10_000;
const SEARCHING: string = 'searching';

const require = createRequire(import.meta.url);

/** A message with a user's file name in it must stay one line, and must not steer the terminal. */
function printable(message: string): string {
  return message.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Everything on standard error: plain lines and a progress bar, or pino's JSON records. */
export class Log {
  private readonly quiet: boolean;
  private readonly records: Logger | undefined;
  private phaseName: string = '';
  private phaseStart: number = 0;
  private lastShown: number = 0;

  constructor({ quiet = false, logJson = false }: LogFlags) {
    this.quiet = quiet;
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
  get listeners(): { onWarning: Warn; onPhase: (phase: Phase) => void; onVariants: (summary: VariantSummary) => void } {
    return { onWarning: this.warn, onPhase: this.phase, onVariants: this.variants };
  }

  private readonly variants = (summary: VariantSummary): void => {
    if (this.quiet) return;
    if (this.records) this.records.info(summary, describeVariants(summary));
    else this.line(describeVariants(summary));
  };

  /** A new phase is shown at once, since it may not report again before its end. */
  private readonly phase = ({ name, fraction }: Phase): void => {
    const isNew = this.enter(name);
    if (!this.isDue(isNew)) return;
    if (this.records) this.records.info({ phase: name, fraction }, 'phase');
    else statusLine.draw(phaseLine(printable(name), fraction, this.phaseSeconds, statusLine.columns));
  };

  progress(progress: Pick<Progress, 'reads' | 'fraction'>): void {
    this.enter(SEARCHING);
    if (!this.isDue(false)) return;
    if (this.records) this.records.info(progress, 'progress');
    else statusLine.draw(progressLine(progress, this.phaseSeconds, statusLine.columns));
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
    if (this.quiet || !(this.records || statusLine.isAvailable)) return false;
    const now = performance.now();
    if (!atOnce && now - this.lastShown < (this.records ? RECORD_MILLISECONDS : BAR_MILLISECONDS)) return false;
    this.lastShown = now;
    return true;
  }

  private line(text: string): void {
    statusLine.clear();
    writeError(`panmem: ${printable(text)}\n`);
  }
}
