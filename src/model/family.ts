import { InputError, show } from "./input-error.js";
import { suggestion } from "./validate.js";

/** One set of keys for each index: arrays, `Set`s or other iterables, of strings, numbers or objects. */
export type IndexSets = readonly (Iterable<unknown> & object)[];

/** One key from each set. */
export type KeysOf<Sets extends IndexSets> = {
  -readonly [I in keyof Sets]: Sets[I] extends Iterable<infer Key> ? Key : never;
};

/**
 * Variables or constraints by the user's own keys. Call it for one member, or iterate over it for all.
 *
 * @example
 * ship("Lyon", "Paris") // the variable named ship(Lyon,Paris)
 * sum(ship) // the sum of them all
 */
export interface Family<Keys extends readonly unknown[], Member> extends Iterable<Member> {
  /** @throws InputError if it has no such member */
  (...keys: Keys): Member;
  readonly size: number;
  has(...keys: Keys): boolean;
  /** The keys of each member and then the member, with the last index running fastest. */
  entries(): [...Keys, Member][];
}

/** A `Map` holds no more names than this. */
const MOST_COMBINATIONS = 2 ** 24;

/** The numbers from 0, or from `start`, up to but not including `end`. */
export function range(end: number): number[];
export function range(start: number, end: number): number[];
export function range(first: number, second?: number): number[] {
  const [start, end] = second === undefined ? [0, first] : [first, second];
  if (!Number.isInteger(start) || !Number.isInteger(end) || end - start > MOST_COMBINATIONS) {
    throw new InputError(
      `range takes integers at most ${MOST_COMBINATIONS} apart, not ${show(start)} and ${show(end)}`,
    );
  }
  return Array.from({ length: Math.max(0, end - start) }, (_, k) => start + k);
}

/** How a key appears in a name. An object goes by its `name` or `id`, or else by its place in its set. */
function labelOf(key: unknown, place: number): string {
  const isPlain = (value: unknown): boolean => Object(value) !== value;
  if (isPlain(key)) return String(key);
  if (Array.isArray(key) && key.every(isPlain)) return key.map(String).join(",");
  const { name, id } = key as { name?: unknown; id?: unknown };
  return String([id, name].find((label) => typeof label === "string" || typeof label === "number") ?? place);
}

/**
 * Every combination of the sets' keys, numbered with the last index running fastest.
 * @internal
 */
export class Grid {
  readonly size: number;
  private readonly keys: unknown[][];
  private readonly places: Map<unknown, number>[];

  constructor(
    private readonly name: string,
    sets: IndexSets,
  ) {
    if (typeof name !== "string" || name === "") {
      throw new InputError(`the name of a family must be a string that is not empty, not ${show(name)}`);
    }
    if (!Array.isArray(sets) || sets.length === 0) this.refuseSets(sets);
    this.places = sets.map((set) => this.placesOf(set));
    this.keys = this.places.map((places) => [...places.keys()]);
    this.size = this.keys.reduce((product, keys) => product * keys.length, 1);
    if (this.size > MOST_COMBINATIONS) this.refuseSize();
  }

  /** `visit` must not keep `keys`, which is used again. */
  forEach(visit: (keys: readonly unknown[], name: string, cell: number) => void): void {
    const labels = this.keys.map((set) => set.map(labelOf));
    const last = labels.length - 1;
    const keys: unknown[] = [];
    const parts: string[] = [];
    let cell = 0;
    const walk = (index: number): void => {
      this.keys[index].forEach((key, place) => {
        keys[index] = key;
        parts[index] = labels[index][place];
        if (index < last) walk(index + 1);
        else visit(keys, `${this.name}(${parts.join(",")})`, cell++);
      });
    };
    if (this.size > 0) walk(0);
  }

  /** @param cells where each member stands */
  family<Keys extends readonly unknown[], Member>(cells: number[], members: Member[]): Family<Keys, Member> {
    const full = members.length === this.size;
    const byCell = full ? null : new Map(cells.map((cell, k) => [cell, members[k]]));
    const at = (cell: number): Member | undefined => (byCell ? byCell.get(cell) : members[cell]);
    const member = (...keys: Keys): Member => at(this.cellOf(keys)) ?? this.refuseKeys(keys);
    return Object.assign(Object.defineProperty(member, "name", { value: this.name }), {
      size: members.length,
      has: (...keys: Keys) => at(this.cellOf(keys)) !== undefined,
      entries: () => members.map((one, k): [...Keys, Member] => [...(this.keysOf(cells[k]) as unknown as Keys), one]),
      [Symbol.iterator]: () => members.values(),
    });
  }

  /** -1 if a key is not in its set. */
  private cellOf(keys: readonly unknown[]): number {
    const { places } = this;
    if (keys.length !== places.length) return -1;
    let cell = 0;
    for (let index = 0; index < places.length; index++) {
      const key = keys[index];
      // In a set that counts from 0 a key is its own place, which spares most of a term's time.
      const place = typeof key === "number" && key > 0 && this.keys[index][key] === key ? key : places[index].get(key);
      if (place === undefined) return -1;
      cell = cell * places[index].size + place;
    }
    return cell;
  }

  private keysOf(cell: number): unknown[] {
    const keys: unknown[] = [];
    for (let index = this.keys.length - 1; index >= 0; index--) {
      keys.unshift(this.keys[index][cell % this.keys[index].length]);
      cell = Math.floor(cell / this.keys[index].length);
    }
    return keys;
  }

  private placesOf(set: unknown): Map<unknown, number> {
    if (Object(set) !== set || !(Symbol.iterator in (set as object))) this.refuseSets(set);
    const places = new Map<unknown, number>();
    for (const key of set as Iterable<unknown>) {
      if (places.has(key)) throw new InputError(`a set of ${show(this.name)} has the key ${show(key)} twice`);
      if (places.size === MOST_COMBINATIONS) this.refuseSize();
      places.set(key, places.size);
    }
    return places;
  }

  private refuseSets(given: unknown): never {
    const expected = "an array of one or more sets, as in [foods] or [plants, markets]";
    throw new InputError(`the keys of ${show(this.name)} must be ${expected}, but ${show(given)} was found`);
  }

  private refuseSize(): never {
    const remedy = "index it by a list of the combinations that are needed";
    throw new InputError(`${show(this.name)} has more than ${MOST_COMBINATIONS} combinations of keys; ${remedy}`);
  }

  private refuseKeys(keys: readonly unknown[]): never {
    const { name, places } = this;
    const missing = `there is no ${name}(${keys.map(show).join(", ")})`;
    if (keys.length !== places.length) throw new InputError(`${missing}: the count of keys must be ${places.length}`);
    const index = keys.findIndex((key, k) => !places[k].has(key));
    if (index < 0) throw new InputError(`${missing}: it was left out`);
    const key = keys[index];
    const words = this.keys[index].slice(0, 2000).filter((known) => typeof known === "string");
    const hint = typeof key === "string" ? suggestion(key, words) : "";
    throw new InputError(`${missing}: ${show(key)} is not in set ${index + 1}${hint}`);
  }
}
