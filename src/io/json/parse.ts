import { InputError } from "../../model/input-error.js";
import { type Limits, Stopped } from "../../run/limits.js";
import { heapIsNearlyFull } from "../host.js";
import { JsonDocument } from "./document.js";
import { memoryFor } from "./outline.js";

/** A shorter text cannot fill a heap. */
const HEAP_CHECK_BYTES = 1 << 18;

/** `poll`, and a stop before the objects made from a text of this length fill the heap. */
export function watchingHeap(length: number, poll: () => void): () => void {
  if (length < HEAP_CHECK_BYTES) return poll;
  return () => {
    poll();
    if (!heapIsNearlyFull()) return;
    throw new Stopped("memory-limit", "reading the JSON would fill Node's heap; raise --max-old-space-size");
  };
}

/** Any JSON value, read within the limits. A long array that is a field of it is a `LongArray`. */
export function parseJson(bytes: Uint8Array, limits: Limits): unknown {
  limits.require(memoryFor(bytes));
  const document = new JsonDocument(
    bytes,
    watchingHeap(bytes.length, () => limits.poll()),
  );
  const value = document.root();
  if (document.repetition) throw new InputError(document.repetition);
  return value;
}
