import { InputError } from "../../model/input-error.js";

export const [QUOTE, BACKSLASH, COMMA, COLON, LINE_FEED] = [...'"\\,:\n'].map((character) => character.charCodeAt(0));
export const [OPEN_ARRAY, OPEN_OBJECT] = [..."[{"].map((character) => character.charCodeAt(0));
/** A closing bracket's code is two above that of its opening one, and a brace's is this bit above a bracket's. */
const BRACE_BIT = OPEN_OBJECT ^ OPEN_ARRAY;
export const opens = (byte: number): boolean => (byte | BRACE_BIT) === OPEN_OBJECT;
export const closes = (byte: number): boolean => (byte | BRACE_BIT) === OPEN_OBJECT + 2;

/** No model format needs more than six levels. */
const MOST_DEPTH = 100;

/** The memory that a byte of JSON takes as text, as objects and as a model. */
const EXPANSION = 12;
/** The memory that an array or an object takes, however short its text. */
const CONTAINER_BYTES = 96;

/** Follows the nesting of JSON as it arrives, before anything is built from it. */
export class Outline {
  length = 0;
  private containers = 0;
  private depth = 0;
  private line = 1;
  private inString = false;
  private escaped = false;

  /** The memory that reading the text so far would take. */
  get bytes(): number {
    return Math.max(EXPANSION * this.length, 2 * this.length + CONTAINER_BYTES * this.containers);
  }

  write(piece: Uint8Array): void {
    this.length += piece.length;
    for (let p = 0; p < piece.length; p++) {
      const byte = piece[p];
      if (byte === LINE_FEED) this.line++;
      if (this.escaped) this.escaped = false;
      else if (byte === QUOTE) this.inString = !this.inString;
      else if (this.inString) this.escaped = byte === BACKSLASH;
      else if (closes(byte)) this.depth = Math.max(0, this.depth - 1);
      else if (opens(byte)) this.open();
    }
  }

  private open(): void {
    this.containers++;
    if (++this.depth > MOST_DEPTH)
      throw new InputError(`line ${this.line}: JSON may be nested at most ${MOST_DEPTH} deep`);
  }
}

/** The memory that reading a whole text would take. One that begins as a string can build nothing else. */
export function memoryFor(text: Uint8Array): number {
  if (text[0] === QUOTE) return EXPANSION * text.length;
  const outline = new Outline();
  outline.write(text);
  return outline.bytes;
}
