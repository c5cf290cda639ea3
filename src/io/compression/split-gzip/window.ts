import { FIRST_PLACEHOLDER, type Draft } from './draft.js';
import { letterTable, lookUpEach } from './fill-in.js';
import { Size } from './layout.js';

/** The last 32 kB of the text so far. Passing it on from draft to draft is all that cannot be done side by side. */
export class Window {
  bytes: Uint8Array = new Uint8Array(Size.Window);
  /** The length of the member's text so far. */
  private memberBytes: number = 0;

  /** The first letter of the next draft that is copied from before its member's start, or -1. */
  firstStray(letters: Uint16Array): number {
    if (this.memberBytes >= Size.Window) return -1;
    const firstSound = FIRST_PLACEHOLDER + Size.Window - this.memberBytes;
    return letters.subarray(0, Size.Window).findIndex((letter) => letter >= FIRST_PLACEHOLDER && letter < firstSound);
  }

  /** Moves past a draft. The old `bytes` stay as they are. */
  pass({ memberEnds, length }: Draft, letters: Uint16Array): void {
    const bytes = new Uint8Array(Size.Window);
    const last = letters.subarray(-Size.Window);
    bytes.set(this.bytes.subarray(last.length));
    lookUpEach(last, letterTable(this.bytes), bytes.subarray(Size.Window - last.length));
    this.bytes = bytes;
    this.memberBytes = length - (memberEnds.at(-1)?.at ?? -this.memberBytes);
  }
}
