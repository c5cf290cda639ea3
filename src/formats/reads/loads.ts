import { inflateBlocks } from '../../io/compression/bgzf.js';
import type { Draft, DraftTask } from '../../io/compression/split-gzip/draft.js';
import { Drafter } from '../../io/compression/split-gzip/drafter.js';
import { fillIn, type SettledDraft } from '../../io/compression/split-gzip/fill-in.js';
import { readRange } from '../../io/file-range.js';
import { asBuffer } from '../../memory/arrays.js';
import { findShortcut, type Shortcut } from '../sam/bam-cursor.js';
import type { ReadFormat } from './read-format.js';
import { recordStarts } from './record-bounds.js';

/** Filling `target`, in shared memory, with a raw chunk of a file's text, or finding a chunk's records. Any thread can do it. */
export type Load =
  | { readonly kind: 'count'; readonly text: Uint8Array; readonly format: ReadFormat }
  | { readonly kind: 'read'; readonly descriptor: number; readonly position: number; readonly target: Uint8Array }
  /** The BGZF `blocks` may lie in the target. */
  | { readonly kind: 'inflate'; readonly blocks: Uint8Array; readonly target: Uint8Array; readonly isBam: boolean }
  /** The two steps by which threads share ordinary gzip. */
  | { readonly kind: 'draft'; readonly task: DraftTask }
  | { readonly kind: 'fill in'; readonly draft: SettledDraft; readonly target: Uint8Array; readonly isBam: boolean };

export interface Loaded {
  readonly length: number;
  /** Why it is less than the target's. */
  readonly fault?: string;
  readonly shortcut?: Shortcut;
  /** Of the records that were to be counted. */
  readonly starts?: Uint32Array;
  readonly draft?: Draft;
  /** Of a draft that was filled in. */
  readonly crcs?: readonly number[];
}

let drafter: Drafter | undefined;

export function runLoad(load: Load): Loaded {
  if (load.kind === 'draft') return { length: 0, draft: (drafter ??= new Drafter()).draft(load.task) };
  if (load.kind === 'fill in') {
    const crcs = fillIn(load.draft, load.target);
    const text = asBuffer(load.target).subarray(0, load.target.length - load.draft.skipped);
    return { length: text.length, crcs, shortcut: load.isBam ? findShortcut(text) : undefined };
  }
  if (load.kind === 'count') return { length: load.text.length, starts: recordStarts(load.text, load.format) };
  if (load.kind === 'read') return readRange(load.descriptor, load.position, load.target);
  const { text, fault } = inflateBlocks(asBuffer(load.blocks), load.target.length);
  text.copy(load.target);
  // The collector lets up to 30 MB of such texts pile up. Freeing them at once would slow this thread's searches by a tenth.
  return { length: text.length, fault, shortcut: load.isBam ? findShortcut(text) : undefined };
}
