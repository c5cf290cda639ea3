import type { Threads } from '../engine/threads.js';
import { InputError } from '../errors.js';
import type { Criteria } from '../finders/finder.js';
import type { HaplotypeIndex } from '../haplotypes/haplotype-filter.js';
import { loadFinder } from '../finders/registry.js';
import { parseGraph } from '../formats/graph/graph-file.js';
import { readIndexFile } from '../formats/index/index-file.js';
import { sniffFormat } from '../formats/sniff.js';
import type { Graph } from '../graph/graph.js';
import { openInput, type InputOptions } from '../io/input.js';
import type { FinderName, Source } from '../types.js';

/** An index that can be rebuilt from the graph. */
interface Part {
  readonly layout: number;
  readonly index: object;
}

/** What an index file holds. */
export interface PangenomeContent {
  readonly graph: Graph;
  readonly parts: Partial<Record<FinderName | 'haplotypes', Part>>;
}

/** What a run uses besides the graph. The rest is neither parsed nor loaded. */
export interface Needs {
  readonly haplotypes?: boolean;
}

/** A graph and its indexes, which come from an index file or are built when they are first needed. */
export class Pangenome {
  private constructor(
    readonly content: PangenomeContent,
    readonly name: string,
    private readonly wasStored: boolean,
    private readonly options: InputOptions,
  ) {}

  /** Reads GFA, FASTA or an index file. */
  static async open(source: Source, options: InputOptions, needs: Needs = {}): Promise<Pangenome> {
    void needs;
    const input = await openInput(source, options);
    try {
      const wasStored = sniffFormat(input) === 'index';
      const content = wasStored
        ? ((await readIndexFile(input)) as PangenomeContent)
        : { graph: await parseGraph(input), parts: {} };
      const graph = { ...content.graph, edgeOverlaps: content.graph.edgeOverlaps ?? new Uint32Array(0) };
      return new Pangenome({ ...content, graph }, input.name, wasStored, options);
    } finally {
      input.close();
    }
  }

  get graph(): Graph {
    return this.content.graph;
  }

  async finderIndex(finder: FinderName, criteria: Criteria, threads: Threads): Promise<object> {
    const kind = await loadFinder(finder);
    const build = (): object | Promise<object> =>
      kind.build(this.graph, criteria, threads.stepRunner(finder, this.options.signal));
    return this.part(finder, kind.layout, (index) => kind.serves(index, criteria), build);
  }

  async haplotypeIndex(): Promise<HaplotypeIndex> {
    const { buildHaplotypeIndex, HAPLOTYPE_LAYOUT } = await import('../haplotypes/haplotype-filter.js');
    return (await this.part(
      'haplotypes',
      HAPLOTYPE_LAYOUT,
      () => true,
      () => buildHaplotypeIndex(this.graph),
    )) as HaplotypeIndex;
  }

  private async part(
    name: keyof PangenomeContent['parts'],
    layout: number,
    serves: (index: object) => boolean,
    build: () => object | Promise<object>,
  ): Promise<object> {
    const { parts } = this.content;
    const stored = parts[name];
    if (stored?.layout === layout && serves(stored.index)) return stored.index;
    if (this.wasStored) {
      const state = !stored
        ? 'is missing'
        : stored.layout === layout
          ? 'was built for other options'
          : "has another release's layout";
      this.options.warn(
        `${this.name}: the ${name} index ${state}, so it is rebuilt from the graph in the file; "panmem index" can store it`,
      );
    }
    parts[name] = undefined;
    try {
      this.options.signal?.throwIfAborted();
      return (parts[name] = { layout, index: await build() }).index;
    } catch (error) {
      throw error instanceof InputError && error.file === undefined ? new InputError(error.reason, this.name) : error;
    }
  }
}
