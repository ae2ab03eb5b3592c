import { getHeapStatistics } from "node:v8";

/** The limit includes this much for young objects, of which a model's lasting ones get no share. */
const YOUNG_BYTES = 48 * 2 ** 20;
const SAFE_SHARE = 0.85;

/** A full heap ends the thread, or the whole process, with no exception to catch. */
export function heapIsNearlyFull(): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used > SAFE_SHARE * Math.max(limit - YOUNG_BYTES, limit / 4);
}
