// What the name of an output file says of its content.

const NAMES_BGZF: RegExp = /\.b?gz$/i;
const NAMES_OTHER_COMPRESSION: RegExp = /\.(zstd?|bz2|xz|lzma|lz4|zip|7z|svgz)$/i;
const NAMES_BINARY_FORMAT: RegExp = /\.(bam|cram|gam|gbz)$/i;

/** Text and SAM are compressed if the name asks for BGZF. An index never is, and BAM is so already. */
export type OutputContent = 'text' | 'sam' | 'bam' | 'index';

export function namesBgzf(path: string): boolean {
  return NAMES_BGZF.test(path);
}

export function samFormatOf(path: string): 'sam' | 'bam' | undefined {
  return /\.bam$/i.test(path) ? 'bam' : /\.sam(\.b?gz)?$/i.test(path) ? 'sam' : undefined;
}

/** The warning for a name that promises what the file will not be. */
export function misleadingNameWarning(path: string, content: OutputContent): string | undefined {
  const ending = path.slice(path.lastIndexOf('.'));
  const isMisleading = NAMES_OTHER_COMPRESSION.test(path) || NAMES_BINARY_FORMAT.test(path);
  if (content === 'index') {
    if (!isMisleading && !namesBgzf(path)) return undefined;
    return `${path} will be an uncompressed panmem index, though its name ends in ${ending}; the usual ending is .pmi`;
  }
  if (samFormatOf(path) === content) return undefined;
  if (content === 'bam')
    return isMisleading || samFormatOf(path) ? `${path} will be BAM, though its name ends in ${ending}` : undefined;
  if (/\.sam$/i.test(path))
    return `${path} will not be SAM, though its name ends in ${ending}; for that, use map with --format sam`;
  if (!isMisleading) return undefined;
  return `${path} will be plain text, though its name ends in ${ending}; to compress it, end the name in .gz`;
}
