import { InputError, show, TooLargeError } from "../model/input-error.js";
import type { ModelData } from "../model/model-data.js";
import { decodeText } from "../model/names.js";
import { type Limits, Stopped } from "../run/limits.js";
import { MIB, type ReadOptions } from "../run/options.js";
import { type ForeignJson, JsonParser } from "./json/parser.js";
import { LpParser } from "./lp/parser.js";
import { MpsParser } from "./mps/parser.js";
import { concatenate, type Format, type Parser } from "./parser.js";
import type { Sink } from "./sink.js";

/** What the command and the server add to the options of reading. */
export interface ReadControl {
  /** Reading stops at these limits, but reserves nothing. */
  readonly limits?: Limits;
  readonly foreignJson?: ForeignJson;
}

/** The encoding and the format are told from this many bytes. */
const HEAD = 4096;

/** The limits are polled after each such piece. */
const PIECE = 1 << 18;

/** Models shrink some tens of times. Far more than that, beyond a small size, is a file made to waste time. */
const MOST_EXPANSION = 400;
const ANY_EXPANSION = 16 * MIB;

/** Finds out the encoding and the format of an input, and hands it to the parser within the limits. */
export class ModelReader implements Sink {
  compressedBytes = 0;
  private total = 0;
  private head: Uint8Array = new Uint8Array(0);
  private utf16: InstanceType<typeof TextDecoder> | null = null;
  private parser: Parser | null = null;

  constructor(
    private readonly options: Required<ReadOptions>,
    private readonly control: ReadControl,
  ) {}

  get mostBytes(): number {
    const expanded =
      this.compressedBytes > 0 ? Math.max(ANY_EXPANSION, MOST_EXPANSION * this.compressedBytes) : Infinity;
    return Math.min(this.options.inputLimit * MIB, expanded);
  }

  get mayBeMps(): boolean {
    return this.options.format === "auto" || this.options.format === "mps";
  }

  admit(bytes: number): void {
    if (bytes <= this.mostBytes) return;
    if (this.mostBytes < this.options.inputLimit * MIB) {
      throw new TooLargeError(
        `the input is larger than ${MOST_EXPANSION} times its compressed size; decompress it first`,
      );
    }
    throw new TooLargeError(`the input is larger than the input limit of ${this.options.inputLimit} MiB`);
  }

  poll(held = this.parser?.bytes ?? 0): void {
    const { limits } = this.control;
    limits?.poll();
    if (limits && held > limits.bytesLeft) {
      throw new Stopped("memory-limit", "reading the model would pass the memory limit");
    }
  }

  write(bytes: Uint8Array): void {
    this.admit((this.total += bytes.length));
    for (let from = 0; from < bytes.length; from += PIECE) {
      // One kind of array, whatever was given, keeps the parsers' loops monomorphic.
      const piece = new Uint8Array(bytes.buffer, bytes.byteOffset + from, Math.min(PIECE, bytes.length - from));
      if (this.parser) this.parser.write(this.recoded(piece));
      else if (this.head.length === 0 && piece.length >= HEAD) this.begin(piece);
      else if ((this.head = concatenate([this.head, piece])).length >= HEAD) this.begin(this.head);
      this.poll();
    }
  }

  end(): ModelData {
    const data = (this.parser ?? this.begin(this.head)).end();
    // A stream that is closing still refers to this reader, and would keep the parser's tables through the solve.
    this.parser = null;
    return data;
  }

  private begin(head: Uint8Array): Parser {
    const encoding = wideEncodingOf(head);
    if (encoding) this.utf16 = new TextDecoder(encoding);
    let text = this.recoded(head);
    while (text[0] === 0xef && text[1] === 0xbb && text[2] === 0xbf) text = text.subarray(3);
    const { format } = this.options;
    this.parser = this.parserFor(format === "auto" ? formatOf(text) : format);
    this.parser.write(text);
    return this.parser;
  }

  private parserFor(format: Format): Parser {
    const poll = (): void => this.poll();
    if (format === "mps") return new MpsParser();
    return format === "lp" ? new LpParser(poll) : new JsonParser(poll, this.control.foreignJson);
  }

  private recoded(piece: Uint8Array): Uint8Array {
    return this.utf16 ? new TextEncoder().encode(this.utf16.decode(piece, { stream: true })) : piece;
  }
}

/** By the byte-order mark, or by the zero half of the first character, which is ASCII in every format. */
function wideEncodingOf([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | null {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new InputError("the file is encoded as UTF-32; save it as UTF-8");
  }
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) return "utf-16le";
  return (a === 0xfe && b === 0xff) || (a === 0 && b > 0) ? "utf-16be" : null;
}

function formatOf(head: Uint8Array): Format {
  const text = decodeText(head.subarray(0, HEAD));
  const start = text.search(/[^\t-\r ]/);
  if (start < 0) {
    const blank = `the file starts with ${HEAD} blank bytes, so its format must be stated`;
    throw new InputError(head.length < HEAD ? "the file is empty" : blank);
  }
  const opening = text.slice(start);
  if (/^(\*|(NAME|ROWS|OBJSENSE?|OBJNAME)\b)/i.test(opening)) return "mps";
  if (/^(\\|(min|max)(imi[sz]e|imum)?\b)/i.test(opening)) return "lp";
  if (opening.startsWith("{")) return "json";
  if (opening.includes("\0")) throw new InputError("the file is binary; expected an MPS, LP or JSON model as text");
  const line = text.slice(0, start).split(/\r\n?|\n/).length;
  const expected = "an MPS file (NAME or ROWS), an LP file (Minimize or Maximize) or a JSON model ({)";
  throw new InputError(`line ${line}: expected the start of ${expected}, found ${show(opening.split(/[\r\n]/)[0])}`);
}
