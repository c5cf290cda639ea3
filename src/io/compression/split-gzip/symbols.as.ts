// The WebAssembly twin of `symbols.ts`, which says what it does. It reads 64 bits at a time, and copies 8 letters at a time.
import { At, Entry, Halt, Size } from './layout';

function lookUp(table: usize, bits: u64): u32 {
  const entry = load<u32>(table + 4 * ((<usize>bits) & (Size.ShortEntries - 1)));
  if (entry) return entry;
  return load<u32>(table + 4 * ((<usize>bits) & ((1 << Size.LongestCode) - 1)), 4 * Size.ShortEntries);
}

function bitsAt(bit: i32): u64 {
  return load<u64>(bit >>> 3, At.Input) >> (bit & 7);
}

export function inflateSymbols(bitLimit: i32, outLimit: i32, floor: i32): Halt {
  let bit = load<i32>(At.Bit);
  let out = load<i32>(At.Out);
  let halt = Halt.Limit;
  let bits = bitsAt(bit);
  let entry = inline.always(lookUp(At.LiteralTable, bits));
  // `entry` is that of the symbol at `bit`. It is looked up from the bits at hand, so that no load of input delays it.
  while (bit < bitLimit && out < outLimit) {
    bits = bitsAt(bit) >> entry;
    bit += entry & Entry.LengthMask;
    if (entry & Entry.IsLiteral) {
      store<u16>(2 * out++, entry >>> Entry.ValueShift, At.Output);
      entry = inline.always(lookUp(At.LiteralTable, bits));
      continue;
    }
    if (!(entry & Entry.IsMatch)) {
      halt = entry & Entry.IsBlockEnd ? Halt.BlockEnd : Halt.InvalidLiteral;
      break;
    }
    let extra = (entry >> Entry.ExtraBitsShift) & Entry.ExtraBitsMask;
    const end: i32 = out + (entry >>> Entry.ValueShift) + ((<u32>bits) & ((1 << extra) - 1));
    bits >>= extra;
    bit += extra;
    entry = inline.always(lookUp(At.DistanceTable, bits));
    extra = (entry >> Entry.ExtraBitsShift) & Entry.ExtraBitsMask;
    const distance: i32 = (entry >>> Entry.ValueShift) + ((<u32>(bits >> entry)) & ((1 << extra) - 1));
    bit += (entry & Entry.LengthMask) + extra;
    if (!(entry & Entry.IsMatch) || out - distance < floor) {
      halt = entry & Entry.IsMatch ? Halt.TooFarBack : Halt.InvalidDistance;
      break;
    }
    entry = inline.always(lookUp(At.LiteralTable, bitsAt(bit)));
    let to: usize = 2 * out;
    let from: usize = to - 2 * distance;
    const stop: usize = 2 * end;
    if (distance >= 8) {
      do {
        v128.store(to, v128.load(from, At.Output), At.Output);
        v128.store(to, v128.load(from, At.Output + 16), At.Output + 16);
        from += 32;
      } while ((to += 32) < stop);
    } else if (distance == 1) {
      const run = v128.load16_splat(from, At.Output);
      do v128.store(to, run, At.Output);
      while ((to += 16) < stop);
    } else {
      do {
        store<u16>(to, load<u16>(from, At.Output), At.Output);
        from += 2;
      } while ((to += 2) < stop);
    }
    out = end;
  }
  store<i32>(At.Bit, bit);
  store<i32>(At.Out, out);
  return halt;
}
