// From the samples' calls to their haplotypes: the `P` and `W` lines of the graph.
import { segmentCount, type Graph } from '../graph/graph.js';
import { buildPositionally } from '../haplotypes/build/ascending/positional.js';
import { WaypointPaths } from '../haplotypes/build/ascending/waypoints.js';
import { LineList } from '../haplotypes/build/line-list.js';
import type { Pausable } from '../haplotypes/build/pausable.js';
import { sampleInterval } from '../haplotypes/build/position-samples.js';
import type { Haplotypes } from '../haplotypes/haplotypes.js';
import { asBuffer } from '../memory/arrays.js';
import { CallEvent, EventList, MAX_PLOIDY, type SampleCalls } from './calls.js';
import { HaplotypeTracer } from './haplotype-tracer.js';
import type { Layout } from './layout.js';
import type { VariantGraph } from './variant-graph.js';

/** The paths `[firstPath, endPath)` are the pieces of one haplotype on one contig. */
export interface PathGroup {
  /** The reference has none. */
  readonly sample?: Buffer;
  /** From 1. */
  readonly haplotype: number;
  readonly contig: Buffer;
  readonly firstPath: number;
  readonly endPath: number;
}

export interface Panel {
  /** The reference's contigs, and then by sample, contig and haplotype. */
  readonly groups: readonly PathGroup[];
  readonly paths: WaypointPaths;
  /** For each path, the range of its haplotype that it spells. */
  readonly starts: Uint32Array;
  readonly ends: Uint32Array;
  /** Each counts once, however many contigs and pieces it has. */
  readonly haplotypes: number;
  /** The alleles that a haplotype did not get, because it had one there already. */
  readonly clashes: number;
  /** The samples that have no haplotypes, for want of phase. */
  readonly unphased: readonly Buffer[];
}

const HASH: Buffer = Buffer.from('#');
/** Over all haplotypes. With thousands of them, position samples would otherwise be several times the GBWT. */
const MOST_SAMPLES_A_STEP: number = 8;

/** Hands one sample's events to a tracer. */
class EventReader {
  private readonly list: EventList = new EventList();
  /** For each contig, its events in the order of their sites. */
  private readonly byContig: Map<number, Uint32Array> = new Map();
  private readonly runEnds: readonly number[];
  /** 0, 1, 2 and so on. */
  private numbers: Uint32Array = new Uint32Array(0);

  constructor(
    private readonly layout: Layout,
    private readonly tracer: HaplotypeTracer,
  ) {
    this.runEnds = layout.sites.sortedRunEnds();
  }

  load(sample: SampleCalls): void {
    sample.moveTo(this.list);
    const { items: sites, length } = this.list.sites;
    const { contigs, compareSites } = this.layout.sites;
    if (length > this.numbers.length) this.numbers = new Uint32Array(sites.length).map((_, i) => i);
    this.byContig.clear();
    for (let from = 0, to = 0, run = 0; from < length; from = to) {
      while (this.runEnds[run] <= sites[from]) run++;
      for (const end = this.runEnds[run]; to < length && sites[to] < end;) to++;
      const contig = contigs.items[sites[from]];
      const earlier = this.byContig.get(contig);
      const events = this.numbers.subarray(from, to);
      const merged = earlier && Uint32Array.from([...earlier, ...events]);
      this.byContig.set(contig, merged?.sort((a, b) => compareSites(sites[a], sites[b])) ?? events);
    }
  }

  /** `haplotype` counts from 0. */
  feed(contig: number, haplotype: number): void {
    const { layout, tracer } = this;
    const [sites, events, values] = [this.list.sites.items, this.list.events.items, this.list.values.items];
    const firstAlleles = layout.sites.firstAlleles.items;
    const order = this.byContig.get(contig) ?? this.numbers.subarray(0, 0);
    const bit = haplotype < 2 ? 1 << haplotype : 0;
    // While the calls lack this haplotype, as a second X in a male, it is absent between them too.
    let absentFrom = -1;
    let hasPloidy = false;
    for (let i = 0; i < order.length; i++) {
      const site = sites[order[i]];
      const event: CallEvent = events[order[i]];
      if (event < CallEvent.Alt) {
        if (event & bit) tracer.take(firstAlleles[site]);
        continue;
      }
      const value = values[order[i]];
      if (event === CallEvent.Alt) {
        if (value % MAX_PLOIDY === haplotype) tracer.take(firstAlleles[site] + Math.floor(value / MAX_PLOIDY));
      } else if (event === CallEvent.NewPhaseSet) {
        tracer.leaveOut(this.firstStopFrom(site), layout.siteTo(site - value), true);
      } else if (event === CallEvent.Ploidy) {
        if (value <= haplotype && absentFrom < 0)
          absentFrom = hasPloidy ? layout.siteFrom(site) : layout.firstStop(contig);
        else if (value > haplotype && absentFrom >= 0) {
          const followsSite = layout.sites.contigs.items[site - 1] === contig;
          tracer.leaveOut(
            absentFrom,
            Math.min(layout.siteFrom(site), followsSite ? layout.siteTo(site - 1) : Infinity),
          );
          absentFrom = -1;
        }
        hasPloidy = true;
      } else if (event === CallEvent.Unknown || value === haplotype)
        tracer.leaveOut(layout.siteFrom(site), layout.siteTo(site));
    }
    if (absentFrom >= 0) tracer.leaveOut(absentFrom, layout.lastStop(contig));
  }

  /** The first stop of this site's alleles and of later ones, which can lie before it once their ends are set aside. */
  private firstStopFrom(site: number): number {
    const { layout } = this;
    const { contigs, positions, count } = layout.sites;
    let stop = layout.siteFrom(site);
    for (let later = site + 1; later < count && contigs.items[later] === contigs.items[site]; later++) {
      if (positions.items[later] > layout.pointAt(stop) + 1 || positions.items[later] < positions.items[site]) break;
      stop = Math.min(stop, layout.siteFrom(later));
    }
    return stop;
  }
}

/** Uses the samples' calls up. On a contig where a sample has no call, it has as many haplotypes as it has anywhere. */
export function* tracePanel(
  reference: Graph,
  { graph, layout }: VariantGraph,
  samples: readonly SampleCalls[],
): Pausable<Panel> {
  const paths = new WaypointPaths(layout.backbone(segmentCount(graph)));
  const tracer = new HaplotypeTracer(layout, paths);
  const reader = new EventReader(layout, tracer);
  const contigs = Array.from({ length: segmentCount(reference) }, (_, contig) =>
    asBuffer(reference.names.subarray(reference.nameStarts[contig], reference.nameStarts[contig + 1])),
  );
  const groups: PathGroup[] = [];
  const trace = (contig: number, haplotype: number, sample?: Buffer): void => {
    const firstPath = paths.count;
    tracer.trace(contig);
    groups.push({ sample, haplotype, contig: contigs[contig], firstPath, endPath: paths.count });
  };
  contigs.forEach((_, contig) => trace(contig, 0));

  const unphased: Buffer[] = [];
  let haplotypes = 0;
  for (const [done, sample] of samples.entries()) {
    yield done / samples.length;
    if (sample.unphased > sample.phased) {
      unphased.push(sample.name);
      continue;
    }
    reader.load(sample);
    const most = [...sample.ploidies.values()].reduce((a, b) => Math.max(a, b), 0) || sample.missingPloidy;
    haplotypes += most;
    contigs.forEach((_, contig) => {
      for (let haplotype = 0; haplotype < (sample.ploidies.get(contig) ?? most); haplotype++) {
        reader.feed(contig, haplotype);
        trace(contig, haplotype + 1, sample.name);
      }
    });
  }
  paths.closePage();
  const { starts, ends, clashes } = tracer;
  return { groups, paths, starts: starts.view(), ends: ends.view(), haplotypes, clashes, unphased };
}

export function* indexPanel(graph: Graph, { groups, paths, starts, haplotypes }: Panel): Pausable<Haplotypes> {
  const lines = new LineList();
  for (const { sample, haplotype, contig, firstPath, endPath } of groups) {
    const name = sample ? Buffer.concat([sample, HASH, Buffer.from(`${haplotype}`), HASH, contig]) : contig;
    for (let path = firstPath; path < endPath; path++) {
      lines.add(name, starts[path], !sample);
      lines.pieceLines.push(path);
    }
  }
  // A haplotype visits about two of a SNP's three segments.
  const interval = Math.max(sampleInterval((2 / 3) * (haplotypes + 1)), Math.ceil(haplotypes / MOST_SAMPLES_A_STEP));
  const { gbwt, samples } = yield* buildPositionally(graph, paths, interval, haplotypes + 1);
  return lines.assemble(gbwt, samples);
}
