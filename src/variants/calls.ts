import { ByteReader, ByteWriter } from '../haplotypes/gbwt/byte-code.js';
import { NumberList } from '../memory/arrays.js';

/** What a call says, where that is more than "the reference, as before". */
export const enum CallEvent {
  /** The haplotypes 1, 2 or both, as bits, have the site's first ALT: nearly all events. */
  FirstAltOnOne = 1,
  FirstAltOnTwo,
  FirstAltOnBoth,
  /** The value is `MAX_PLOIDY` times the ALT's number from 0, plus the haplotype's. */
  Alt,
  /** The allele of the haplotype that the value gives is missing. */
  Missing,
  /** No haplotype's allele is known: all are missing, or they are not phased. */
  Unknown,
  /** A new phase set begins. The value counts back to the site that reaches furthest among the earlier sets'. */
  NewPhaseSet,
  /** The calls have as many alleles as the value, from here on. */
  Ploidy,
}

export const MAX_PLOIDY: number = 256;
/** An event's first number is 4 times the sites since the last, plus a common event or else 0. */
export const MAX_SITES: number = 500_000_000;

/** Events, as three lists in step. */
export class EventList {
  readonly sites: NumberList = new NumberList();
  readonly events: NumberList = new NumberList();
  readonly values: NumberList = new NumberList();
}

/** One sample's calls, at a byte or two for each that is not the reference. */
export class SampleCalls {
  /** Its heterozygous calls. */
  phased: number = 0;
  unphased: number = 0;
  /** For each contig, the most alleles in a call that is not wholly missing. */
  readonly ploidies: Map<number, number> = new Map();
  /** The most alleles in a call that is. */
  missingPloidy: number = 0;
  private log: ByteWriter = new ByteWriter();
  private lastSite: number = 0;

  constructor(readonly name: Buffer) {}

  notePloidy(contig: number, ploidy: number): void {
    if (ploidy > (this.ploidies.get(contig) ?? 0)) this.ploidies.set(contig, ploidy);
  }

  /** Sites must not descend. */
  add(site: number, event: CallEvent, value: number = 0): void {
    const { log } = this;
    log.reserve(3);
    log.number(4 * (site - this.lastSite) + (event < CallEvent.Alt ? event : 0));
    this.lastSite = site;
    if (event < CallEvent.Alt) return;
    log.number(event);
    log.number(value);
  }

  /** Moves the events to the list, in place of what it held. */
  moveTo({ sites, events, values }: EventList): void {
    const { length } = this.log;
    const reader = new ByteReader();
    reader.bytes = this.log.bytes;
    this.log = new ByteWriter();
    sites.length = events.length = values.length = 0;
    const [siteItems, eventItems, valueItems] = [sites, events, values].map((list) => list.extend(length));
    let count = 0;
    for (let site = 0; reader.at < length; count++) {
      const code = reader.number();
      siteItems[count] = site += code >> 2;
      eventItems[count] = code & 3 || reader.number();
      if ((code & 3) === 0) valueItems[count] = reader.number();
    }
    sites.length = events.length = values.length = count;
  }
}
