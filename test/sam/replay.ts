// What SAM's records promise, checked on strings. It shares no code with the product.
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { normalize, reverseComplement } from '../support/brute-force.js';
import { reportAlignments, rows } from '../support/library.js';

export interface SamRead {
  name: string;
  sequence: string;
  qualities?: string;
}

/** The bytes of `panmem map`, for a graph given as text or bytes. */
export async function mapBytes(graph, reads, options = {}) {
  const chunks = [];
  const source = typeof reads === 'string' ? Buffer.from(reads) : reads;
  for await (const chunk of reportAlignments(Buffer.from(graph), source, { threads: 1, format: 'sam', ...options }))
    chunks.push(chunk);
  return Buffer.concat(chunks);
}

export const mapSam = async (graph, reads, options = {}) => String(await mapBytes(graph, reads, options));
export const headerOf = (text) => text.split('\n').filter((line) => line[0] === '@');
const stepsOf = (cigar) => Array.from(cigar.matchAll(/(\d+)(\D)/g), ([, length, kind]) => [kind, Number(length)]);
const lettersIn = (cigar, kinds) => stepsOf(cigar).reduce((sum, [kind, n]) => sum + (kinds.includes(kind) ? n : 0), 0);

export function recordsOf(text: string) {
  return rows(text)
    .filter(([name]) => name[0] !== '@')
    .map(
      ([
        name,
        flag,
        contig,
        position,
        quality,
        cigar,
        mateContig,
        matePosition,
        span,
        letters,
        qualities,
        ...tags
      ]) => ({
        ...{ name, flag: +flag, contig, position: position - 1, quality: +quality, cigar, letters, qualities },
        ...{ mateContig, matePosition: matePosition - 1, span: +span, fields: tags },
        tags: Object.fromEntries(tags.map((tag) => [tag.slice(0, 2), tag.slice(5)])),
      }),
    );
}

/** `NM` and `MD`, and whether some gap could lie further left. A contig has `?` where the graph lacks its letters. */
function replayCigar({ cigar, letters, position }, contig: string) {
  let [at, place, edits, matched, differences, isLeftmost] = [0, position, 0, 0, '', true];
  const steps = stepsOf(cigar);
  steps.forEach(([kind, length], i) => {
    const [own, theirs] = [letters.slice(at, at + length), contig.slice(place, place + length)];
    if ('MD'.includes(kind)) expect(theirs).toMatch(new RegExp(`^[ACGTN]{${length}}$`));
    // A gap cannot take the one letter that parts it from an end or from another gap.
    if ('ID'.includes(kind) && steps[i - 1][1] > 1)
      isLeftmost &&= kind === 'I' ? letters[at - 1] !== own.at(-1) : contig[place - 1] !== theirs.at(-1);
    for (let j = 0; kind === 'M' && j < length; j++) {
      if (own[j] === theirs[j] && own[j] !== 'N') matched++;
      else [differences, matched, edits] = [differences + matched + theirs[j], 0, edits + 1];
    }
    if (kind === 'D') [differences, matched] = [`${differences}${matched}^${theirs}`, 0];
    if ('ID'.includes(kind)) edits += length;
    if (kind !== 'D') at += length;
    if ('MD'.includes(kind)) place += length;
  });
  return { NM: `${edits}`, MD: differences + matched, length: at, isLeftmost };
}

const strandOf = ({ flag }) => (flag & 16 ? '-' : '+');
const fivePrimeEnd = ({ flag, position, cigar }) => position + (flag & 16 ? lettersIn(cigar, 'MD') : 0);

function checkAlignment(record, all, contigs: Record<string, string>) {
  const { flag, cigar, tags, letters } = record;
  if (flag & 4) return expect([cigar, record.quality, flag & 0x912, all.length]).toEqual(['*', 0, 0, 1]);
  expect(cigar).toMatch(/^([1-9]\d*S)?[1-9]\d*M([1-9]\d*[ID][1-9]\d*M)*([1-9]\d*S)?$/);
  const expected = { NM: tags.NM, MD: tags.MD, length: letters.length, isLeftmost: true };
  expect(replayCigar(record, contigs[record.contig]), `${record.name} ${cigar}`).toEqual(expected);
  const others = all.filter((other) => other !== record && !((other.flag | flag) & 0x100));
  const described = others.map((o) => `${[o.contig, o.position + 1, strandOf(o), o.cigar, o.quality, o.tags.NM]};`);
  expect(tags.SA).toBe(described.join('') || undefined);
}

function checkMateFields(record, own, mate) {
  const { flag, tags } = record;
  const isMateMapped = !(mate.flag & 4);
  expect([flag & 0x28, tags.MC, tags.MQ]).toEqual(
    isMateMapped ? [(mate.flag & 16) << 1, mate.cigar, `${mate.quality}`] : [8, undefined, undefined],
  );
  if (own.flag & 4) expect([own.contig, own.position]).toEqual([mate.contig, mate.position]);
  const isOneContig = mate.contig === record.contig && mate.contig !== '*';
  expect([record.mateContig, record.matePosition]).toEqual([isOneContig ? '=' : mate.contig, mate.position]);
  const areBothMapped = isOneContig && isMateMapped && !(flag & 4);
  expect(record.span).toBe(areBothMapped ? fivePrimeEnd(mate) - fivePrimeEnd(record) : 0);
  expect(own.flag & 2).toBe(mate.flag & 2);
  if (flag & 2) expect(areBothMapped).toBe(true);
  if (own.flag & 2) expect([own.flag & 0x30, Math.sign(own.span)]).toEqual(own.flag & 16 ? [16, -1] : [32, 1]);
}

/** Checks that each read has its records, in order, and that all of them are true. Returns them by read. */
export function replay(text: string, reads: readonly SamRead[], contigs: Record<string, string>) {
  const byRead = [];
  for (const record of recordsOf(text)) {
    if (record.flag & 0x900) byRead.at(-1).push(record);
    else byRead.push([record]);
  }
  expect(byRead.map(([{ name }]) => name)).toEqual(reads.map(({ name }) => name));
  byRead.forEach((all, read) => {
    const { name, sequence, qualities = '' } = reads[read];
    for (const record of all) {
      const { flag, fields, tags } = record;
      const [letters, scores] =
        flag & 16 ? [reverseComplement(sequence), [...qualities].reverse().join('')] : [normalize(sequence), qualities];
      expect(record).toMatchObject({ name, letters: letters || '*', qualities: scores || '*' });
      expect([flag & 0xc1, Object.keys(tags).length]).toEqual([all[0].flag & 0xc1, fields.length]);
      expect(tags.AS).toMatch(/^-?\d+$/);
      checkAlignment(record, all, contigs);
      if (flag & 1) checkMateFields(record, all[0], byRead[flag & 0x40 ? read + 1 : read - 1][0]);
      else expect([flag & 0xea, record.mateContig, record.matePosition, record.span]).toEqual([0, '*', -1, 0]);
    }
  });
  return byRead;
}

const NUMBERS = { c: ['Int8', 1], C: ['UInt8', 1], s: ['Int16LE', 2], S: ['UInt16LE', 2] };
Object.assign(NUMBERS, { i: ['Int32LE', 4], I: ['UInt32LE', 4], f: ['FloatLE', 4] });

/** BAM as `samtools view -h` shows it. */
export function bamToSam(bam: Buffer): string {
  const bytes = gunzipSync(bam);
  let at = 4;
  const number = (type) => bytes[`read${NUMBERS[type][0]}`]((at += NUMBERS[type][1]) - NUMBERS[type][1]);
  const list = (count, type) => Array.from({ length: count }, () => number(type));
  const text = (length) => bytes.toString('utf8', at, (at += length));
  const ended = () => text(bytes.indexOf(0, at) + 1 - at).slice(0, -1);
  const cigarOf = (steps) => steps.map((step) => (step >>> 4) + 'MIDNS'[step & 15]).join('') || '*';
  let sam = text(number('i'));
  const names = Array.from({ length: number('i') }, () => [number('i'), ended(), number('i')][1]);
  while (at < bytes.length) {
    const end = number('i') + at;
    const [contig, position, , quality, , stepCount, flag, length, mate, matePosition, span] = [...'iiCCSSSiiii'].map(
      number,
    );
    const name = ended();
    let cigar = cigarOf(list(stepCount, 'I'));
    const codes = list((length + 1) >> 1, 'C').flatMap((byte) => [byte >> 4, byte & 15]);
    const letters = codes.slice(0, length).map((code) => '=ACMGRSVTWYHKDBN'[code]);
    const qualities = list(length, 'C').map((value) => (value === 255 ? '' : String.fromCharCode(value + 33)));
    const tags = [];
    while (at < end) {
      const [tag, type] = [text(2), text(1)];
      const elementType = type === 'B' && text(1);
      if (tag === 'CG') cigar = cigarOf(list(number('I'), 'I'));
      else if (type === 'B') tags.push(`${tag}:B:${[elementType, ...list(number('I'), elementType)]}`);
      else if (NUMBERS[type]) tags.push(`${tag}:${type === 'f' ? 'f' : 'i'}:${number(type)}`);
      else tags.push(`${tag}:${type}:${type === 'A' ? text(1) : ended()}`);
    }
    const place = [names[contig] ?? '*', position + 1, quality, cigar];
    const matePlace = [mate < 0 ? '*' : mate === contig ? '=' : names[mate], matePosition + 1, span];
    sam += `${[name, flag, ...place, ...matePlace, letters.join('') || '*', qualities.join('') || '*', ...tags].join('\t')}\n`;
  }
  return sam;
}
