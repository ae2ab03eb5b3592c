// `JSON.parse` cannot be stopped, and builds all of a text at once. So it is given a long text in pieces.
import { InputError, printable, show } from "../../model/input-error.js";
import { decodeLatin1, decodeUtf8, isUtf8 } from "../../model/names.js";
import { BACKSLASH, closes, COLON, COMMA, LINE_FEED, OPEN_ARRAY, opens, QUOTE } from "./outline.js";
import { repeatedKey } from "./repeated-key.js";

/** The bytes of a piece, which is parsed in about a millisecond. */
const PIECE = 1 << 16;
const POLL_MASK = (1 << 20) - 1;

/** An array whose entries are parsed as they are asked for. */
export class LongArray {
  constructor(readonly entries: () => Iterable<unknown>) {}
}

/** Some neighbouring members of an array or an object, or a single long one. */
interface Piece {
  readonly from: number;
  readonly to: number;
  readonly long: boolean;
}

export class JsonDocument {
  readonly isUtf8: boolean;
  /** Says where an object first had a key twice. `JSON.parse` keeps the last without a word. */
  repetition?: string;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly poll: () => void,
  ) {
    this.isUtf8 = isUtf8(bytes);
  }

  /** The whole value. A long array that is a field of it is a `LongArray`. */
  root(): unknown {
    return this.value(0, this.bytes.length, 0);
  }

  private value(from: number, to: number, depth: number): unknown {
    const { bytes } = this;
    const first = this.skipBlanks(from, 1);
    if (to - from <= PIECE || !opens(bytes[first])) return this.parse(from, to);
    const last = this.skipBlanks(to - 1, -1);
    if (this.skipBlanks(first + 1, 1) === last && bytes[last] === bytes[first] + 2) return this.parse(first, last + 1);
    if (bytes[first] !== OPEN_ARRAY) return this.object(first, last, depth);
    const entries = (): Iterable<unknown> => this.entries(first, last, depth);
    return depth === 1 ? new LongArray(entries) : [...entries()];
  }

  private *entries(first: number, last: number, depth: number): Generator<unknown> {
    for (const { from, to, long } of this.pieces(first, last)) {
      if (long) yield this.value(from, to, Math.max(2, depth + 1));
      else yield* this.parse(from, to, "[", "]") as unknown[];
    }
  }

  private object(first: number, last: number, depth: number): object {
    const object = Object.create(null) as Record<string, unknown>;
    for (const { from, to, long } of this.pieces(first, last)) {
      const colon = long ? this.find(from, to, COLON) : to;
      const members = (colon < to ? this.parse(from, colon + 1, "{", "0}") : this.parse(from, to, "{", "}")) as object;
      for (const [key, member] of Object.entries(members)) {
        if (key in object) this.repetition ??= repetitionOf(key, this.lineOf(key, from, colon));
        object[key] = colon < to ? this.value(colon + 1, to, depth + 1) : member;
      }
    }
    return Object.setPrototypeOf(object, Object.prototype) as object;
  }

  /** Cuts up what is between the brackets at `first` and `last`. */
  private *pieces(first: number, last: number): Generator<Piece> {
    const { bytes } = this;
    for (let from = first + 1, member = from; ;) {
      const end = this.find(member, last + 1, COMMA);
      const ended = bytes[end] !== COMMA || end > last;
      const blank = this.skipBlanks(member, 1) >= end;
      if (!blank && end - member > PIECE) {
        if (from < member) yield { from, to: member - 1, long: false };
        yield { from: member, to: end, long: true };
        from = end + 1;
      } else if (!blank && (ended || end - from > PIECE)) {
        yield { from, to: end, long: false };
        from = end + 1;
      }
      if (end > last) throw this.fault(last, "the input ends before its brackets are closed");
      if (blank || (ended && bytes[end] !== bytes[first] + 2)) throw this.unexpected(end);
      if (ended && end < last) throw this.unexpected(this.skipBlanks(end + 1, 1));
      if (ended) return;
      member = end + 1;
    }
  }

  /** The first `mark` or closing bracket outside strings and inner brackets, or `to`. */
  private find(from: number, to: number, mark: number): number {
    const { bytes } = this;
    for (let p = from, depth = 0, steps = 1; p < to; p++) {
      const byte = bytes[p];
      if (byte === QUOTE) {
        for (p++; p < to && bytes[p] !== QUOTE; p++) if (bytes[p] === BACKSLASH) p++;
      } else if (opens(byte)) depth++;
      else if (closes(byte) ? depth-- === 0 : byte === mark && depth === 0) return p;
      if ((steps++ & POLL_MASK) === 0) this.poll();
    }
    return to;
  }

  private skipBlanks(from: number, step: number): number {
    const { bytes } = this;
    let p = from;
    while (bytes[p] === 32 || bytes[p] === LINE_FEED || bytes[p] === 13 || bytes[p] === 9) p += step;
    return p;
  }

  private text(from: number, to: number): string {
    const piece = this.bytes.subarray(from, to);
    return (this.isUtf8 ? decodeUtf8(piece) : null) ?? decodeLatin1(piece);
  }

  private parse(from: number, to: number, before = "", after = ""): unknown {
    this.poll();
    const text = before + this.text(from, to) + after;
    const lineAt = (position: number): number => this.lineAt(from) + text.slice(0, position).split("\n").length - 1;
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      const { message } = error as SyntaxError;
      const cause = (from > 0 ? message.replace(/ at position \d+.*/, "") : message).replace(/\s+/g, " ");
      throw new InputError(`line ${lineAt(faultPosition(text, message))}: not valid JSON: ${printable(cause)}`);
    }
    const repeated = this.repetition || typeof value !== "object" ? null : repeatedKey(text);
    if (repeated) this.repetition = repetitionOf(repeated.key, lineAt(repeated.position));
    return value;
  }

  private lineAt(position: number): number {
    let line = 1;
    for (let p = 0; p < position; p++) if (this.bytes[p] === LINE_FEED) line++;
    return line;
  }

  private lineOf(key: string, from: number, to: number): number {
    return this.lineAt(from) + this.text(from, to).split(JSON.stringify(key), 1)[0].split("\n").length - 1;
  }

  private unexpected(position: number): InputError {
    return this.fault(position, `unexpected '${printable(this.text(position, position + 1))}'`);
  }

  private fault(position: number, cause: string): InputError {
    return new InputError(`line ${this.lineAt(position)}: not valid JSON: ${cause}`);
  }
}

function repetitionOf(key: string, line: number): string {
  return `line ${line}: the key ${show(key)} is repeated`;
}

/** V8 gives either the position or the text around it; with neither, the input ended too soon. */
function faultPosition(text: string, message: string): number {
  const position = /at position (\d+)/.exec(message)?.[1];
  if (position !== undefined) return Number(position);
  const [, token, cut, excerpt] = /^Unexpected token '(.+?)', (\.{3})?"(.*)"/s.exec(message) ?? [];
  return excerpt ? text.indexOf(excerpt) + (cut ? 10 : excerpt.indexOf(token)) : text.length;
}
