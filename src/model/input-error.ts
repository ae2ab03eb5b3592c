/** A model, a file or an option that cannot be used. The message names the cause and, in a file, the line. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** An input that is refused for its size alone. */
export class TooLargeError extends InputError {}

const LONGEST_QUOTE = 80;

/** A value as a message shows it: text in quotes, shortened, and with no control character to reach a terminal. */
export function show(value: unknown): string {
  if (typeof value === "string") {
    const text = value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value;
    return `"${printable(text)}"`;
  }
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "an array" : "an object";
  return String(value);
}

export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}
