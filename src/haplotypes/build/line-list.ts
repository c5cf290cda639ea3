import { ResourceError } from '../../errors.js';
import { NameTable } from '../../graph/name-table.js';
import { NumberList, sharedArray } from '../../memory/arrays.js';
import type { Gbwt } from '../gbwt/gbwt.js';
import type { Haplotypes } from '../haplotypes.js';
import type { PositionSamples } from './position-samples.js';

/** A coordinate and a strand must fit in a double. */
const MAX_COORDINATE: number = 2 ** 52;

type Lines = Pick<
  Haplotypes,
  'names' | 'nameStarts' | 'nameBases' | 'lineNames' | 'lineStarts' | 'lineEnds' | 'lineMayBeSubrange'
>;

/** What is known of the haplotypes beside their steps. With a GBWT and its position samples, it makes the `Haplotypes`. */
export class LineList {
  /** The line of each of the GBWT's paths. */
  readonly pieceLines: NumberList = new NumberList();
  /** For the few pieces that do not start where their line has come to: how far ahead of that, or behind it if negative. */
  readonly pieceShifts: Map<number, number> = new Map();
  /** For the few lines that go on after their last piece: by how many letters. */
  readonly lineTails: Map<number, number> = new Map();
  hasStarts: boolean = true;
  private readonly names: NameTable = new NameTable();
  private readonly lineIds: NumberList = new NumberList();
  private readonly starts: number[] = [];
  private readonly areP: number[] = [];

  get count(): number {
    return this.starts.length;
  }

  add(name: Uint8Array, start: number, isPLine: boolean = false): void {
    this.lineIds.push(this.names.intern(name, 0, name.length));
    this.starts.push(start);
    this.areP.push(Number(isPLine));
  }

  assemble(gbwt: Gbwt, samples: PositionSamples): Haplotypes {
    const { starts } = this;
    const ends = Float64Array.from(starts);
    const pieceLines = this.pieceLines.toShared();
    const pieceCoordinates = sharedArray(Float64Array, pieceLines.length);
    const pieceSteps = sharedArray(Float64Array, pieceLines.length);
    pieceLines.forEach((line, piece) => {
      pieceCoordinates[piece] = Math.max(starts[line], ends[line] + (this.pieceShifts.get(piece) ?? 0));
      pieceSteps[piece] = samples.steps[2 * piece];
      ends[line] = pieceCoordinates[piece] + samples.letters[2 * piece];
    });
    for (const [line, tail] of this.lineTails) ends[line] += tail;
    const lines = this.layOut(ends);

    const firstPositions = new Float64Array(2 * pieceLines.length);
    pieceLines.forEach((line, piece) => {
      firstPositions[2 * piece] = pieceCoordinates[piece] += lines.nameBases[lines.lineNames[line]];
      firstPositions[2 * piece + 1] = -(pieceCoordinates[piece] + samples.letters[2 * piece]);
    });
    return {
      ...{ ...lines, hasStarts: Number(this.hasStarts) },
      ...{
        pieceLines,
        pieceCoordinates,
        pieceSteps,
        gbwt,
        samples: samples.finish(gbwt.records.length, firstPositions),
      },
    };
  }

  /** Sorts the names and lays them end to end, given where each line ends. */
  layOut(ends: Float64Array): Lines {
    const { names, nameStarts, nameOfId } = this.sortNames();
    const lineNames = this.lineIds.toShared();
    const lineStarts = sharedArray(Float64Array, this.count);
    const lineEnds = sharedArray(Float64Array, this.count);
    const lineMayBeSubrange = sharedArray(Uint8Array, this.count);
    lineNames.forEach((id, line) => (lineNames[line] = nameOfId[id]));
    lineStarts.set(this.starts);
    lineEnds.set(ends);
    lineMayBeSubrange.set(this.areP);

    const nameBases = sharedArray(Float64Array, nameStarts.length);
    lineNames.forEach((name, line) => (nameBases[name + 1] = Math.max(nameBases[name + 1], lineEnds[line])));
    for (let name = 1; name < nameBases.length; name++) nameBases[name] += nameBases[name - 1];
    if (nameBases[nameBases.length - 1] > MAX_COORDINATE) {
      throw new ResourceError(
        "the haplotypes' lengths add up to more than 2^52, the limit; check where the lines start",
      );
    }
    return { names, nameStarts, nameBases, lineNames, lineStarts, lineEnds, lineMayBeSubrange };
  }

  private sortNames(): { names: Uint8Array; nameStarts: Uint32Array; nameOfId: Uint32Array } {
    const table = this.names;
    const ids = Array.from({ length: table.size }, (_, id) => id);
    ids.sort((a, b) => Buffer.compare(table.name(a), table.name(b)));
    const names = sharedArray(Uint8Array, table.starts.items[table.size]);
    const nameStarts = sharedArray(Uint32Array, table.size + 1);
    const nameOfId = new Uint32Array(table.size);
    ids.forEach((id, name) => {
      nameOfId[id] = name;
      names.set(table.name(id), nameStarts[name]);
      nameStarts[name + 1] = nameStarts[name] + table.name(id).length;
    });
    return { names, nameStarts, nameOfId };
  }
}
