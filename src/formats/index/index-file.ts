// The container of a saved index: a tree of numbers and typed arrays. docs/internals/index-format.md specifies it.
import { read } from 'node:fs';
import { promisify } from 'node:util';
import { commandName, InputError } from '../../errors.js';
import { crc32 } from '../../io/crc32.js';
import type { Input } from '../../io/input.js';
import { beginPhase } from '../../io/phases.js';
import { unreadable } from '../../io/raw-input.js';
import type { ArrayType, NumberArray } from '../../memory/arrays.js';
import { Slabs } from '../../memory/slabs.js';
import { mapArrays } from '../../memory/tree.js';
import { INDEX_MAGIC } from '../../io/sniff.js';

const VERSION: number = 2;
const HEADER_BYTES: number = 20;
const MAX_DIRECTORY_BYTES: number = 1 << 26;
/** Each block has a checksum of its own, so that one is checked, still in the cache, while others are read. */
const BLOCK_BYTES: number = 4 << 20;
const BLOCKS_IN_FLIGHT: number = 4;
const TYPES: Record<string, ArrayType<NumberArray>> = {
  u8: Uint8Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f64: Float64Array,
};

interface Section {
  readonly name: string;
  readonly type: string;
  readonly bytes: number;
  readonly crc32: readonly number[];
}

interface Directory {
  /** In place of each array stands `{ "$section": name }`. */
  readonly tree: unknown;
  readonly sections: readonly Section[];
}

interface Block {
  readonly section: Section;
  readonly bytes: Buffer;
  readonly crc32: number;
  readonly position: number;
}

const readAt = promisify(read);

function blocksOf(array: NumberArray): Buffer[] {
  return Array.from({ length: Math.ceil(array.byteLength / BLOCK_BYTES) }, (_, i) =>
    Buffer.from(
      array.buffer,
      array.byteOffset + i * BLOCK_BYTES,
      Math.min(BLOCK_BYTES, array.byteLength - i * BLOCK_BYTES),
    ),
  );
}

/** The file's bytes, in chunks that are views of the tree's own arrays. */
export function* encodeIndexFile(content: object): Generator<Uint8Array> {
  const sections: Section[] = [];
  const blocks: Buffer[][] = [];
  const tree = mapArrays(content, (array, name) => {
    const type = Object.keys(TYPES).find((key) => array instanceof TYPES[key]);
    if (type === undefined) throw new TypeError(`${name} is of a type that an index file cannot hold`);
    blocks.push(blocksOf(array));
    sections.push({ name, type, bytes: array.byteLength, crc32: blocks[blocks.length - 1].map(crc32) });
    return { $section: name };
  });
  const directory = Buffer.from(JSON.stringify({ tree, sections } satisfies Directory));
  const header = Buffer.alloc(HEADER_BYTES);
  INDEX_MAGIC.copy(header);
  header.writeUInt32LE(VERSION, 8);
  header.writeUInt32LE(directory.length, 12);
  header.writeUInt32LE(crc32(directory), 16);
  yield header;
  yield directory;
  yield* blocks.flat();
}

const REBUILD: string = `rebuild it with ${commandName('index')}`;

export function damagedIndex(input: Input, cause: string): InputError {
  return new InputError(`the index file ${cause}; copy it again, or ${REBUILD}`, input.name);
}

/** Fills `target` from `position`, which for a stream must be where the last call ended. */
async function readFully(input: Input, target: Buffer, position: number): Promise<void> {
  const { file } = input;
  for (let filled = 0; filled < target.length;) {
    input.signal?.throwIfAborted();
    const rest = target.subarray(filled);
    const count = await (file
      ? readAt(file.descriptor, rest, 0, rest.length, position + filled).then(
          ({ bytesRead }) => bytesRead,
          (error: unknown) => Promise.reject(unreadable(input.name, error)),
        )
      : input.read(rest));
    if (count === 0) throw damagedIndex(input, `is cut short (truncated) at byte ${position + filled}`);
    filled += count;
  }
}

function isSection(section: Partial<Section> | null): boolean {
  const { name, type, bytes, crc32 } = section ?? {};
  return (
    typeof name === 'string' &&
    typeof type === 'string' &&
    typeof bytes === 'number' &&
    bytes >= 0 &&
    bytes % typeOf(type).BYTES_PER_ELEMENT === 0 &&
    Array.isArray(crc32) &&
    crc32.length === Math.ceil(bytes / BLOCK_BYTES)
  );
}

/** A later release may use a new type in a part that this one will rebuild anyway. */
function typeOf(name: string): ArrayType<NumberArray> {
  return Object.hasOwn(TYPES, name) ? TYPES[name] : Uint8Array;
}

function parseDirectory(input: Input, text: string): Directory {
  try {
    const { tree, sections } = JSON.parse(text) as Directory;
    if (typeof tree === 'object' && tree !== null && sections.every(isSection)) return { tree, sections };
  } catch {
    // Whatever is wrong with it, the cure is the same.
  }
  throw damagedIndex(input, 'is damaged: its directory is malformed');
}

async function readDirectory(input: Input): Promise<Directory & { version: number; end: number }> {
  const header = Buffer.alloc(HEADER_BYTES);
  await readFully(input, header, 0);
  const version = header.readUInt32LE(8);
  const length = header.readUInt32LE(12);
  if (!header.subarray(0, 8).equals(INDEX_MAGIC) || version === 0) throw damagedIndex(input, 'has a damaged header');
  if (version > VERSION) {
    const reason = `the index file has format version ${version}, newer than this panmem's ${VERSION}`;
    throw new InputError(`${reason}; upgrade panmem, or ${REBUILD}`, input.name);
  }
  if (length > MAX_DIRECTORY_BYTES) throw damagedIndex(input, 'has a damaged header');
  const directory = Buffer.alloc(length);
  await readFully(input, directory, HEADER_BYTES);
  if (length === 0 || crc32(directory) !== header.readUInt32LE(16))
    throw damagedIndex(input, 'is damaged: its directory fails its checksum');
  return { ...parseDirectory(input, directory.toString()), version, end: HEADER_BYTES + length };
}

async function readBlocks(input: Input, blocks: readonly Block[]): Promise<void> {
  const advance = beginPhase(input, `reading ${input.name}`);
  let next = 0;
  const readInTurn = async (): Promise<void> => {
    try {
      while (next < blocks.length) {
        if (input.file) advance(next / blocks.length);
        const block = blocks[next++];
        await readFully(input, block.bytes, block.position);
        if (crc32(block.bytes) !== block.crc32)
          throw damagedIndex(input, `is damaged: section ${block.section.name} fails its checksum`);
      }
    } finally {
      next = blocks.length;
    }
  };
  // No read may outlive this call, since the file is closed after it.
  for (const outcome of await Promise.allSettled(
    Array.from({ length: input.file ? BLOCKS_IN_FLIGHT : 1 }, readInTurn),
  )) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
}

/** The directory's tree with its arrays in their places, and without the branches that were not loaded. */
function attach(
  node: unknown,
  path: string,
  arrayOf: (name: unknown) => NumberArray,
  isOmitted: (path: string) => boolean,
): unknown {
  if (typeof node !== 'object' || node === null) return node;
  if ('$section' in node) return arrayOf(node.$section);
  const branches = Object.entries(node).flatMap(([key, value]): [string, unknown][] => {
    const branch = path ? `${path}.${key}` : key;
    return isOmitted(branch) ? [] : [[key, attach(value, branch, arrayOf, isOmitted)]];
  });
  return Array.isArray(node) ? branches.map(([, value]) => value) : Object.fromEntries(branches);
}

/**
 * Reads the tree back, each array straight into shared memory. `omit` sees the directory's tree, which has no arrays,
 * and gives the dotted paths of the branches to leave out: in a file their sections are never read, and in a stream they
 * pass through one small buffer.
 */
export async function readIndexFile(
  input: Input,
  omit: (outline: unknown) => readonly string[],
): Promise<{ version: number; tree: unknown }> {
  const { version, tree, sections, end } = await readDirectory(input);
  const size = sections.reduce((sum, { bytes }) => sum + bytes, end);
  if (input.file && input.file.size < size)
    throw damagedIndex(input, `is cut short (truncated): it has ${input.file.size} of ${size} bytes`);

  const omitted = omit(tree);
  const isOmitted = (path: string): boolean => omitted.some((branch) => `${path}.`.startsWith(`${branch}.`));
  const arrays = new Map<unknown, NumberArray>();
  const slabs = new Slabs(sections.filter(({ name }) => !isOmitted(name)).map(({ bytes }) => bytes));
  const blocks: Block[] = [];
  let scratch: Buffer | undefined;
  let position = end;
  for (const section of sections) {
    const start = position;
    position += section.bytes;
    let targets: Buffer[] = [];
    if (!isOmitted(section.name)) {
      const type = typeOf(section.type);
      const array = slabs.array(type, section.bytes / type.BYTES_PER_ELEMENT);
      arrays.set(section.name, array);
      targets = blocksOf(array);
    } else if (!input.file) {
      const reused = (scratch ??= Buffer.allocUnsafe(BLOCK_BYTES));
      targets = section.crc32.map((_, i) => reused.subarray(0, section.bytes - i * BLOCK_BYTES));
    }
    targets.forEach((bytes, i) =>
      blocks.push({ section, bytes, crc32: section.crc32[i], position: start + i * BLOCK_BYTES }),
    );
  }
  await readBlocks(input, blocks);
  const hasMore = input.file ? input.file.size > size : (await input.read(Buffer.alloc(1))) > 0;
  if (hasMore) throw damagedIndex(input, 'is damaged: it has bytes after its last section');
  const arrayOf = (name: unknown): NumberArray => {
    const array = arrays.get(name);
    if (!array) throw damagedIndex(input, 'is damaged: its directory names a section that it lacks');
    return array;
  };
  return { version, tree: attach(tree, '', arrayOf, isOmitted) };
}
