import { show } from "../../model/input-error.js";
import type { NameTable } from "../name-table.js";
import type { Warnings } from "../parser.js";
import { isPhrase, keywordAt, type Section } from "./keywords.js";
import { isRelation, isSign, type Scanner, type Token } from "./scanner.js";

/**
 * Tells the heading of a section from a variable of the same spelling, with a method for each kind of place where both
 * could stand. The grammar decides if it can, then the layout; what is left is a guess, and gets a warning.
 */
export class Headings {
  /** The current section and its heading. */
  private section: Section = "minimize";
  private heading: Token;
  /** The indentation of the current list's entries, or -1 before one has started a line. */
  private entryIndent = -1;
  /** No relation follows the terms before this position. */
  private termsEnd = 0;
  /** Words that were read as something else, which is doubtful only if they turn out to be variables. */
  private readonly suspects = new Map<number, { token: Token; reading: string }>();
  private lastWarned = -1;

  constructor(
    private readonly input: Scanner,
    private readonly columns: NameTable,
    private readonly warnings: Warnings,
  ) {
    this.heading = { ...input.token };
  }

  enter(section: Section): void {
    this.section = section;
    this.heading = { ...this.input.token };
    this.entryIndent = -1;
  }

  /** Whether a section starts where a sum may end or go on with a variable: after a number, or in an empty objective. */
  endsSum(): boolean {
    const { input } = this;
    const { token, next } = input;
    const section = keywordAt(input);
    if (!section) return false;
    if (isPhrase(input) || next.kind === "end") return true;
    if (isRelation(next.kind) || next.kind === "^" || next.kind === "*") return false;
    if (isSign(next.kind)) {
      if (!token.firstOnLine) return false;
      const opens = section === "bounds" ? this.boundFollows() : section === "constraints" && this.relationFollows();
      return opens && this.suspect();
    }
    const after = this.fork();
    const following = keywordAt(after);
    if (this.section === "constraints" && !token.firstOnLine && next.firstOnLine) return false;
    if (!following || after.next.kind === ":" || isRelation(after.next.kind)) return true;
    if (section === "end") return false;
    if (!token.firstOnLine && (next.firstOnLine || this.isColumn())) return false;
    // What is left is an empty section, or a section that starts with a variable named like a keyword.
    if (this.isColumn(next)) return this.suspect();
    if (following === "constraints" && !isSign(after.next.kind)) return false;
    if (section === "constraints") return this.suspect();
    if (token.firstOnLine && token.indent <= next.indent) return this.suspect();
    return !token.firstOnLine && section === "bounds" && this.warn("a section");
  }

  /** The section that starts after the objective, a constraint or a bound. */
  afterStatement(): Section | undefined {
    const { input } = this;
    const { token, next } = input;
    const section = this.keyword();
    if (!section || isPhrase(input) || next.kind === "end") return section;
    if (next.kind === ":" || isRelation(next.kind)) return undefined;
    if (this.section === "bounds" && input.word(next) === "free" && !next.firstOnLine) return undefined;
    if (!token.firstOnLine && this.isColumn()) return undefined;
    if (this.section === "constraints" && isSign(next.kind)) {
      const opens = section === "bounds" ? this.boundFollows() : section === "constraints" && next.firstOnLine;
      if (!opens) return undefined;
      this.suspect();
    }
    // As in `x >= 2 gen`, where a variable may have been meant.
    if (!token.firstOnLine && next.firstOnLine && section !== "constraints") this.warn("a section");
    return section;
  }

  /** The section that starts in a list of variables, where the grammar allows nearly any word. */
  inList(): Section | undefined {
    const { token } = this.input;
    const section = this.keyword();
    if (section && this.endsList(section)) return section;
    if (token.firstOnLine) this.entryIndent = token.indent;
    return undefined;
  }

  /** Notes that the token is not read as a variable, although one could stand there. */
  suspect(reading = "a section"): true {
    const { token } = this.input;
    this.suspects.set(token.start, { token: { ...token }, reading });
    return true;
  }

  /** To be called when all variables are known. */
  warnOfSuspects(): void {
    for (const { token, reading } of this.suspects.values()) if (this.isColumn(token)) this.warn(reading, token);
  }

  /** `General constraints` may also be a list that starts with a variable `constraints`. */
  private keyword(): Section | undefined {
    const { input } = this;
    const section = keywordAt(input);
    return section === "general constraints" && isPhrase(input) && this.isColumn(input.next) ? "generals" : section;
  }

  private endsList(section: Section): boolean {
    const { input, heading } = this;
    const { token, next } = input;
    const amongEntries = token.line > heading.line && (!token.firstOnLine || token.indent > heading.indent);
    if (!this.isColumn()) {
      const likeEntry = amongEntries && (!token.firstOnLine || token.indent === this.entryIndent);
      if (likeEntry && section !== "end" && !isPhrase(input) && !this.statementFollows()) this.warn("a section");
      return true;
    }
    // The file may have been cut off after a variable `end`.
    if (next.kind === "end") return !amongEntries || this.warn("a section");
    if (this.statementFollows() || (isPhrase(input) && !this.isColumn(next))) return true;
    const opensList = section === "generals" || section === "binaries" || section === "semi";
    const mayBeEmpty = (section === "bounds" || section === "constraints") && keywordAt(this.fork());
    if (!opensList && !mayBeEmpty) return false;
    if (!heading.firstOnLine) return !token.firstOnLine ? !this.warn("a variable") : this.warn("a section");
    if (!token.firstOnLine || amongEntries) return false;
    if (this.entryIndent > token.indent || (next.firstOnLine && next.indent > token.indent)) return true;
    // Nothing is indented, as PuLP and JuMP write it. Their headings have capitals.
    const isHeading = section !== this.section && this.isLowerCase(token) === this.isLowerCase(heading);
    this.warn(isHeading ? "a section" : "a variable");
    return isHeading;
  }

  /** Whether the next tokens are a bound or a constraint, and no part of a list. */
  private statementFollows(): boolean {
    const after = this.fork();
    if (!after.at("name")) return true;
    const { kind } = after.next;
    if (kind === ":" || isRelation(kind)) return true;
    if (keywordAt(after)) return false;
    return kind === "name" ? after.word(after.next) === "free" && !this.isColumn(after.next) : kind !== "end";
  }

  /** Whether the next tokens start a bound such as `-1 <= x`. */
  private boundFollows(): boolean {
    const after = this.fork();
    while (isSign(after.token.kind)) after.advance();
    if (!after.at("number") && !after.atInfinity()) return false;
    after.advance();
    return isRelation(after.token.kind) && after.next.kind === "name";
  }

  /** Whether the next terms are the left side of a constraint. */
  private relationFollows(): boolean {
    if (this.input.token.start < this.termsEnd) return false;
    const after = this.fork();
    for (; !after.at("end") && !after.at(":"); after.advance()) {
      if (isRelation(after.token.kind)) return true;
      if (after.at("name") && (after.next.kind === "name" || after.next.kind === "number")) break;
    }
    this.termsEnd = after.token.start;
    return false;
  }

  /** A scanner at the next token. */
  private fork(): Scanner {
    const after = this.input.fork();
    after.advance();
    return after;
  }

  private isColumn({ start, end } = this.input.token): boolean {
    return this.columns.find(this.input.bytes, start, end) >= 0;
  }

  private isLowerCase(token: Token): boolean {
    return this.input.text(token) === this.input.word(token);
  }

  private warn(reading: string, token = this.input.token): true {
    const text = (): string =>
      `line ${token.line}: ${show(this.input.text(token))} could be a keyword or a variable, and is read as ${reading}; ` +
      "rename the variable if that is wrong";
    if (token.start !== this.lastWarned) this.warnings.add(`keyword as ${reading}`, text);
    this.lastWarned = token.start;
    return true;
  }
}
