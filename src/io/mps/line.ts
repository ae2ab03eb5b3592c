import { InputError } from "../../model/input-error.js";
import { decodeText } from "../../model/names.js";
import { parseNumber } from "../number.js";

export const LINE_FEED = 10;
export const RETURN = 13;
export const SPACE = 32;
const DOLLAR = 36;
const FOUR_SPACES = 0x20202020;

/** No valid line has more, so further fields are only counted. */
const MOST_FIELDS = 7;

const LONGEST_WORD = 16;

/** Where the fields of the fixed format start and end. From column 73 on, a punched card had its number. */
const FIXED_FIELDS = [1, 3, 4, 12, 14, 22, 24, 36, 39, 47, 49, 61];
const CARD_WIDTH = 72;

/** One line of an MPS file, split into fields that stay bytes. */
export class Line {
  number = 0;
  count = 0;
  bytes: Uint8Array = new Uint8Array(0);
  readonly start = new Int32Array(MOST_FIELDS + 1);
  readonly end = new Int32Array(MOST_FIELDS + 1);
  from = 0;
  private to = 0;
  private words = new DataView(this.bytes.buffer);

  attach(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Splits at blanks the line that starts at `from`, and returns the position of its line break. */
  splitFree(from: number): number {
    const { bytes, words, start, end } = this;
    const lastWord = bytes.length - 4;
    let count = 0;
    let p = from;
    for (;;) {
      while (p < lastWord && words.getInt32(p, true) === FOUR_SPACES) p += 4;
      let byte = bytes[p];
      while (byte === SPACE) byte = bytes[++p];
      if (byte > SPACE) {
        start[count] = p;
        while (bytes[++p] > SPACE);
        end[count] = p;
        if (count < MOST_FIELDS) count++;
      } else if (byte === LINE_FEED || byte === RETURN) break;
      else if (byte === 0) throw new InputError(`line ${this.number}: found a zero byte, expected text`);
      else p++;
    }
    this.count = count;
    this.from = from;
    return (this.to = p);
  }

  /** Splits by the columns of the fixed format, where names may hold blanks. False if the line does not keep to them. */
  splitFixed(): boolean {
    const { bytes, from } = this;
    const to = Math.min(this.to, from + CARD_WIDTH);
    for (let k = 0; k <= FIXED_FIELDS.length; k += 2) {
      const gapEnd = Math.min(to, from + (FIXED_FIELDS[k] ?? CARD_WIDTH));
      for (let p = from + (FIXED_FIELDS[k - 1] ?? 0); p < gapEnd; p++) if (bytes[p] !== SPACE) return false;
    }
    for (let p = from; p < to; p++) if (bytes[p] < SPACE) return false;
    this.count = 0;
    for (let k = 0; k < FIXED_FIELDS.length; k += 2) {
      let start = from + FIXED_FIELDS[k];
      let end = Math.min(to, from + FIXED_FIELDS[k + 1]);
      while (start < end && bytes[start] === SPACE) start++;
      while (start < end && bytes[end - 1] === SPACE) end--;
      if (start >= end) continue;
      this.start[this.count] = start;
      this.end[this.count++] = end;
    }
    return true;
  }

  /** Drops a trailing comment, which starts with a dollar sign in place of a field. False if there is none. */
  dropComment(): boolean {
    for (let k = this.count - 1; k > 0; k--) {
      if (this.bytes[this.start[k]] !== DOLLAR) continue;
      this.count = k;
      return true;
    }
    return false;
  }

  text(field: number): string {
    return decodeText(this.bytes.subarray(this.start[field], this.end[field]));
  }

  /** The start of a field in upper case, for comparing with keywords. Decoding Latin-1 would cost an exception. */
  word(field: number): string {
    const end = Math.min(this.end[field], this.start[field] + LONGEST_WORD);
    let word = "";
    for (let p = this.start[field]; p < end; p++) word += String.fromCharCode(this.bytes[p]);
    return word.toUpperCase();
  }

  /** The line from a field on. */
  rest(field: number): string {
    return field < this.count ? decodeText(this.bytes.subarray(this.start[field], this.to)).trim() : "";
  }

  /** A field of one or two letters as `keyword` codes it, or 0. */
  keyword(field: number): number {
    const start = this.start[field];
    const length = this.end[field] - start;
    if (length > 2) return 0;
    return this.bytes[start] | SPACE | (length === 2 ? (this.bytes[start + 1] | SPACE) << 8 : 0);
  }

  /** May be infinite, and is NaN if the field is no number. */
  value(field: number): number {
    return parseNumber(this.bytes, this.start[field], this.end[field]);
  }

  fail(problem: string): never {
    throw new InputError(`line ${this.number}: ${problem}`);
  }
}

/** One or two letters as a number, whatever their case. */
export function keyword(letters: string): number {
  const lower = letters.toLowerCase();
  return lower.charCodeAt(0) | (lower.length === 2 ? lower.charCodeAt(1) << 8 : 0);
}
