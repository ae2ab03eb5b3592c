/** A pool's queue has no room. Nothing was started, so the same solve can be offered again later. */
export class QueueFullError extends Error {
  override readonly name = "QueueFullError";
}
