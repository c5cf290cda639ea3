import { setImmediate } from 'node:timers/promises';
import type { Threads } from '../engine/threads/threads.js';
import { commandName, InputError, optionName, type Warn } from '../errors.js';
import type { Criteria } from '../finders/finder.js';
import { loadFinder } from '../finders/registry.js';
import { finishHaplotypes, namingFile, parseGraph } from '../formats/graph/graph-file.js';
import type { ParsedGraph, Reading } from '../formats/graph/parsed-graph.js';
import {
  readStoredContent,
  type PartName,
  type Selection,
  type StoredContent,
} from '../formats/index/stored-content.js';
import { WarningLog } from '../formats/index/stored-warnings.js';
import { sniffFormat } from '../io/sniff.js';
import type { Graph } from '../graph/graph.js';
import type { StringIndex } from '../haplotypes/strings/string-index.js';
import type { Haplotypes } from '../haplotypes/haplotypes.js';
import { joinSubranges } from '../haplotypes/positions/subranges.js';
import { openInput, type InputOptions } from '../io/input.js';
import { beginPhase, type Advance } from '../io/phases.js';
import { sourceName } from '../io/raw-input.js';
import type { FinderName, GraphOptions, Source } from '../types.js';
import type { OpeningOptions } from './options.js';
import { checkStandardInput, listSources } from './sources.js';

/** What a run uses besides the graph. The rest is neither parsed nor loaded. */
export interface Needs extends Pick<GraphOptions, 'subranges' | 'nodeIds'> {
  readonly haplotypes?: boolean;
  /** Whether `pathCount` will be shown. */
  readonly pathCount?: boolean;
  /** The finders that `finderIndex` will be asked for. */
  readonly finders?: readonly FinderName[];
  /** Whether `stringIndex` will be called. */
  readonly stringIndex?: boolean;
  /** Work on the graph alone, for other threads to do while this one finishes the haplotypes. `open` waits for it. */
  readonly meanwhile?: (pangenome: Pangenome) => Promise<void>;
}

async function selectionFor({ haplotypes = false, finders = [], stringIndex }: Needs): Promise<Selection> {
  if (!stringIndex) return { haplotypes, parts: finders };
  const { STRING_INDEX_LAYOUT } = await import('../haplotypes/strings/string-index.js');
  return { haplotypes, parts: [...finders, 'haplotypes'], stringLayout: STRING_INDEX_LAYOUT };
}

/** An index file has the segments that it was built with, and cannot be given others. */
function checkNodeIds({ segmentSource }: StoredContent, file: string, warn: Warn): void {
  const option = optionName('nodeIds');
  if (segmentSource === 'text') warn(`${file}: the graph is not from a GBZ, so ${option} changes nothing`);
  else if (segmentSource !== 'nodes') {
    const cause = segmentSource
      ? "has the GBZ's segments and not its nodes"
      : "comes from a release that did not keep whether its segments are a GBZ's nodes";
    throw new InputError(`the index ${cause}; index the GBZ again, giving ${option} to ${commandName('index')}`, file);
  }
}

/** A graph and its indexes, which come from an index file or are built when they are first needed. */
export class Pangenome {
  private constructor(
    readonly content: StoredContent,
    readonly name: string,
    /** What has been said about the file, or about the graph that it was made from. */
    readonly log: WarningLog,
    /** The parts that were looked for in an index file. Any other is built without a notice. */
    private readonly sought: readonly PartName[],
    private readonly options: InputOptions,
  ) {}

  /** Reads GFA, GBZ, an index file, or a reference in one or more FASTA files with any variants. */
  static async open(files: Source | readonly Source[], options: OpeningOptions, needs: Needs = {}): Promise<Pangenome> {
    const [source, ...moreFiles] = listSources(files);
    const vcf = listSources(options.vcf);
    checkStandardInput({ 'the graph': [source, ...moreFiles], 'the variants': vcf });
    const selection = await selectionFor(needs);
    const withHaplotypes = selection.haplotypes || needs.stringIndex === true;
    const log = new WarningLog(sourceName(source), options.warn);
    const input = await openInput(source, { ...options, warn: log.warn }, 'graph');
    try {
      const wasStored = sniffFormat(input) === 'index' && moreFiles.length + vcf.length === 0;
      const reading: Reading = {
        ...{ withHaplotypes, countsPaths: Boolean(needs.pathCount), nodeIds: Boolean(needs.nodeIds) },
        ...{ moreFiles, vcf, onVariants: options.onVariants },
      };
      const { haplotypeWork, haplotypeWarnings, ...content }: StoredContent & ParsedGraph = wasStored
        ? await readStoredContent(input, selection)
        : { ...(await parseGraph(input, reading)), parts: {} };
      if (needs.nodeIds) checkNodeIds(content, input.name, options.warn);
      content.warnings?.graph.forEach(log.add);
      log.subject = 'haplotypes';
      if (withHaplotypes) (haplotypeWarnings ?? content.warnings?.haplotypes)?.forEach(log.add);

      const pangenome = new Pangenome(content, input.name, log, wasStored ? selection.parts : [], options);
      const meanwhile = needs.meanwhile?.(pangenome);
      if (haplotypeWork) content.haplotypes = await finishHaplotypes(haplotypeWork, input, meanwhile);
      await meanwhile;
      if (needs.subranges && needs.haplotypes) {
        content.haplotypes = pangenome.named(() =>
          joinSubranges(content.graph, pangenome.haplotypes(), content.pathCount, log.add),
        );
      }
      return pangenome;
    } finally {
      input.close();
    }
  }

  get graph(): Graph {
    return this.content.graph;
  }

  /** They may be none. `open` must have been told that they are needed. */
  haplotypes(): Haplotypes {
    if (!this.content.haplotypes) throw new TypeError('the haplotypes were not asked for when the graph was opened');
    return this.content.haplotypes;
  }

  /** Runs work on the graph, and puts the file's name on an `InputError` that has none. */
  named<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw namingFile(error, this.name);
    }
  }

  async finderIndex(finder: FinderName, criteria: Criteria, threads: Threads): Promise<object> {
    const kind = await loadFinder(finder);
    const build = (advance: Advance): object | Promise<object> =>
      kind.build(this.graph, criteria, threads.stepRunner(finder, this.options.signal, this.options.onPhase), advance);
    return this.part(
      finder,
      (index) => kind.layoutOf?.(index) ?? kind.layout,
      (index) => kind.serves(index, criteria),
      build,
    );
  }

  async stringIndex(): Promise<StringIndex> {
    const { buildStringIndex, STRING_INDEX_LAYOUT } = await import('../haplotypes/strings/string-index.js');
    return (await this.part(
      'haplotypes',
      () => STRING_INDEX_LAYOUT,
      () => true,
      (advance) => buildStringIndex(this.graph, this.haplotypes(), advance),
    )) as StringIndex;
  }

  /** A timer's abort comes only when the event loop turns, which it does not while this thread builds. */
  private async heedSignal(): Promise<void> {
    if (this.options.signal) await setImmediate();
    this.options.signal?.throwIfAborted();
  }

  private async part(
    name: PartName,
    layoutOf: (index: object) => number,
    serves: (index: object) => boolean,
    build: (advance: Advance) => object | Promise<object>,
  ): Promise<object> {
    const { parts } = this.content;
    const stored = parts[name];
    const isReadable = stored !== undefined && stored.layout === layoutOf(stored.index);
    if (isReadable && serves(stored.index)) return stored.index;
    if (this.sought.includes(name)) {
      const state = !stored
        ? 'is missing'
        : isReadable
          ? 'was built for other options'
          : "has another release's layout";
      this.options.warn(
        `${this.name}: the ${name} index ${state}, so it is rebuilt from the graph in the file; ${commandName('index')} can store it`,
      );
    }
    parts[name] = undefined;
    try {
      await this.heedSignal();
      const advance = beginPhase(this.options, `building the ${name} index`);
      const index = await build(advance);
      await this.heedSignal();
      return (parts[name] = { layout: layoutOf(index), index }).index;
    } catch (error) {
      throw namingFile(error, this.name);
    }
  }
}
