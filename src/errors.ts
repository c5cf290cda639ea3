/** The base of every error that panmem raises on purpose. Its message is fit to show to a user. */
export class PanmemError extends Error {
  override readonly name: string = 'PanmemError';
}

/** A file or sequence is malformed, unsupported or unreadable. */
export class InputError extends PanmemError {
  override readonly name: string = 'InputError';
  /** The cause and its cure, without the place. */
  readonly reason: string;
  readonly file: string | undefined;
  /** Counted from 1, in the decompressed text. */
  readonly line: number | undefined;

  constructor(reason: string, file?: string, line?: number) {
    const place = [file, line === undefined ? undefined : `line ${line}`].filter((part) => part !== undefined);
    super(place.length > 0 ? `${place.join(', ')}: ${reason}` : reason);
    this.reason = reason;
    this.file = file;
    this.line = line;
  }
}

/** An option has a bad value, or options do not go together. */
export class UsageError extends PanmemError {
  override readonly name: string = 'UsageError';
}

/** The work passes a stated limit, or memory, the disk or a thread failed. */
export class ResourceError extends PanmemError {
  override readonly name: string = 'ResourceError';
}

/** Receives what a user should know but does not stop the work. */
export type Warn = (message: string) => void;

/**
 * How a message names an option, with or without a value: as the library spells it, as in `mode: 'super'`. The command
 * turns that into its flag before it shows an error or a warning, so a message is written once for both.
 */
export function optionName(name: string, value?: string | number): string {
  return value === undefined ? `\`${name}\`` : `\`${name}: ${typeof value === 'string' ? `'${value}'` : value}\``;
}

/** The library's function for each command. */
export const FUNCTION_NAMES = {
  find: 'reportMems',
  map: 'reportAlignments',
  filter: 'filterReads',
  expand: 'expandCompact',
  index: 'buildIndex',
  inspect: 'inspectGraph',
  build: 'buildFounderGraph',
  plot: 'plotMems',
} as const;

/** How a message names a command: as `optionName` does, by what the library calls it. */
export function commandName(command: keyof typeof FUNCTION_NAMES): string {
  return `\`${FUNCTION_NAMES[command]}()\``;
}
