const waiting: WeakMap<AbortSignal, Set<() => void>> = new WeakMap();

function listenersOf(signal: AbortSignal): Set<() => void> {
  const known = waiting.get(signal);
  if (known) return known;
  const listeners = new Set<() => void>();
  waiting.set(signal, listeners);
  signal.addEventListener('abort', () => listeners.forEach((listener) => listener()), { once: true });
  return listeners;
}

/**
 * Calls `listener` when the signal aborts, and returns what cancels that. All calls share one listener on the signal,
 * since Node warns of a leak at the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, listener: () => void): () => void {
  if (!signal) return () => undefined;
  const listeners = listenersOf(signal).add(listener);
  return () => void listeners.delete(listener);
}
