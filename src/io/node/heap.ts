import { getHeapStatistics } from "node:v8";
import { resourceLimits } from "node:worker_threads";

/** On the main thread, which does not say. */
const YOUNG_MIB = 48;
const SAFE_SHARE = 0.85;

/** A full heap ends the thread, or the whole process, with no exception to catch. */
export function heapIsNearlyFull(): boolean {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  // The limit includes room for young objects, of which a model's lasting ones get no share.
  const young = (resourceLimits.maxYoungGenerationSizeMb ?? YOUNG_MIB) * 2 ** 20;
  return used > SAFE_SHARE * Math.max(limit - young, limit / 4);
}
