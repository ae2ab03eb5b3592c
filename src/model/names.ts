import { InputError, show } from "./input-error.js";
import { suggestion } from "./validate.js";

/**
 * Distinct names: as strings, as the bytes of a file with a line feed after each, or null for `x0`, `x1`, … and
 * `c0`, `c1`, …
 */
export type PackedNames = readonly string[] | Uint8Array | null;

/** A variable or a constraint: its name, or its position from 0. */
export type Key = string | number;

/** A variable or a constraint as an object: its position among the names that its model had when it was made. */
export interface Handle {
  readonly names: Names;
  readonly position: number;
}

/** Searching more names than this for a near miss would delay the error. */
const MOST_SUGGESTED = 2000;

const LINE_FEED = 10;

const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Null if the bytes are not valid UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | null {
  try {
    return UTF8.decode(bytes);
  } catch {
    return null;
  }
}

/** The same test, with no long string. */
export function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let from = 0; from < bytes.length; from += 1 << 16) {
      decoder.decode(bytes.subarray(from, from + (1 << 16)), { stream: from + (1 << 16) < bytes.length });
    }
    return true;
  } catch {
    return false;
  }
}

export function decodeLatin1(bytes: Uint8Array): string {
  return new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
}

/** UTF-8 where the bytes are valid as such, and Latin-1 otherwise. */
export function decodeText(bytes: Uint8Array): string {
  return decodeUtf8(bytes) ?? decodeLatin1(bytes);
}

/** The names of a model's columns or rows. They are only appended to, and become strings only when asked for. */
export class Names {
  /** How often the model has had some removed, which moves the positions of the others. */
  removals = 0;
  /** The same object in all that one model has had in turn. */
  private lineage: object = {};
  private list: string[] | null = null;
  private copy?: readonly string[];
  private readonly packedSize: number;
  private positions: Map<string, number> | null = null;

  constructor(
    private readonly kind: "variable" | "constraint",
    public size = 0,
    private readonly packed: PackedNames = null,
  ) {
    this.packedSize = size;
  }

  all(): readonly string[] {
    return (this.list ??= this.unpack());
  }

  pack(): PackedNames {
    if (this.size === this.packedSize) return this.packed;
    if (this.copy?.length !== this.size) this.copy = this.all().slice();
    return this.copy;
  }

  /** The position of a key among the first `size` names. */
  find(key: Key | Handle, size = this.size): number {
    if (typeof key === "object" && key?.names instanceof Names) return this.follow(key, size);
    const position = typeof key === "string" ? this.lookup().get(key) : key;
    if (typeof position === "number" && Number.isInteger(position) && position >= 0 && position < size) return position;
    const hint = typeof key === "string" && size <= MOST_SUGGESTED ? suggestion(key, this.all().slice(0, size)) : "";
    throw new InputError(`there is no ${this.kind} ${show(key)}${hint}`);
  }

  private follow({ names, position }: Handle, size: number): number {
    if (names === this && position < size) return position;
    if (names.lineage === this.lineage) return this.find(names.at(position), size);
    const fault = names.kind === this.kind ? "belongs to another model" : `is not a ${this.kind}`;
    throw new InputError(`${names.describe(position)} ${fault}`);
  }

  /** The positions, in order, of all but these. */
  others(keys: Iterable<Key | Handle>): number[] {
    if (typeof keys === "string" || typeof keys?.[Symbol.iterator] !== "function") {
      throw new InputError(`the ${this.kind}s to remove must be an array or another iterable, not ${show(keys)}`);
    }
    const gone = new Uint8Array(this.size);
    for (const key of keys) gone[this.find(key)] = 1;
    return [...gone.keys()].filter((position) => !gone[position]);
  }

  /** A copy for the same model, of the names at these positions or of all. Whoever holds the original keeps it. */
  successor(kept?: readonly number[]): Names {
    const all = this.all();
    const list = kept ? kept.map((position) => all[position]) : all.slice();
    const names = new Names(this.kind, list.length, list);
    names.lineage = this.lineage;
    names.removals = this.removals + (list.length < this.size ? 1 : 0);
    return names;
  }

  checkNew(name: unknown): void {
    if (typeof name !== "string" || name === "") {
      throw new InputError(`the name of a ${this.kind} must be a string that is not empty, not ${show(name)}`);
    }
    if (this.lookup().has(name)) throw new InputError(`there is already a ${this.kind} ${show(name)}`);
  }

  /** Takes a name that has passed `checkNew`. */
  add(name: string): number {
    this.lookup().set(name, this.size);
    this.list?.push(name);
    return this.size++;
  }

  /** Adds all, or none if one is taken. Returns the position of the first. */
  addAll(names: readonly string[]): number {
    const positions = this.lookup();
    const first = this.size;
    for (const name of names) {
      if (positions.has(name)) {
        for (const added of this.list?.splice(first) ?? []) positions.delete(added);
        this.size = first;
        throw new InputError(`there is already a ${this.kind} ${show(name)}`);
      }
      this.add(name);
    }
    return first;
  }

  /** One name, without making strings of all the others. */
  at(position: number): string {
    const { packed } = this;
    if (this.list || Array.isArray(packed)) return this.all()[position];
    if (!(packed instanceof Uint8Array)) return this.defaultName(position);
    let from = 0;
    for (let k = 0; k < position; k++) while (packed[from++] !== LINE_FEED);
    const name = packed.subarray(from, packed.indexOf(LINE_FEED, from));
    // The encoding is told from all names together.
    return name.every((byte) => byte < 128) ? decodeText(name) : this.all()[position];
  }

  private defaultName(position: number): string {
    return `${this.kind === "variable" ? "x" : "c"}${position}`;
  }

  /** As in `variable "bread"`. */
  describe(position: number): string {
    return `${this.kind} ${show(this.at(position))}`;
  }

  private lookup(): Map<string, number> {
    if (this.positions) return this.positions;
    const positions = new Map<string, number>();
    this.all().forEach((name, position) => positions.set(name, position));
    return (this.positions = positions);
  }

  private unpack(): string[] {
    const { packed, size } = this;
    if (size === 0) return [];
    if (packed === null) return Array.from({ length: size }, (_, k) => this.defaultName(k));
    return packed instanceof Uint8Array ? decodeText(packed).split("\n", size) : packed.slice(0, size);
  }
}
