import { bufferOf } from "./body.js";

const LINE_FEED = 10;

/** The lines that are not blank, without copies. */
export function* linesOf(bytes: Uint8Array): Generator<Uint8Array> {
  const buffer = bufferOf(bytes);
  for (let from = 0, end; from < bytes.length; from = end + 1) {
    while (buffer[from] <= 32) from++;
    end = buffer.indexOf(LINE_FEED, from);
    if (end < 0) end = bytes.length;
    if (end > from) yield bytes.subarray(from, end);
  }
}

/** On memory of its own, which can be moved to a thread. */
export function joined(lines: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(lines.reduce((sum, line) => sum + line.length + 1, 0));
  let length = 0;
  for (const line of lines) {
    bytes.set(line, length);
    length += line.length;
    bytes[length++] = LINE_FEED;
  }
  return bytes;
}
