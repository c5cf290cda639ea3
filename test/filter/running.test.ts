import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { Random } from '../../bench/support/random.js';
import { bruteForceCover, isMatch } from '../support/brute-force-filter.js';
import { CLI, itNeeding, panmem, run, scratch } from '../support/cli.js';
import { filterReads } from '../support/library.js';
import { forSeeds, randomGraph, randomQuery, toGfa } from '../support/random-graph.js';
import { randomRecords, toBam, toSam } from '../support/sam-records.js';

const file = scratch();

/** The text of each output, by `kept` or `rest`, and the mate's number if there is one. */
async function filtered(graph, reads, options) {
  const texts = {};
  for await (const { bytes, rest, mate = '' } of filterReads(graph, reads, options)) {
    const key = `${rest ? 'rest' : 'kept'}${mate}`;
    texts[key] = (texts[key] ?? '') + Buffer.from(bytes).toString('latin1');
  }
  return texts;
}

function recordOf(random, name, sequence, { isFasta, lineEnd, width }) {
  const wrapped = (text) => text.replace(new RegExp(`.{${width}}(?!$)`, 'g'), '$&\n');
  const header = `${name}${random.pick(['', ' 1:N:0 x', '\tBC:Z:A '])}\n`;
  const letters = `${wrapped(random.chance(0.3) ? sequence.toLowerCase() : sequence)}\n`;
  const quality = `+${random.pick(['\n', header])}${wrapped(random.letters(sequence.length, '@+I'))}\n`;
  return (isFasta ? `>${header}${letters}` : `@${header}${letters}${quality}`).replaceAll('\n', lineEnd);
}

it('the outputs together are the input, byte for byte, however it is cut and shared', () =>
  forSeeds(24, async (random) => {
    const graph = randomGraph(random);
    const style = {
      isFasta: random.chance(0.4),
      lineEnd: random.pick(['\n', '\n', '\r\n']),
      width: random.pick([11, 999]),
    };
    const layout = random.pick(['single', 'interleaved', 'two files']);
    const paired = layout !== 'single';
    const options = {
      paired,
      minLength: random.between(4, 12),
      minCover: random.pick([0, 0.3, 0.7]),
      invert: random.chance(0.5),
      splitMates: paired && random.chance(0.5),
      rest: true,
      ...(random.chance(0.3) && { threads: random.between(1, 3), batchBytes: random.between(50, 900) }),
    };
    const expected = {};
    const inputs = ['', ''];
    for (let i = 0; i < 25; i++) {
      const sequences = (paired ? [1, 2] : [1]).map(() =>
        random.chance(0.4) ? randomQuery(random, graph) : random.letters(random.pick([0, 3, 40])),
      );
      const matches = sequences.some((read) =>
        isMatch(bruteForceCover(graph, read, options.minLength), options.minCover),
      );
      sequences.forEach((sequence, mate) => {
        const record = recordOf(random, `r${i}/${mate + 1}`, sequence, style);
        const key = `${matches === options.invert ? 'rest' : 'kept'}${options.splitMates ? mate + 1 : ''}`;
        expected[key] = (expected[key] ?? '') + record;
        inputs[layout === 'two files' ? mate : 0] += record;
      });
    }
    const paths = inputs.filter(Boolean).map((text, i) => file(`r${i}`, random.chance(0.3) ? gzipSync(text) : text));
    expect(await filtered(Buffer.from(toGfa(graph)), paths, options)).toEqual(expected);
  }));

const RANDOM = new Random(1);
const HOST = RANDOM.letters(3000);
const GRAPH = file('host.fa', `>host\n${HOST}\n`);
const fromHost = () => HOST.substr(RANDOM.below(2900), 100);
/** In every third pair, one mate is the host's. */
const PAIRS = Array.from({ length: 3000 }, (_, i) =>
  [0, 1].map(
    (mate) =>
      `@p${i} ${mate + 1}:N:0:A\n${i % 6 === 3 * mate ? fromHost() : RANDOM.letters(100)}\n+\n${'I'.repeat(100)}\n`,
  ),
);
const textOf = (mates, isWanted = () => true) =>
  PAIRS.filter((_, i) => isWanted(i % 3 === 0))
    .flatMap((pair) => mates.map((mate) => pair[mate]))
    .join('');
const FIRST = file('r1.fq.gz', gzipSync(textOf([0])));
const SECOND = file('r2.fq', textOf([1]));
const inFolder = (args) => panmem(['filter', GRAPH, ...args], { cwd: file() });

it('records that lack their last line end, or have a byte-order mark after them, stay whole', async () => {
  const [read, other] = [fromHost(), fromHost()];
  const paths = [file('a.fa', `>a\n${read}\n\ufeff>b\n${other}`), file('empty', ''), file('c.fa', `>c\n${read}`)];
  expect(await filtered(GRAPH, paths)).toEqual({ kept: `>a\n${read}\n>b\n${other}\n>c\n${read}\n` });
});

it('a record longer than a worker’s output space goes out whole', async () => {
  const record = `>long\n${`${HOST}\n`.repeat(3000)}`;
  const { kept, rest } = await filtered(GRAPH, Buffer.from(`>a\nAC\n${record}>b\nAC\n`), { rest: true, threads: 1 });
  expect([kept === record, rest]).toEqual([true, '>a\nAC\n>b\nAC\n']);
});

it('reads in memory keep their qualities', async () => {
  const read = { name: 'a', sequence: fromHost(), qualities: '5'.repeat(100) };
  expect(await filtered(GRAPH, [read])).toEqual({ kept: `@a\n${read.sequence}\n+\n${read.qualities}\n` });
});

itNeeding(['samtools'], 'SAM and BAM give what samtools fastq does', async () => {
  const random = new Random(2);
  const sam = toSam(randomRecords(random, 200)).replace(
    /\t@+\t/g,
    (field) => `\t${random.letters(field.length - 2, '!5I~')}\t`,
  );
  const mates = toSam([0x41, 0x91].map((flag) => ({ name: 'm', flag, sequence: 'AACRG', hasQuality: true })));
  run('samtools', ['view', '-b', '-o', file('any.bam'), file('any.sam', sam)]);
  const expected = run('samtools', ['fastq', file('any.bam')]).stdout;
  expect(expected.length).toBeGreaterThan(2000);
  for (const path of [file('any.sam'), file('any.bam')])
    expect(await filtered(GRAPH, path, { invert: true })).toEqual({ kept: expected });
  run('samtools', ['fastq', '-1', file('m1'), '-2', file('m2'), file('mates.sam', mates)]);
  expect(await filtered(GRAPH, file('mates.sam'), { invert: true, paired: true, splitMates: true })).toEqual({
    kept1: readFileSync(file('m1'), 'utf8'),
    kept2: readFileSync(file('m2'), 'utf8'),
  });
});

it.each([
  [{ minCover: 1.5 }, [SECOND], /`minCover` must be a share/],
  [{ splitMates: true }, [SECOND], /`splitMates` needs `paired`/],
  [{}, [SECOND, GRAPH], /host.fa: it gives FASTA and \S+r2.fq gives FASTQ/],
  [
    { paired: true, splitMates: true },
    [file('lone.fq', PAIRS[0].join('') + PAIRS[1][0] + PAIRS[2].join(''))],
    /lone.fq, line 9: record 3: read "p1" has no mate/,
  ],
  [
    { paired: true, splitMates: true },
    [file('lone.bam', toBam([{ name: 'x', flag: 0x41, sequence: 'A', hasQuality: true }]))],
    /lone.bam: record 1: .*samtools collate/,
  ],
])('refuses %j', (options, reads, message) => expect(filtered(GRAPH, reads, options)).rejects.toThrow(message));

describe('the command', () => {
  it('parts pairs into four files, plain or compressed, and sums up', () => {
    const outputs = ['-o', 'c1.fq.gz', '-o', 'c2.fq.gz', '--rest', 'h1.fq', '--rest', 'h2.fq'];
    const { stderr } = inFolder([
      FIRST,
      SECOND,
      '--paired',
      '--invert',
      ...outputs,
      '-t',
      '3',
      '--batch-bytes',
      '90000',
    ]);
    expect(stderr).toMatch(
      /^panmem: 6,000 reads, 600,000 bases, 2,000 matched \(200,000 bases\) and 4,000 did not \(400,000 bases\) in/,
    );
    for (const mate of [0, 1]) {
      expect(String(gunzipSync(readFileSync(file(`c${mate + 1}.fq.gz`)))) === textOf([mate], (isHost) => !isHost)).toBe(
        true,
      );
      expect(readFileSync(file(`h${mate + 1}.fq`), 'utf8') === textOf([mate], (isHost) => isHost)).toBe(true);
    }
  });

  it('counts short and lone reads, and succeeds though nothing matches', () => {
    const { status, stdout, stderr } = inFolder([file('few.fa', '>a\nAC\n>a\nAC\n>b\nA\n'), '--paired', '--log-json']);
    expect([status, stdout]).toEqual([0, '']);
    expect(JSON.parse(stderr.trimEnd().split('\n').at(-1))).toMatchObject({
      reads: 3,
      matchedReads: 0,
      unmatchedBases: 5,
      shortReads: 3,
      loneReads: 1,
    });
  });

  it('takes mates from two pipes that one program writes', () => {
    const writer = `NR % 8 >= 1 && NR % 8 <= 4 { print > "p1"; next } { print > "p2" }`;
    const script = `mkfifo p1 p2; awk '${writer}' both.fq & "$@" p1 p2 --paired -t 1`;
    file('both.fq', textOf([0, 1]));
    const { stdout } = run('bash', ['-c', script, 'bash', process.execPath, CLI, 'filter', GRAPH], {
      cwd: file(),
      timeout: 30_000,
    });
    expect(stdout === textOf([0, 1], (isHost) => isHost)).toBe(true);
  });

  it('leaves no file when the input fails late', () => {
    const short = file('short.fq', textOf([1]).slice(0, -PAIRS.at(-1)[1].length));
    const { status, stderr } = inFolder([FIRST, short, '--paired', '-o', 'f1.fq.gz', '-o', 'f2.fq', '--rest', 'f3.fq']);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/short.fq: record 3000: the file ends/)]);
    expect(readdirSync(file()).filter((name) => /^f\d|\.tmp$/.test(name))).toEqual([]);
  });

  it('fails if the reader of one output goes, since the other is then not whole', () => {
    const script = `"$@" --invert --rest gone.fq | head -c 1; exit \${PIPESTATUS[0]}`;
    const { status } = run('bash', ['-c', script, 'bash', process.execPath, CLI, 'filter', GRAPH, SECOND], {
      cwd: file(),
    });
    expect([status, existsSync(file('gone.fq'))]).toEqual([1, false]);
  });

  it.each([
    ['-o a -o b', /needs --paired/],
    ['--paired -o a --rest ./a', /given for two outputs/],
  ])('refuses %s', (flags, message) => {
    expect(inFolder([FIRST, SECOND, ...flags.split(' ')])).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });
});
