import { UsageError } from '../errors.js';
import type { CommonOptions, SearchOptions } from '../types.js';

/** The names in `Options` beyond the common ones. As a record, the compiler keeps it complete. */
export type OptionNames<Options> = Readonly<Record<Exclude<keyof Options, keyof CommonOptions>, true>>;

const COMMON_NAMES: Readonly<Record<keyof CommonOptions, true>> = { signal: true, onWarning: true, onPhase: true };

export const SEARCH_NAMES: OptionNames<SearchOptions> = {
  minLength: true,
  strand: true,
  mode: true,
  span: true,
  maxOcc: true,
  haplotypesOnly: true,
  minSupport: true,
  onto: true,
  maxMems: true,
  finder: true,
  threads: true,
};

/** The command's short flags, which people try first. */
const SHORT_FLAGS: ReadonlyMap<string, string> = new Map([
  ['k', 'minLength'],
  ['t', 'threads'],
]);

function bare(name: string): string {
  return name.replace(/[-_]|s$/g, '').toLowerCase();
}

/**
 * Warns of each option that `caller` does not have. That is a mistake in the program and not in its input, so without
 * `onWarning` it goes where Node's own warnings about programs go.
 */
export function warnOfUnknownOptions<Options extends CommonOptions>(
  caller: string,
  options: Options,
  names: OptionNames<Options>,
): void {
  if (typeof options !== 'object' || options === null) throw new UsageError(`${caller} takes its options as an object`);
  const warn = options.onWarning ?? ((message: string): void => process.emitWarning(message, 'PanmemWarning'));
  const known = Object.keys({ ...names, ...COMMON_NAMES });
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const meant = known.find((other) => bare(other) === bare(SHORT_FLAGS.get(name) ?? name));
    const help = meant ? `did you mean ${meant}?` : `its options are ${known.join(', ')}`;
    warn(`${caller} has no option ${JSON.stringify(name)}, so that is ignored; ${help}`);
  }
}
