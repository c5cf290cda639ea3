// The public types that the layers share. This file imports nothing, so the published declarations reach no internals
// and a program needs no Node types to use them.

/** A path (`-` is standard input), a file's bytes, or a stream of them. */
export type Source = string | Uint8Array | AsyncIterable<Uint8Array>;

export interface Read {
  /** As in a file, only the first word counts. */
  readonly name: string;
  readonly sequence: string;
  /** For SAM and BAM: a character for each letter, as in FASTQ. */
  readonly qualities?: string;
}

/** A source of FASTA, FASTQ, SAM or BAM, a list of paths, or reads in memory. */
export type Reads = Source | readonly string[] | Iterable<Read> | AsyncIterable<Read>;

/** `forward` keeps only the `>` nodes and the edges between them. */
export type Strand = 'both' | 'forward';

export type Mode = 'all' | 'maximal' | 'super' | 'node';

export type FinderName = 'walk' | 'bwt' | 'rindex' | 'efg';

export type TextFormat = 'gaf' | 'paf' | 'bed' | 'count';

export type AlignmentFormat = 'gaf' | 'paf' | 'sam' | 'bam';

/** The length of a library's fragments, from one mate's first letter to the other's. */
export interface FragmentLength {
  readonly mean: number;
  /** The standard deviation. */
  readonly deviation: number;
}

/** The reads whose name hashes to `index`, from 1 to `count`. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** A long step of the work, such as reading the graph or building an index. */
export interface Phase {
  /** A few words to show to a user. They may change between releases. */
  readonly name: string;
  /** The share of it that is done, from 0 to 1, if that is known. */
  readonly fraction: number | undefined;
}

export interface CommonOptions {
  /** Stops the work; the call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives warnings and notices. Without it they are dropped: the library logs nothing. */
  readonly onWarning?: (message: string) => void;
  /** Called when a phase begins, and as it goes on. */
  readonly onPhase?: (phase: Phase) => void;
}

/** What was taken from VCF files, and what was left out. */
export interface VariantSummary {
  /** The records on the reference's contigs, and those of their ALTs that are in the graph. */
  readonly records: number;
  readonly alleles: number;
  readonly samples: number;
  /** The records on contigs that the reference lacks. */
  readonly strayRecords: number;
  /** Breakends, and symbolic alleles of another kind, of no size, or past a contig's end. */
  readonly passedOverAlleles: number;
  /** The samples' haplotypes, each counted once. This and the next two are absent if the call does not use haplotypes. */
  readonly haplotypes?: number;
  /** The samples that have none, since most of their heterozygous calls are unphased. */
  readonly unphasedSamples?: number;
  /** The called alleles that a haplotype did not get, since it had an earlier one there. */
  readonly clashes?: number;
}

/** How to read a graph's file. */
export interface GraphOptions {
  /** Takes a path called `name[a]`, `name[a-b]`, `name:a-b` or `sample#haplotype#sequence#a` as a part of the shorter name. */
  readonly subranges?: boolean;
  /** Takes a GBZ's own nodes as the segments, as vg does, and not those of the GFA that it was made from. */
  readonly nodeIds?: boolean;
  /** One VCF file or several. The graph is then that of a FASTA reference with these variants. */
  readonly vcf?: Source | readonly Source[];
  /** Called once, when they have been read. */
  readonly onVariants?: (summary: VariantSummary) => void;
}

/** Which MEMs to find, and how. */
export interface SearchOptions extends CommonOptions, GraphOptions {
  /** The least length of a MEM, κ. Default 20. */
  readonly minLength?: number;
  /** Default `both`. */
  readonly strand?: Strand;
  /** Default `all`. */
  readonly mode?: Mode;
  /** Keeps the MEMs whose walk has exactly this many nodes. */
  readonly span?: number;
  /** Keeps the MEMs whose query interval has at most this many matches in the graph, maximal or not. */
  readonly maxOcc?: number;
  /** Keeps the MEMs whose string occurs in a haplotype. */
  readonly haplotypesOnly?: boolean;
  /** Keeps the MEMs whose walk the haplotypes follow in at least this many places. 0 only counts those. */
  readonly minSupport?: number;
  /** Places MEMs on the haplotypes named `NAME` or `NAME#...`, for each name given. */
  readonly onto?: string | readonly string[];
  /** Keeps only a query's first so many MEMs. */
  readonly maxMems?: number;
  /** Default `walk`. All give the same result. */
  readonly finder?: FinderName;
  /** Default: one for each available core. */
  readonly threads?: number;
}

/** A place where a haplotype, or a reference without links, has a MEM. */
export interface Position {
  readonly target: string;
  /** `[start, end)` is on the target's forward strand. */
  readonly start: number;
  readonly end: number;
  readonly strand: '+' | '-';
}

/** The letter of a chosen haplotype that is nearest, along links, to a match's first letter. */
export interface Placement {
  readonly haplotype: string;
  readonly position: number;
  /** `+` if the MEM runs with the haplotype. */
  readonly strand: '+' | '-';
  /** The letters from one to the other: 0 if the MEM starts on the haplotype. */
  readonly distance: number;
}

/** A match of `[start, end)` of a query, 0-based and half-open. */
export interface Mem {
  /** The query's name. */
  readonly query: string;
  readonly start: number;
  readonly end: number;
  /** The nodes, as GAF writes them: `>` or `<` (the reverse complement), then the segment's name. */
  readonly walk: readonly string[];
  /** Where the match starts in the first node, as that node is oriented. */
  readonly offset: number;
  /** With `haplotypesOnly`: how often the matched string occurs in the haplotypes. */
  readonly haplotypeCount?: number;
  /** With `minSupport`: in how many places the haplotypes follow the walk, forwards or backwards. */
  readonly support?: number;
  /** With `onto`, unless no link leads to a chosen haplotype. */
  readonly placement?: Placement;
  /** With `positions`: what its lines in PAF would say. There may be none. */
  readonly positions?: readonly Position[];
  /** Set on every MEM of a query that had more than `maxMems`. */
  readonly limited?: true;
}

/**
 * An alignment of `[start, end)` of a read to `[walkStart, walkEnd)` of the string that a walk spells. With `unmapped`, a read
 * that has none gives one with an empty walk and CIGAR, whose numbers are 0.
 */
export interface Alignment {
  /** The read's name. */
  readonly query: string;
  readonly start: number;
  readonly end: number;
  /** The nodes, as in `Mem`. */
  readonly walk: readonly string[];
  readonly walkStart: number;
  readonly walkEnd: number;
  /** In `=`, `X`, `I` and `D`: it turns the walk's letters into the read's. */
  readonly cigar: string;
  /** The letters under `=`, and those under the other three. */
  readonly matches: number;
  readonly edits: number;
  /** GAF's tag `AS`, by which a read's alignments are ranked. */
  readonly score: number;
  /** −10 log₁₀ of the chance that the place is wrong, from 0 to 60. */
  readonly quality: number;
  /** False for another place of a part of the read that has a better one. */
  readonly primary: boolean;
  /** With `onto`, unless no link leads to a chosen haplotype. */
  readonly placement?: Placement;
  /** With `cs`: the CIGAR with the letters of its edits, as minimap2 writes it. */
  readonly cs?: string;
  /** Of a read that has a mate: which of the two it is, and whether they face each other at a likely distance. */
  readonly mate?: 1 | 2;
  readonly proper?: boolean;
}

export interface Counts {
  reads: number;
  bases: number;
  /** Exact below 2^53. From there on it means only "at least 2^53". */
  mems: number;
  /** Reads that had more MEMs than the limit. */
  limitedReads: number;
}

/** How far a search has come. */
export interface Progress extends Readonly<Counts> {
  /** The share of the input that is done, from 0 to 1; `undefined` for a stream of unknown size. */
  readonly fraction: number | undefined;
  /** The SAM or BAM records that gave no read: secondary, supplementary, repeated or empty. Absent while there is none. */
  readonly skippedRecords?: number;
}

/** How far the mapping of reads has come. */
export interface AlignmentProgress extends Omit<Progress, 'mems' | 'limitedReads'> {
  /** The reads that have an alignment. */
  readonly alignedReads: number;
  readonly alignments: number;
  /** The reads that align to the graph but not to its reference, in the formats that need one. Absent while there is none. */
  readonly offReferenceReads?: number;
  /** These three are for `paired`. A lone read has no mate beside it. */
  readonly pairs?: number;
  readonly properPairs?: number;
  readonly loneReads?: number;
  /** As given or learnt. Absent if the first pairs were too few to learn from. */
  readonly fragment?: FragmentLength;
}

/** A graph's size and shape, as `panmem inspect` prints them. */
export interface GraphSummary {
  /** GFA segments, or FASTA records. The two strands of one count once. */
  readonly nodes: number;
  /** Distinct links. A link and its mirror count once. */
  readonly edges: number;
  /** The summed lengths of the nodes' labels. */
  readonly bases: number;
  /** `P`, `W` and `Z` lines, or a GBZ's paths. */
  readonly haplotypes: number;
  /** The most links on one side of a node: the paper's d. */
  readonly maxDegree: number;
  /** Whether no walk, on either strand, comes back to a node in the same orientation. */
  readonly acyclic: boolean;
  /**
   * The number of blocks, from the `B` line if the links fit it and otherwise inferred, with unrelated parts of the
   * graph laid end to end. Null if there are no blocks such that every link leads forward into the next.
   */
  readonly blocks: number | null;
  /** The most nodes in one block: the paper's H. Null when `blocks` is. */
  readonly height: number | null;
  /** Whether it is an indexable elastic founder graph, which the `efg` finder needs. */
  readonly indexable: boolean;
  /** One reason why it is not, in words that name a link or a label. Null if it is. */
  readonly witness: string | null;
  /** How many of the links overlap. */
  readonly overlaps: number;
  /** The letters in the longest overlap; 0 in a blunt graph. */
  readonly maxOverlap: number;
}

export interface Plot {
  /** The picture, as an SVG document. */
  readonly svg: string;
  /** How many lines the chosen queries have in the input, or in the region, drawn or thinned. */
  readonly mems: number;
  /** What those lines are. */
  readonly kind: 'mems' | 'alignments';
}
