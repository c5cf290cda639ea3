import { At, Entry, Halt, Size } from './layout.js';

/**
 * Inflates a block's symbols, from the workspace's `Bit` and `Out`, for as long as both are below their limits. No match
 * may reach back before the letter `floor`.
 */
export type InflateSymbols = (bitLimit: number, outLimit: number, floor: number) => Halt;

/** The next 25 bits at least. */
export function peek(input: DataView, bit: number): number {
  return input.getInt32(bit >>> 3, true) >>> (bit & 7);
}

/** The plain twin of `symbols.as.ts`. */
export function plainSymbols(memory: ArrayBufferLike): InflateSymbols {
  const cells = new Int32Array(memory, 0, 2);
  const literals = new Int32Array(memory, At.LiteralTable, Size.TableEntries);
  const distances = new Int32Array(memory, At.DistanceTable, Size.TableEntries);
  const output = new Uint16Array(memory, At.Output, Size.Window + Size.Step + Size.Overrun);
  const input = new DataView(memory, At.Input);
  const lookUp = (table: Int32Array, bits: number): number =>
    table[bits & (Size.ShortEntries - 1)] || table[Size.ShortEntries + (bits & ((1 << Size.LongestCode) - 1))];

  return (bitLimit, outLimit, floor) => {
    let bit = cells[At.Bit >> 2];
    let out = cells[At.Out >> 2];
    let halt = Halt.Limit;
    while (bit < bitLimit && out < outLimit) {
      let entry = lookUp(literals, peek(input, bit));
      bit += entry & Entry.LengthMask;
      if (entry & Entry.IsLiteral) {
        output[out++] = entry >>> Entry.ValueShift;
        continue;
      }
      if (!(entry & Entry.IsMatch)) {
        halt = entry & Entry.IsBlockEnd ? Halt.BlockEnd : Halt.InvalidLiteral;
        break;
      }
      let extra = (entry >> Entry.ExtraBitsShift) & Entry.ExtraBitsMask;
      const end = out + (entry >>> Entry.ValueShift) + (peek(input, bit) & ((1 << extra) - 1));
      bit += extra;
      entry = lookUp(distances, peek(input, bit));
      bit += entry & Entry.LengthMask;
      extra = (entry >> Entry.ExtraBitsShift) & Entry.ExtraBitsMask;
      let from = out - (entry >>> Entry.ValueShift) - (peek(input, bit) & ((1 << extra) - 1));
      bit += extra;
      if (!(entry & Entry.IsMatch) || from < floor) {
        halt = entry & Entry.IsMatch ? Halt.TooFarBack : Halt.InvalidDistance;
        break;
      }
      while (out < end) output[out++] = output[from++];
    }
    cells[At.Bit >> 2] = bit;
    cells[At.Out >> 2] = out;
    return halt;
  };
}
