import { setFlagsFromString } from "node:v8";

/** A short solve spends much of its time waiting for the optimizing compiler, which these make quicker. */
const FLAGS = [
  { quick: "--max-inlined-bytecode-size-cumulative=100", usual: "--max-inlined-bytecode-size-cumulative=920" },
  { quick: "--no-turbo-loop-peeling", usual: "--turbo-loop-peeling" },
];

/**
 * Under any but the usual flags, V8 rejects the cached bytecode of Node's own modules, and a thread takes three times
 * as long to start.
 */
export function setCompilerFlags(kind: "quick" | "usual"): void {
  for (const flag of FLAGS) setFlagsFromString(flag[kind]);
}
