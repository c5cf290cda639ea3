import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { ResourceError } from '../errors.js';

/** Functions that work on a memory of their own: in WebAssembly, or in their plain twins. */
export interface Kernel<Functions> {
  readonly functions: Functions;
  /** The memory, with at least `length` words. It keeps its contents, but an earlier view may no longer be used. */
  reserve(length: number): Int32Array;
}

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(pages: number): void;
}

// Its types come only with the DOM's.
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { readonly exports: { readonly memory: Memory } };
};

const PAGE_WORDS: number = 1 << 14;

/**
 * Whether a limit on address space forbids instances. Each reserves 10 GB, so even one that fits could take the room
 * that the threads need, and Node would abort.
 */
function lacksAddressSpace(): boolean {
  if ([...process.execArgv, process.env.NODE_OPTIONS].join().includes('--disable-wasm-trap-handler')) return false;
  try {
    return /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
  } catch {
    return false;
  }
}

/**
 * What the build has compiled from `name.as.ts`. Undefined where that cannot run: with no WebAssembly or no SIMD, or under
 * a limit on address space.
 */
export function loadKernel<Functions>(name: string): Kernel<Functions> | undefined {
  if (lacksAddressSpace()) return undefined;
  const bytes = readFileSync(createRequire(import.meta.url).resolve(`#kernels/${name}.wasm`));
  let exports: { readonly memory: Memory };
  try {
    ({ exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes)));
  } catch {
    return undefined;
  }
  const { memory } = exports;
  let words = new Int32Array(memory.buffer);
  return {
    functions: exports as Functions,
    reserve(length) {
      if (length <= words.length) return words;
      try {
        memory.grow(Math.ceil((1.25 * length - words.length) / PAGE_WORDS));
      } catch {
        throw new ResourceError(`cannot allocate ${Math.ceil(length / 250_000)} MB: run with more memory`);
      }
      return (words = new Int32Array(memory.buffer));
    },
  };
}
