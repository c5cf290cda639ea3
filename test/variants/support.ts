import { createHash } from 'node:crypto';
import { toFasta, toVcf } from '../support/brute-force-variants.js';
import { buildVariationGraph, rows, textOf } from '../support/library.js';

/** A written graph: each segment's label and successors by its number, and each `P` and `W` line with what it spells. */
export function parseGfa(gfa: string) {
  const [labels, next, paths] = [[], [], []];
  for (const [type, ...fields] of rows(gfa)) {
    if (type === 'S') [labels[fields[0]], next[fields[0]]] = [fields[1], []];
    else if (type === 'L') next[fields[0]].push(Number(fields[2]));
    else if (type !== 'H') {
      const steps = fields[type === 'P' ? 1 : 5].match(/\d+/g).map(Number);
      const letters = steps.map((step) => labels[step]).join('');
      const [start, end] = type === 'P' ? [0, letters.length] : fields.slice(3, 5).map(Number);
      paths.push({ name: type === 'P' ? fields[0] : fields.slice(0, 3).join('#'), start, end, steps, letters });
    }
  }
  return { labels, next, paths };
}

/** `vcf` is a file's text or bytes, or a list of them. */
export async function buildFromText(fasta, vcf) {
  const warnings = [];
  const options = {
    vcf: [vcf].flat().map((text) => Buffer.from(text)),
    onWarning: (message) => warnings.push(message),
  };
  const graph = await buildVariationGraph(Buffer.from(fasta), options);
  const gfa = await textOf(graph.gfa());
  return { ...graph, gfa, warnings, ...parseGfa(gfa) };
}

export const build = (contigs, records, samples = []) => buildFromText(toFasta(contigs), toVcf(records, samples));

/** Whether some walk spells the text. */
export function spells({ labels, next }, text: string): boolean {
  const after = ([segment, offset]) =>
    offset + 1 < labels[segment].length ? [[segment, offset + 1]] : next[segment].map((other) => [other, 0]);
  let places = labels.flatMap((label, segment) => [...label].map((_, offset) => [segment, offset]));
  for (const letter of text) {
    const matching = places.filter(([segment, offset]) => labels[segment][offset] === letter);
    if (matching.length === 0) return false;
    places = [...new Map(matching.flatMap(after).map((place) => [place.join(), place])).values()];
  }
  return true;
}

/** A few records that crowd a short contig, so that they touch, nest, repeat each other and lie at its ends. */
export function randomRecords(random, contig: string, reference: string, count: number, alphabet = 'ACGT') {
  const records = Array.from({ length: count }, () => {
    const start = random.pick([
      0,
      reference.length - 1,
      random.below(reference.length),
      random.below(reference.length),
    ]);
    const ref = reference.slice(start, start + random.pick([1, 1, 2, 3, 6, 99]));
    const alt = () =>
      random.pick([
        random.letters(random.between(1, 3), alphabet),
        ref + random.letters(random.between(1, 2), alphabet),
        random.letters(1, alphabet) + ref,
        ref[0],
        ref.at(-1),
        ref.slice(0, -1) + random.letters(1, alphabet),
        random.pick(['<DEL>', '<CN0>', '<INV>', '<DUP:TANDEM>', '<INS>', '*', '<NON_REF>', 'A[c:2[']),
      ]);
    const size = random.between(1, 4);
    const info = random.pick([`SVLEN=${size}`, `END=1;SVLEN=-${size}`, `DP=3;END=${start + 1 + size}`, '.']);
    const alts = Array.from({ length: random.pick([1, 1, 2, 3]) }, alt);
    return { contig, position: start + 1, ref: random.chance(0.2) ? ref.toLowerCase() : ref, alts, info };
  });
  return records.sort((a, b) => a.position - b.position);
}

export const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);
