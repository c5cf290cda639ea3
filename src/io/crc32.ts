import zlib from 'node:zlib';

/** The CRC-32 of gzip and PNG. Before Node 20.15 only a gzip trailer gives access to it. */
export function crc32(bytes: Uint8Array): number {
  // An empty array may have no memory behind it, which zlib takes as a request for its initial value.
  if (bytes.length === 0) return 0;
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes);
  const stored = zlib.gzipSync(bytes, { level: 0 });
  return stored.readUInt32LE(stored.length - 8);
}
