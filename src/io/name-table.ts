import { decodeText } from "../model/names.js";
import { resized, roomFor } from "../model/vector.js";

const LINE_FEED = 10;

/** Numbers the names of a file in order of appearance, without making a string of any. */
export class NameTable {
  size = 0;
  /** The names, each followed by a line feed. */
  private text = new Uint8Array(64);
  private start = new Int32Array(16);
  /** Open addressing over pairs of a hash and a position plus one, at most two thirds full. */
  private slots = new Int32Array(16);
  /** Names chosen to collide could make reading quadratic. The seed changes no result. */
  private readonly seed = (Math.random() * 2 ** 30) | 0;

  get bytes(): number {
    return this.start[this.size] + 4 * (this.size + this.slots.length);
  }

  /** The position of a name, or -1. */
  find(bytes: Uint8Array, from: number, to: number): number {
    return this.slots[this.probe(this.hash(bytes, from, to), bytes, from, to) + 1] - 1;
  }

  /** The position of a name, which is added if it is new. */
  intern(bytes: Uint8Array, from: number, to: number): number {
    const hash = this.hash(bytes, from, to);
    const slot = this.probe(hash, bytes, from, to);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.append(bytes, from, to);
    this.slots[slot] = hash;
    this.slots[slot + 1] = this.size;
    if (3 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  matches(position: number, bytes: Uint8Array, from: number, to: number): boolean {
    const { text, start } = this;
    const shift = start[position] - from;
    if (start[position + 1] - 1 - shift !== to) return false;
    for (let p = to - 1; p >= from; p--) if (text[p + shift] !== bytes[p]) return false;
    return true;
  }

  name(position: number): string {
    return decodeText(this.text.subarray(this.start[position], this.start[position + 1] - 1));
  }

  pack(): Uint8Array {
    return this.text.slice(0, this.start[this.size]);
  }

  private hash(bytes: Uint8Array, from: number, to: number): number {
    let hash = this.seed;
    for (let p = from; p < to; p++) hash = Math.imul(hash ^ bytes[p], 0x2c1b3c6d);
    return hash ^ (hash >>> 15);
  }

  /** The slot that holds the name, or the empty one where it belongs. */
  private probe(hash: number, bytes: Uint8Array, from: number, to: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = hash & mask;
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.matches(slots[slot + 1] - 1, bytes, from, to))) {
      slot = (slot + 2) & mask;
    }
    return slot;
  }

  private append(bytes: Uint8Array, from: number, to: number): void {
    let end = this.start[this.size];
    if (end + to - from >= this.text.length) this.text = resized(this.text, roomFor(end + to - from));
    if (this.size + 1 === this.start.length) this.start = resized(this.start, roomFor(this.start.length));
    const { text } = this;
    for (let p = from; p < to; p++) text[end++] = bytes[p];
    text[end++] = LINE_FEED;
    this.start[++this.size] = end;
  }

  private rehash(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(roomFor(old.length)));
    const mask = slots.length - 2;
    for (let k = 0; k < old.length; k += 2) {
      if (old[k + 1] === 0) continue;
      let slot = old[k] & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[k];
      slots[slot + 1] = old[k + 1];
    }
  }
}
