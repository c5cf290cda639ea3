import zlib from 'node:zlib';

/** The CRC-32 of gzip and PNG. Before Node 20.15 only a gzip trailer gives access to it. */
export function crc32(bytes: Uint8Array): number {
  // An empty array may have no memory behind it, which zlib takes as a request for its initial value.
  if (bytes.length === 0) return 0;
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}

const POLYNOMIAL: number = 0xedb88320;

/** The product of two polynomials over GF(2), modulo the CRC's. The highest bit is the constant term. */
function multiply(first: number, second: number): number {
  let product = 0;
  for (; first !== 0; first <<= 1) {
    if (first >> 31) product ^= second;
    second = (second >>> 1) ^ (second & 1 ? POLYNOMIAL : 0);
  }
  return product;
}

/** The CRC of two texts end to end, in O(log length): the first's is multiplied by x for each bit of the second. */
export function joinCrcs(first: number, second: number, secondLength: number): number {
  const xToTheEighth = 1 << 23;
  for (let power = xToTheEighth, rest = secondLength; rest > 0; rest >>>= 1, power = multiply(power, power)) {
    if (rest & 1) first = multiply(first, power);
  }
  return (first ^ second) >>> 0;
}
