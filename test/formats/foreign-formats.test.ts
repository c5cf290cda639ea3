import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { shellWord } from '../../src/io/shell-word.js';
import { toBam } from '../support/sam-records.js';
import { CLI, fixture, itNeeding, run, scratch } from '../support/cli.js';
import { bgzf } from '../support/file-forms.js';
import { buildFounderGraph, inspectGraph, report, reportMems, textOf } from '../support/library.js';

const file = scratch();
const [GRAPH, READS] = ['graph.gfa', 'reads.fq'].map((name) => readFileSync(fixture(name)));
const hex = (text) => Buffer.from(text, 'hex');
const READERS = {
  graph: inspectGraph,
  reads: (source) => textOf(reportMems(GRAPH, source)),
  alignment: buildFounderGraph,
};
const refusal = (work) =>
  work.then(
    () => 'accepted',
    (error) => error.reason,
  );
const MAF = 'a score=0\ns one 0 4 + 4 ACGT\ns two 0 4 + 4 ACGT\n';
const XMFA = '> 1:1-4 + one.fa\nACGT\n> 2:1-4 + two.fa\nACGT\n=\n';

it.each([
  ['an odgi graph', hex('7680bdba0400000000000000')],
  ['a vg PackedGraph', hex('b79ef75d0400000000000000')],
  ['a vg HashGraph', hex('284d4f380000000000000004')],
  ['a vg index', hex('f6f596a10000000f00000000')],
  ['a vg graph in Protobuf', bgzf(hex('020256470a0a080a04414347541801'))],
  ['a vg graph in Protobuf', gzipSync(hex('010a0a080a04414347541801'))],
  ["vg's alignments", bgzf(hex('020347414d060a0441434754'))],
  ["vg's multipath alignments", bgzf('\x02\x04MGAM\x06')],
  ['a zip archive', hex('504b030414000000')],
  ['a tar archive', gzipSync(`${'graph.gfa'.padEnd(257, '\0')}ustar\0`)],
  ['XMFA', `#FormatVersion Mauve1\n${XMFA}`],
  ['XMFA', XMFA],
  ['MAF', `##maf version=1\n${MAF}`],
  ['MAF', `track name=pairs visibility=pack\n##maf version=1\n${MAF}`],
  ['MAF', Buffer.from(`\ufeff# LAST\n#\n${MAF}`.replaceAll('\n', '\r\n'), 'utf16le')],
])('%s is named by every reader, with no command', async (name, content) => {
  for (const read of Object.values(READERS)) {
    expect(await refusal(read(Buffer.from(content)))).toMatch(new RegExp(`^the file is ${name}[^:]*$`));
  }
});

it.each([
  ['.gbwt', hex('376b376b05000000')],
  ['.gbwt', bgzf('\x02\x04GBWT\x20')],
  ['.gg', hex('af64376b03000000')],
  ['.gg', hex('47424720af64376b03000000')],
  ['.gg', bgzf('\x02\tGBWTGraph\x20')],
  ['.dist', hex('67a17cc690000000')],
  ['.dist', bgzf('\x02\bDISTANCE\x20')],
  ['.min', hex('513151310a000000')],
  ['.min', bgzf('\x02\x0eMinimizerIndex\x20')],
  ['.ri', hex('d841376b01000000')],
  ['.zipcodes', 'SPIZ\x03\0\0\0'],
  ['.hapl', 'HAPL\x04\0\0\0'],
  ['.snarls', bgzf('\x15\x05SNARL\x20')],
  ['.gcsa', hex('5a6c5a6c03000000')],
  ['.lcp', hex('947c5a6c01000000')],
  ['.gbz.db', 'SQLite format 3\0\x10\0'],
])('a %s that lies beside a GBZ is named, with the file to give', async (ending, content) => {
  for (const read of Object.values(READERS)) {
    const reason = await refusal(read(Buffer.from(content)));
    expect(reason).toContain(`(${ending}), which panmem does not read; as the graph, give the GBZ`);
  }
});

it("text that begins as one of vg's files does is read", async () => {
  expect((await inspectGraph(Buffer.from('S\tGBWTGraph\tACGT\n'))).nodes).toBe(1);
  const highBytes = String.fromCharCode(...Array.from({ length: 128 }, (_, i) => 128 + i));
  expect((await inspectGraph(Buffer.from(`>s ${highBytes}\nACGT\n`, 'latin1'))).nodes).toBe(1);
  for (const name of ['7k7k', 'Q1Q1', 'HAPL', 'SPIZ', 'ZlZl']) {
    const sam = `${name}\t4\t*\t0\t0\t*\t*\t0\t0\tAACC\t*\n`;
    expect(await report('>s\nAACC', sam, { minLength: 4 })).toMatch(new RegExp(`^${name}\t4\t0\t4`));
  }
});

it.each([
  ['BAM', 'reads', bgzf('BAM\x01\0\0\0\0\0\0\0\0')],
  ['SAM', 'reads', '@HD\tVN:1.6\n'],
  ['GBZ', 'graph', 'GBZ \x01\0\0\0'],
  ['Clustal', 'alignment', 'CLUSTAL W\n\na ACGT\n'],
  ['Stockholm', 'alignment', '# STOCKHOLM 1.0\na ACGT\n//\n'],
])('%s is named wherever it is not the %s', async (name, role, content) => {
  for (const [other, read] of Object.entries(READERS)) {
    if (other !== role) expect(await refusal(read(Buffer.from(content)))).toMatch(new RegExp(`is ${name}, .*${role}`));
  }
});

it.each(['>a\nA\nCC\n', '>1:1-4 + strand\nACGT\n', `${'# # # # '.repeat(400)}\n>a\nACGT\n`, '>XG\nACGT\n'])(
  'FASTA that resembles another format is read: %#',
  async (text) => expect((await inspectGraph(Buffer.from(text))).nodes).toBe(1),
);

const TOOLS = ['bzip2', 'xz', 'iconv', 'samtools'];
itNeeding(TOOLS, 'each suggested command prints what panmem reads, and changes no file', async () => {
  const expected = await report(GRAPH, READS);
  for (const make of ['bzip2', 'xz', 'iconv -f UTF-8 -t UTF-32', 'samtools import -0 - -O cram -o -']) {
    const content = spawnSync('sh', ['-c', `cat | ${make}`], { input: READS }).stdout;
    const path = file(`it's $(touch x) "a" *;b`, content);
    const [, command] = (await refusal(READERS.reads(path))).split('pipe in the output of: ');
    const { status, stdout } = run('sh', ['-c', command], { cwd: file() });
    expect([status, await report(GRAPH, stdout)], command).toEqual([0, expected]);
    expect([readdirSync(file()).length, readFileSync(path)]).toEqual([1, content]);
  }
});

itNeeding(['gzip'], 'a BAM without its end marker is read through the command that its refusal gives', async () => {
  const sequence = READS.toString().split('\n')[1];
  const bam = toBam(Array.from({ length: 50 }, (_, i) => ({ name: `r${i}`, flag: 4, sequence, hasQuality: true })));
  const path = file(`it's "unfinished".bam`, bam.subarray(0, -28));
  const [reason, command] = (await refusal(READERS.reads(path))).split('pipe in the output of: ');
  expect(reason).toContain('end marker is missing');
  const piped = run('sh', ['-c', `${command} | "$@"`, 'sh', process.execPath, CLI, 'find', fixture('graph.gfa'), '-']);
  expect([piped.status, piped.stdout]).toEqual([0, await report(GRAPH, bam)]);
  expect(piped.stdout).toContain('r49');
  expect(await refusal(READERS.reads(file('twice.gz', gzipSync(bam.subarray(0, -28)))))).toMatch(/gzip -dc FILE$/);
});

it('a command names no file that it could not read', async () => {
  for (const source of [file('inner.gz', gzipSync('BZh9')), file('two\nlines', 'BZh9'), Buffer.from('BZh9')]) {
    expect(await refusal(inspectGraph(source))).toMatch(/bzip2 -dc FILE$/);
  }
});

it('a path is never taken for an option or an address', () => {
  expect(['-rf', 'host:x.cram', 'a/b:c', '~x'].map(shellWord)).toEqual(['./-rf', './host:x.cram', 'a/b:c', "'~x'"]);
});
