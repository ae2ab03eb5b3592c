import { InputError, show } from "./input-error.js";
import { INFINITE_BOUND } from "./problem.js";

/** Names a value in a message. A function, so that valid input costs no text. */
export type Subject = () => string;

type Matcher = (word: string, known: readonly string[]) => string | null;

/** A sentence that names the closest of `known`, or nothing. */
export function suggestion(word: string, known: readonly string[]): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading takes longer than a small solve
  const loaded = require("didyoumean2") as Matcher | { default: Matcher };
  // A bundler may have taken the default already.
  const didYouMean = typeof loaded === "function" ? loaded : loaded.default;
  const match = word.length > 100 ? null : didYouMean(word, known);
  return match === null ? "" : `; did you mean ${show(match)}?`;
}

/** A plain or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A string does not count. */
export function isIterable<Item>(value: unknown): value is Iterable<Item> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

export function checkObject(value: unknown, subject: Subject): asserts value is Record<string, unknown> {
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    throw new InputError(`${subject()} must be an object, not ${show(value)}`);
  }
}

/** A mistyped field would otherwise be ignored, and another model solved. */
export function checkFields(value: unknown, known: readonly string[], subject: Subject): void {
  checkObject(value, subject);
  for (const key in value) {
    if (known.includes(key)) continue;
    const hint = suggestion(key, known) || `; expected ${known.join(", ")}`;
    throw new InputError(`unknown field ${show(key)} in ${subject()}${hint}`);
  }
}

export function finiteNumber(value: unknown, subject: Subject): number {
  if (typeof value === "number" && Number.isFinite(value)) return value + 0;
  throw new InputError(`${subject()} must be a finite number, not ${show(value)}`);
}

export function lowerBound(value: unknown, subject: Subject): number {
  if (typeof value === "number" && value < INFINITE_BOUND) return value <= -INFINITE_BOUND ? -Infinity : value + 0;
  throw new InputError(`the lower bound of ${subject()} must be a number below 1e20, not ${show(value)}`);
}

export function upperBound(value: unknown, subject: Subject): number {
  if (typeof value === "number" && value > -INFINITE_BOUND) return value >= INFINITE_BOUND ? Infinity : value + 0;
  throw new InputError(`the upper bound of ${subject()} must be a number above -1e20, not ${show(value)}`);
}
