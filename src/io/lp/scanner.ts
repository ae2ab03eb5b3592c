import { InputError, show } from "../../model/input-error.js";
import { decodeText } from "../../model/names.js";
import { parseNumber } from "../number.js";

/** Any other token is one character, and is its own kind. */
export type Kind = "name" | "number" | "<" | ">" | "=" | "+" | "-" | ":" | "[" | "]" | "^" | "*" | "/" | "end";

export interface Token {
  kind: Kind;
  start: number;
  end: number;
  line: number;
  firstOnLine: boolean;
  /** The bytes before it on its line. */
  indent: number;
}

const code = (character: string): number => character.charCodeAt(0);
const [LINE_FEED, RETURN, SPACE, BACKSLASH, ASTERISK, POINT, SLASH, PLUS, MINUS, LESS, GREATER, EQUAL, LETTER_E] = [
  ..."\n\r \\*./+-<>=e",
].map(code);
const [OPEN, CLOSE, CARET, COLON] = [..."[]^:"].map(code);

const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > SPACE && !"<>=+-:[]^*\\".includes(String.fromCharCode(byte))),
);

const POLL_EVERY = 1 << 16;
const LONGEST_PHRASE = 20;

/** Splits an LP file into tokens, and looks one ahead. */
export class Scanner {
  token = blankToken();
  next = blankToken();
  /** Those before the first token. */
  readonly comments: string[] = [];
  private position = 0;
  private line = 1;
  private lineStart = 0;
  private count = 0;

  constructor(
    readonly bytes: Uint8Array,
    private readonly poll: () => void,
    origin?: Scanner,
  ) {
    if (origin) {
      this.token = { ...origin.token };
      this.next = { ...origin.next };
      ({ position: this.position, line: this.line, lineStart: this.lineStart, count: this.count } = origin);
    } else {
      this.advance();
      this.advance();
    }
  }

  /** A scanner at the same place, for looking further ahead. */
  fork(): Scanner {
    return new Scanner(this.bytes, this.poll, this);
  }

  advance(): void {
    const spent = this.token;
    this.token = this.next;
    this.next = this.scan(spent);
    if (++this.count % POLL_EVERY === 0) this.poll();
  }

  at(kind: Kind): boolean {
    return this.token.kind === kind;
  }

  /** Passes a token of this kind, if there is one. */
  take(kind: Kind): boolean {
    if (!this.at(kind)) return false;
    this.advance();
    return true;
  }

  text(token = this.token): string {
    return decodeText(this.bytes.subarray(token.start, token.end));
  }

  /** A short name in lower case, for comparing with keywords; otherwise nothing. */
  word({ kind, start, end } = this.token): string {
    if (kind !== "name" || end - start > "minimize".length) return "";
    let word = "";
    for (let p = start; p < end; p++) word += String.fromCharCode(this.bytes[p]);
    return word.toLowerCase();
  }

  /** Tests the bytes from the token on, for keywords with a hyphen. */
  startsWith(pattern: RegExp): boolean {
    const { start } = this.token;
    return pattern.test(String.fromCharCode(...this.bytes.subarray(start, start + LONGEST_PHRASE)));
  }

  atInfinity(): boolean {
    const word = this.word();
    return word === "inf" || word === "infinity";
  }

  number(): number {
    const value = parseNumber(this.bytes, this.token.start, this.token.end);
    if (Number.isNaN(value)) this.expected("a number");
    this.advance();
    return value;
  }

  fail(problem: string): never {
    throw new InputError(`line ${this.token.line}: ${problem}`);
  }

  expected(what: string): never {
    const found = this.at("end") ? "the end of the file, with no End: it may have been cut off" : show(this.text());
    this.fail(`expected ${what}, found ${found}`);
  }

  private scan(token: Token): Token {
    const { bytes } = this;
    const lineBefore = this.line;
    const start = this.skipBlanks();
    const byte = bytes[start];
    let end = start + 1;
    if (start >= bytes.length) {
      token.kind = "end";
    } else if (isDigit(byte) || (byte === POINT && isDigit(bytes[end]))) {
      token.kind = "number";
      end = this.numberEnd(start);
    } else if (IN_NAME[byte] && !(byte === SLASH && this.token.kind === "]")) {
      token.kind = "name";
      end = this.nameEnd(start);
    } else {
      if (byte === COLON && bytes[end] === COLON && /^s[12]$/.test(this.word())) {
        this.fail("SOS constraints are not supported");
      }
      const paired = isRelationByte(byte) && isRelationByte(bytes[end]) && (byte === EQUAL || bytes[end] === EQUAL);
      token.kind = String.fromCharCode(paired && byte === EQUAL ? bytes[end] : byte) as Kind;
      if (paired) end++;
    }
    token.start = start;
    token.end = this.position = end;
    token.line = token.kind === "end" ? lineBefore : this.line;
    token.firstOnLine = this.line > lineBefore || this.count === 0;
    token.indent = start - this.lineStart;
    return token;
  }

  private nameEnd(start: number): number {
    const { bytes } = this;
    for (let p = start; ;) {
      while (p < bytes.length && IN_NAME[bytes[p]]) p++;
      // The first word is the sense, as in `min[ x ^ 2 ] / 2`.
      const end = bytes[p] === OPEN && this.count > 0 ? this.subscriptEnd(start, p) : p;
      if (end === p) return p;
      p = end;
    }
  }

  /**
   * Brackets that touch a name are part of it, with whatever a modelling tool has for an index: `x[-1,New York]`. If they
   * hold quadratic terms they are not, and end where they open.
   */
  private subscriptEnd(name: number, open: number): number {
    const { bytes } = this;
    let p = open;
    for (let depth = 0; bytes[p] >= SPACE; p++) {
      if (bytes[p] === CARET || bytes[p] === ASTERISK) return open;
      if (bytes[p] === OPEN) depth++;
      else if (bytes[p] === CLOSE && --depth === 0) return p + 1;
    }
    throw new InputError(
      `line ${this.line}: the name in ${show(decodeText(bytes.subarray(name, p)))} has a [ without a ]`,
    );
  }

  private skipBlanks(): number {
    const { bytes } = this;
    let p = this.position;
    for (; p < bytes.length; p++) {
      const byte = bytes[p];
      if (byte === BACKSLASH) p = this.skipComment(p) - 1;
      else if (byte > SPACE) break;
      else if (byte === LINE_FEED || (byte === RETURN && bytes[p + 1] !== LINE_FEED)) {
        this.line++;
        this.lineStart = p + 1;
      } else if (byte === 0) throw new InputError(`line ${this.line}: found a zero byte, expected text`);
    }
    return p;
  }

  /** To the end of the line, or of a `\* … *\` within it. */
  private skipComment(start: number): number {
    const { bytes } = this;
    const closable = bytes[start + 1] === ASTERISK;
    let p = start + 1;
    for (; p < bytes.length && bytes[p] !== LINE_FEED && bytes[p] !== RETURN; p++) {
      if (closable && p > start + 2 && bytes[p] === BACKSLASH && bytes[p - 1] === ASTERISK) return p + 1;
    }
    if (this.count === 0 && this.comments.length < 8)
      this.comments.push(decodeText(bytes.subarray(start + 1, p)).trim());
    return p;
  }

  /** Takes in stray points and commas, so that `1,5` is a bad number and not 1 times a variable `,5`. */
  private numberEnd(start: number): number {
    const { bytes } = this;
    let p = start;
    while (isDigit(bytes[p]) || bytes[p] === POINT || bytes[p] === code(",")) p++;
    const exponent = bytes[p + 1] === PLUS || bytes[p + 1] === MINUS ? p + 2 : p + 1;
    if ((bytes[p] | SPACE) !== LETTER_E || !isDigit(bytes[exponent])) return p;
    for (p = exponent; isDigit(bytes[p]);) p++;
    return p;
  }
}

export function isSign(kind: Kind): boolean {
  return kind === "+" || kind === "-";
}

export function isRelation(kind: Kind): kind is "<" | ">" | "=" {
  return kind === "<" || kind === ">" || kind === "=";
}

function blankToken(): Token {
  return { kind: "end", start: 0, end: 0, line: 1, firstOnLine: true, indent: 0 };
}

function isDigit(byte: number): boolean {
  return byte >= 48 && byte <= 57;
}

function isRelationByte(byte: number): boolean {
  return byte === LESS || byte === GREATER || byte === EQUAL;
}
