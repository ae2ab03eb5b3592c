import type { Spawn, Thread } from "./lane.js";

/**
 * Threads that run web-worker.ts from a string, which needs no file and no help from a bundler. The string is loaded
 * on first use, and calls to a thread wait for it in their order.
 */
export function inlineThreads(spawnerOf: (source: string) => Spawn): Spawn {
  let spawner: Promise<Spawn> | undefined;
  return (receive, died) => {
    spawner ??= import("./web-worker-source.js").then(({ source }) => spawnerOf(source));
    const started = spawner.then((spawn) => spawn(receive, died));
    const later = (call: (thread: Thread) => unknown): Promise<unknown> => started.then(call).catch(died);
    return {
      post: (envelope, transfer) => void later((thread) => thread.post(envelope, transfer)),
      hold: (held) => void later((thread) => thread.hold(held)),
      end: () =>
        started.then(
          (thread) => thread.end(),
          () => undefined,
        ),
    };
  };
}
