// Node sets up its standard streams on first use, which takes milliseconds. A quiet solve does without them.
import { fstatSync, writeSync } from "node:fs";
import { BAD_INPUT } from "./exit-status.js";

let opened = false;

/** Call it before anything uses `process.stdout`, `process.stderr` or `console`. */
export function openStreams(): Pick<NodeJS.Process, "stdout" | "stderr"> {
  if (opened) return process;
  opened = true;
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    // Whoever reads the output has had enough, as with `| head`.
    if (error.code !== "EPIPE") console.error(`error: cannot write the output: ${error.message}`);
    process.exit(error.code === "EPIPE" ? process.exitCode : BAD_INPUT);
  });
  process.stderr.on("error", () => undefined);
  return process;
}

export function writeOutput(text: string): void {
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    // A terminal may need its text recoded.
    if (!opened && !fstatSync(1).isCharacterDevice()) written = writeSync(1, bytes);
  } catch {
    // The stream waits for a full pipe, and reports any other failure.
  }
  if (written < bytes.length) openStreams().stdout.write(bytes.subarray(written));
}

/** Left to itself, the process would first wait for the compiler and take its heap apart. */
export function exitOnceWritten(): void {
  if (!opened) process.exit();
  process.stdout.write("", () => process.stderr.write("", () => process.exit()));
}
