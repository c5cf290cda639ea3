import type { Warn } from '../../errors.js';
import { shortList } from '../../io/numbers.js';
import { quote } from '../messages.js';

const LISTED_NAMES: number = 5;

/** The first few names, for a message. */
export function listNames(names: readonly Buffer[]): string {
  return shortList(names, LISTED_NAMES, (name) => quote(name));
}

/** A GFA name is not empty, has no control characters, and begins with neither `*` nor `=`. Other bytes stay. */
function legalName(name: string, row: number): string {
  return name === '' ? `row${row + 1}` : name.replace(/[^!-~\x80-\xff]/g, '_').replace(/^[*=]/, '_$&');
}

/** Distinct GFA path names for an alignment's rows. A row keeps its name if that is legal and no earlier row has it. */
export function pathNames(names: readonly Buffer[], warn: Warn): Buffer[] {
  const given = names.map((name) => name.toString('latin1'));
  const reserved = new Set(given);
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  const chosen = given.map((original, row) => {
    const legal = legalName(original, row);
    let name = legal;
    while (taken.has(name) || (name !== original && reserved.has(name))) {
      copies.set(legal, (copies.get(legal) ?? 1) + 1);
      name = `${legal}_${copies.get(legal)}`;
    }
    taken.add(name);
    return Buffer.from(name, 'latin1');
  });
  const renamed = [...names.keys()].filter((row) => !chosen[row].equals(names[row]));
  if (renamed.length > 0) {
    const changes = shortList(renamed, LISTED_NAMES, (row) => `${quote(names[row])} to ${quote(chosen[row])}`);
    warn(`rows whose names repeat or are not legal in GFA are renamed: ${changes}`);
  }
  return chosen;
}
