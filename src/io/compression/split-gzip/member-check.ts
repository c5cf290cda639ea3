import { joinCrcs } from '../../crc32.js';
import type { Draft } from './draft.js';

/** Holds each gzip member's text against its trailer, from the CRCs of its parts. */
export class MemberCheck {
  private crc: number = 0;
  private size: number = 0;

  /** Takes the next draft, with the CRCs that `fillIn` gave. A fault is in zlib's words. */
  add({ memberEnds, length }: Draft, crcs: readonly number[]): { at: number; fault: string } | undefined {
    let from = 0;
    for (const [i, { at, crc, size }] of memberEnds.entries()) {
      this.extend(crcs[i], at - from);
      if (this.crc !== crc) return { at, fault: 'incorrect data check' };
      if (this.size % 2 ** 32 !== size) return { at, fault: 'incorrect length check' };
      this.crc = this.size = 0;
      from = at;
    }
    this.extend(crcs[memberEnds.length], length - from);
    return undefined;
  }

  private extend(crc: number, length: number): void {
    this.crc = this.size === 0 ? crc : joinCrcs(this.crc, crc, length);
    this.size += length;
  }
}
