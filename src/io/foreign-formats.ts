/** Formats that panmem does not read, by their first bytes, with the command that converts each. */
const FOREIGN_FORMATS: readonly { pattern: RegExp; name: string; command: (file: string) => string }[] = [
  { pattern: /^BZh[1-9]/, name: 'compressed with bzip2', command: (file) => `bzip2 -dc ${file}` },
  { pattern: /^\xfd7zXZ/, name: 'compressed with xz', command: (file) => `xz -dc ${file}` },
  {
    pattern: /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\cX)/,
    name: 'compressed with zstd',
    command: (file) => `zstd -dc ${file}`,
  },
  { pattern: /^PK\cC\cD/, name: 'a zip archive', command: (file) => `unzip -p ${file}` },
  { pattern: /^[^]{257}ustar[\0 ]/, name: 'a tar archive', command: (file) => `tar -xOf ${file}` },
  { pattern: /^BAM\cA/, name: 'BAM', command: (file) => `samtools fastq ${file}` },
  { pattern: /^CRAM[\cA-\cD]/, name: 'CRAM', command: (file) => `samtools fastq ${file}` },
  { pattern: /^@(HD|SQ|RG|PG)\t[A-Z]{2}:/, name: 'SAM', command: (file) => `samtools fastq ${file}` },
  { pattern: /^GBZ /, name: 'GBZ', command: (file) => `vg convert -f ${file}` },
  {
    pattern: /^\xff\xfe\0\0|^\0\0\xfe\xff/,
    name: 'UTF-32 text',
    command: (file) => `iconv -f UTF-32 -t UTF-8 ${file}`,
  },
];

/** A path as one word of a shell command, whatever it holds. */
export function shellWord(path: string): string {
  const word = path.startsWith('-') ? `./${path}` : path;
  return /^[\w./+,:@%-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`;
}

/** If `head` begins a file that panmem does not read, what it is and how to convert the file at `path`. */
export function foreignFormatReason(head: Buffer, path: string): string | undefined {
  const text = head.toString('latin1');
  const format = FOREIGN_FORMATS.find(({ pattern }) => pattern.test(text));
  if (!format) return undefined;
  return `the file is ${format.name}, which panmem does not read; convert it with: ${format.command(shellWord(path))}`;
}
