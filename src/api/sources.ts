import { UsageError } from '../errors.js';
import { isStandardInput } from '../io/raw-input.js';
import type { Source } from '../types.js';

export function listSources(sources: Source | readonly Source[] | undefined): readonly Source[] {
  if (sources === undefined) return [];
  return Array.isArray(sources) ? (sources as readonly Source[]) : [sources as Source];
}

/** Refuses to read standard input twice. Each key says what its source, or list of them, is to a user. */
export function checkStandardInput(uses: Readonly<Record<string, unknown>>): void {
  const [first, second] = Object.entries(uses).flatMap(([use, sources]) =>
    [sources].flat().flatMap((source) => (isStandardInput(source) ? [use] : [])),
  );
  if (second === undefined) return;
  const both = first === second ? `two files of ${first}` : `${first} and ${second}`;
  throw new UsageError(`${both} cannot both be standard input ("-")`);
}
