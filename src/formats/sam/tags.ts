// Optional fields in their two encodings. As text they have a character for each byte, and no tab.

interface NumberType {
  readonly bytes: number;
  readonly least: number;
  readonly most: number;
}

/** BAM's types of integers, the narrowest first. */
const INTEGERS: Readonly<Record<string, NumberType>> = {
  C: { bytes: 1, least: 0, most: 0xff },
  c: { bytes: 1, least: -0x80, most: 0x7f },
  S: { bytes: 2, least: 0, most: 0xffff },
  s: { bytes: 2, least: -0x8000, most: 0x7fff },
  I: { bytes: 4, least: 0, most: 0xffffffff },
  i: { bytes: 4, least: -0x80000000, most: 0x7fffffff },
};
const FLOAT_BYTES: number = 4;
/** A tag's name and type; and those with an array's type and count. */
const TAG_HEAD: number = 3;
const ARRAY_HEAD: number = 8;

const INTEGER: RegExp = /^[-+]?\d+$/;
const FLOAT: RegExp = /^[-+]?(\d*\.?\d+([eE][-+]?\d+)?|\d+\.|inf|nan)$/;
const TEXT_TAG: RegExp = /^[A-Za-z][A-Za-z0-9]:(A:[!-~]|Z:[ -~\x80-\xff]*|H:[\dA-F]*|[if]:.+|B:[cCsSiIf](,.+)?)$/;

function bytesOf(type: string): number | undefined {
  return type === 'f' ? FLOAT_BYTES : INTEGERS[type]?.bytes;
}

function fits(text: string, type: string): boolean {
  if (type === 'f') return FLOAT.test(text);
  return INTEGER.test(text) && Number(text) >= INTEGERS[type].least && Number(text) <= INTEGERS[type].most;
}

function elementsOf(tag: string): string[] {
  return tag.split(',').slice(1);
}

export function isTextTag(tag: string): boolean {
  if (!TEXT_TAG.test(tag)) return false;
  const value = tag.slice(5);
  if (tag[3] === 'B') return elementsOf(tag).every((element) => fits(element, value[0]));
  if (tag[3] === 'H') return value.length % 2 === 0;
  return tag[3] === 'i' ? fits(value, 'i') || fits(value, 'I') : tag[3] !== 'f' || fits(value, 'f');
}

function writeNumber(bytes: Buffer, at: number, text: string, type: string): void {
  if (type === 'f') bytes.writeFloatLE(Number(text.replace('inf', 'Infinity')), at);
  else if (INTEGERS[type].least < 0) bytes.writeIntLE(Number(text), at, INTEGERS[type].bytes);
  else bytes.writeUIntLE(Number(text), at, INTEGERS[type].bytes);
}

/** A float gets the fewest digits that give it back. */
function readNumber(bytes: Buffer, at: number, type: string): string {
  if (type !== 'f') {
    const { least, bytes: length } = INTEGERS[type];
    return `${least < 0 ? bytes.readIntLE(at, length) : bytes.readUIntLE(at, length)}`;
  }
  const value = bytes.readFloatLE(at);
  if (!Number.isFinite(value)) return `${value}`.toLowerCase().replace('infinity', 'inf');
  let digits = 6;
  while (Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return `${Number(value.toPrecision(digits))}`;
}

/** Takes a tag that passes `isTextTag`. */
export function binaryTag(tag: string): Buffer {
  const [name, type, value] = [tag.slice(0, 2), tag[3], tag.slice(5)];
  if ('AZH'.includes(type)) return Buffer.from(`${name}${type}${value}${type === 'A' ? '' : '\0'}`, 'latin1');
  const isArray = type === 'B';
  const elements = isArray ? elementsOf(tag) : [value];
  const stored = isArray
    ? value[0]
    : type === 'f'
      ? type
      : (Object.keys(INTEGERS).find((each) => fits(value, each)) as string);
  const [head, size] = [isArray ? ARRAY_HEAD : TAG_HEAD, bytesOf(stored) as number];
  const bytes = Buffer.allocUnsafe(head + size * elements.length);
  bytes.write(`${name}${isArray ? type : ''}${stored}`, 'latin1');
  if (isArray) bytes.writeUInt32LE(elements.length, TAG_HEAD + 1);
  elements.forEach((element, i) => writeNumber(bytes, head + size * i, element, stored));
  return bytes;
}

/** Takes one whole tag of BAM. */
export function textTag(bytes: Buffer): string {
  const [name, type] = [bytes.toString('latin1', 0, 2), String.fromCharCode(bytes[2])];
  if ('AZH'.includes(type)) {
    const value = bytes.toString('latin1', TAG_HEAD, bytes.length - (type === 'A' ? 0 : 1));
    return `${name}:${type}:${value.replace(/[^ -~\x80-\xff]/g, ' ')}`;
  }
  if (type !== 'B') return `${name}:${type === 'f' ? type : 'i'}:${readNumber(bytes, TAG_HEAD, type)}`;
  const stored = String.fromCharCode(bytes[TAG_HEAD]);
  const parts = [`${name}:B:${stored}`];
  for (let at = ARRAY_HEAD; at < bytes.length; at += bytesOf(stored) as number)
    parts.push(readNumber(bytes, at, stored));
  return parts.join(',');
}

function binaryTagEnd(bytes: Buffer, at: number): number {
  const type = String.fromCharCode(bytes[at + 2]);
  if (type === 'Z' || type === 'H') return bytes.indexOf(0, at + TAG_HEAD) + 1 || Infinity;
  if (type !== 'B') return at + TAG_HEAD + (type === 'A' ? 1 : (bytesOf(type) ?? Infinity));
  const size = at + ARRAY_HEAD <= bytes.length ? bytesOf(String.fromCharCode(bytes[at + TAG_HEAD])) : undefined;
  return size === undefined ? Infinity : at + ARRAY_HEAD + size * bytes.readUInt32LE(at + TAG_HEAD + 1);
}

/** The tags of a BAM record, or undefined if they do not fill its end exactly. */
export function splitBinaryTags(bytes: Buffer): Buffer[] | undefined {
  const tags: Buffer[] = [];
  for (let at = 0, end; at < bytes.length; at = end) {
    if ((end = binaryTagEnd(bytes, at)) > bytes.length) return undefined;
    tags.push(bytes.subarray(at, end));
  }
  return tags;
}
