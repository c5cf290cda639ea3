// The samples' columns, which are nearly all of a panel's bytes. No string is made of them.
import { NameTable } from '../../graph/name-table.js';
import { TAB } from '../../io/input.js';
import type { Line } from '../../io/lines.js';
import { counted } from '../../io/numbers.js';
import { CallEvent, MAX_PLOIDY, type SampleCalls } from '../../variants/calls.js';
import type { Sites } from '../../variants/sites.js';
import { quote } from '../messages.js';

const [COLON, DOT, BAR, SLASH, ZERO] = Buffer.from(':.|/0');
const MISSING: number = -1;
/** `0|0` and `0/0` as little-endian words, and the bits that make the first `1|0`, `0|1` or `1|1`. */
const PHASED_ZEROS: number = 0x307c30;
const UNPHASED_ZEROS: number = 0x302f30;
const ONES: number = 0x010001;
/** Phase sets: before a contig's first phased call, and of the phased calls that name none. Names that are no numbers follow. */
const NO_SET_YET: number = -1;
const UNNAMED_SET: number = -2;

/** What a record's first nine columns say about the rest. */
export interface CallContext {
  /** -1 if the calls are only to be checked. */
  readonly contig: number;
  /** -1 if the record adds nothing to the graph. */
  readonly site: number;
  readonly altCount: number;
  readonly format: string;
}

/** Reads one file's calls. */
export class GenotypeReader {
  /** For each column: the ploidy and the phase set of its last call at a site of the contig. */
  private readonly ploidies: Int32Array;
  private readonly phaseSets: Float64Array;
  /** For each column: the site, of those with a phase set, whose alleles reach furthest. */
  private readonly furthestSites: Int32Array;
  private readonly setNames: NameTable = new NameTable();
  private contig: number | undefined;
  private format: string = '';
  /** The places of GT and PS among FORMAT's keys, or -1. */
  private genotypeKey: number = -1;
  private phaseSetKey: number = -1;
  /** Whether any record has had phase sets. Until then every phased call is in the unnamed one, and none needs a note. */
  private hasPhaseSets: boolean = false;
  /** Of the last column. A file that is cut in that column would seem to end in a haploid call. */
  private lastPloidy: number = 0;
  /** The call that `parseGenotype` read. */
  private readonly alleles: Int32Array = new Int32Array(MAX_PLOIDY);
  private isPhased: boolean = false;

  constructor(
    private readonly samples: readonly SampleCalls[],
    private readonly sites: Sites,
    private readonly fail: (reason: string) => never,
  ) {
    this.ploidies = new Int32Array(samples.length);
    this.phaseSets = new Float64Array(samples.length);
    this.furthestSites = new Int32Array(samples.length);
  }

  /** The first sample's column begins at `start`, and the last ends at `end`. */
  read(line: Line, start: number, end: number, context: CallContext): void {
    const { bytes, view } = line;
    const { samples, ploidies, phaseSets, furthestSites } = this;
    const { contig, site } = context;
    if (context.format !== this.format) this.setFormat(context.format);
    if (contig !== this.contig) {
      this.contig = contig;
      // Calls that are only checked need no note of their ploidy.
      ploidies.fill(contig < 0 ? 2 : 0);
      phaseSets.fill(NO_SET_YET);
    }
    // The usual calls are told by one word: diploid as the last one was, and with no allele but REF and the first ALT.
    const lastWord = this.genotypeKey === 0 && (site >= 0 || contig < 0) ? end - 4 : -1;
    const ones = this.hasPhaseSets ? 0 : ONES;
    const phasedZeros = this.hasPhaseSets ? UNPHASED_ZEROS : PHASED_ZEROS;
    const referenceWord = phasedZeros | (TAB << 24);
    let at = start;
    for (let column = 0; column < samples.length; column++) {
      // Most calls are the reference. The last column is always left for what follows.
      for (
        const most = Math.min(samples.length - 1, column + ((lastWord - at) >> 2));
        column < most;
        column++, at += 4
      ) {
        if (view.getInt32(at, true) !== referenceWord || ploidies[column] !== 2) break;
      }
      if (at > end) this.failOnColumns(column);
      const word = at <= lastWord ? view.getInt32(at, true) : 0;
      const isUsual = (word & 0xffffff & ~ones) === phasedZeros || (word & 0xffffff) === UNPHASED_ZEROS;
      if (!isUsual || (word >> 24 !== TAB && word >> 24 !== COLON) || ploidies[column] !== 2) {
        at = this.readCall(line, at, end, column, context) + 1;
        continue;
      }
      at += 4;
      if (word >> 24 === COLON) while (at++ < end && bytes[at - 1] !== TAB);
      if ((word & ONES) === 0 || contig < 0) continue;
      const event: CallEvent = (word & 1) | ((word >> 15) & 2);
      samples[column].add(site, event);
      if (event === CallEvent.FirstAltOnBoth) continue;
      samples[column].phased++;
      if (phaseSets[column] === NO_SET_YET) phaseSets[column] = UNNAMED_SET;
      furthestSites[column] = site;
    }
    if (at <= end && bytes.subarray(at, end).some((byte) => byte !== TAB)) {
      this.failOnColumns(samples.length + bytes.toString('latin1', at, end).split('\t').length);
    }
  }

  private failOnColumns(count: number): never {
    const named = counted(this.samples.length, 'sample');
    const cure = count < this.samples.length ? 'the file may be cut short (truncated)' : 'check its tabs';
    this.fail(`the record has ${counted(count, 'call')}, but the header names ${named}; ${cure}`);
  }

  private setFormat(format: string): void {
    const keys = format.split(':');
    this.format = format;
    this.genotypeKey = keys.indexOf('GT');
    // Else a misspelt GT would silently make every call missing.
    if (this.genotypeKey < 0 && /[^!-~]|(^|:)gt\W*(:|$)/i.test(format)) {
      this.fail(`FORMAT ${quote(Buffer.from(format, 'latin1'))} must be keys such as GT, with colons between them`);
    }
    this.phaseSetKey = keys.includes('PS') ? keys.indexOf('PS') : keys.indexOf('PSL');
    this.hasPhaseSets ||= this.phaseSetKey >= 0;
  }

  /** Reads any column, and returns its end. */
  private readCall(
    { bytes, isUnended }: Line,
    start: number,
    lineEnd: number,
    column: number,
    context: CallContext,
  ): number {
    let ploidy = 0;
    let set = UNNAMED_SET;
    let at = start;
    for (let key = 0; ; key++, at++) {
      const from = at;
      while (at < lineEnd && bytes[at] !== TAB && bytes[at] !== COLON) at++;
      if (key === this.genotypeKey && at > from) ploidy = this.parseGenotype(bytes, from, at, column, context.altCount);
      else if (key === this.phaseSetKey) set = this.parsePhaseSet(bytes, from, at);
      if (at === lineEnd || bytes[at] === TAB) break;
    }
    if (at === lineEnd) {
      const isShort = isUnended && ploidy < this.lastPloidy;
      if (isShort)
        this.fail(`the file ends in the call ${quote(bytes, start, at)}, so it may be cut short (truncated)`);
      this.lastPloidy = ploidy;
    }
    if (context.contig >= 0) this.noteCall(column, ploidy, set, context);
    return at;
  }

  /** Sets `alleles` and `isPhased`, and returns the ploidy. */
  private parseGenotype(bytes: Buffer, start: number, end: number, column: number, altCount: number): number {
    // Since VCF 4.4 the first allele may have a sign too. Whatever it is, the others' decide whether all are placed.
    let at = bytes[start] === BAR || bytes[start] === SLASH ? start + 1 : start;
    this.isPhased = true;
    for (let ploidy = 1; ; ploidy++, at++) {
      const from = at;
      let allele = 0;
      for (let digit; at < end && (digit = bytes[at] - ZERO) >= 0 && digit <= 9; at++) allele = 10 * allele + digit;
      if (at === from && at < end && bytes[at] === DOT) [allele, at] = [MISSING, at + 1];
      const isWellFormed = at > from && (at === end || bytes[at] === BAR || bytes[at] === SLASH);
      if (!isWellFormed || allele > altCount || ploidy > MAX_PLOIDY) {
        const cause = !isWellFormed
          ? 'is not like 0|1, 0/1 or 1; the file may be damaged or cut short'
          : allele > altCount
            ? `has allele ${allele}, but the record has ${counted(altCount, 'ALT')}`
            : `has more than the limit of ${MAX_PLOIDY} alleles`;
        this.fail(`the genotype ${quote(bytes, start, end)} of sample ${quote(this.samples[column].name)} ${cause}`);
      }
      this.alleles[ploidy - 1] = allele;
      if (at === end) return ploidy;
      if (bytes[at] === SLASH) this.isPhased = false;
    }
  }

  private parsePhaseSet(bytes: Buffer, start: number, end: number): number {
    if (start === end || (end === start + 1 && bytes[start] === DOT)) return UNNAMED_SET;
    let number = 0;
    for (let at = start; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) return UNNAMED_SET - 1 - this.setNames.intern(bytes, start, end);
      number = 10 * number + digit;
    }
    return number;
  }

  private noteCall(column: number, ploidy: number, set: number, { contig, site }: CallContext): void {
    const { alleles, isPhased } = this;
    const sample = this.samples[column];
    let called = MISSING;
    let isHeterozygous = false;
    let hasMissing = false;
    for (let i = 0; i < ploidy; i++) {
      if (alleles[i] === MISSING) hasMissing = true;
      else if (called === MISSING) called = alleles[i];
      else if (called !== alleles[i]) isHeterozygous = true;
    }
    if (isHeterozygous && isPhased) sample.phased++;
    else if (isHeterozygous) sample.unphased++;
    if (called === MISSING) sample.missingPloidy = Math.max(sample.missingPloidy, ploidy);
    else if (ploidy !== this.ploidies[column]) sample.notePloidy(contig, ploidy);
    if (site < 0) return;
    if (called === MISSING) return sample.add(site, CallEvent.Unknown);

    if (ploidy !== this.ploidies[column]) sample.add(site, CallEvent.Ploidy, (this.ploidies[column] = ploidy));
    const needsPhase = isHeterozygous || hasMissing;
    if (needsPhase && !isPhased) {
      if (hasMissing || this.hasAlleleInGraph(site, ploidy)) sample.add(site, CallEvent.Unknown);
      return;
    }
    // Some files give their homozygous calls a word such as HOMVAR, which names no set.
    if (isPhased && ploidy > 1 && (needsPhase || set >= 0)) this.notePhaseSet(column, set, site);
    for (let i = 0; i < ploidy; i++) {
      if (alleles[i] === MISSING) sample.add(site, CallEvent.Missing, i);
      else if (alleles[i] === 1 && i < 2) sample.add(site, CallEvent.FirstAltOnOne + i);
      else if (alleles[i] > 0) sample.add(site, CallEvent.Alt, MAX_PLOIDY * (alleles[i] - 1) + i);
    }
  }

  /** If not, the haplotypes follow the reference in any phase. */
  private hasAlleleInGraph(site: number, ploidy: number): boolean {
    const beforeFirst = this.sites.firstAlleles.items[site] - 1;
    for (let i = 0; i < ploidy; i++) {
      if (this.alleles[i] > 0 && !this.sites.isReference(beforeFirst + this.alleles[i])) return true;
    }
    return false;
  }

  private notePhaseSet(column: number, set: number, site: number): void {
    const { phaseSets, furthestSites, sites } = this;
    const isFirst = phaseSets[column] === NO_SET_YET;
    const furthest = furthestSites[column];
    if (!isFirst && set !== phaseSets[column]) this.samples[column].add(site, CallEvent.NewPhaseSet, site - furthest);
    if (isFirst || sites.lastStop(site) >= sites.lastStop(furthest)) furthestSites[column] = site;
    phaseSets[column] = set;
  }
}
