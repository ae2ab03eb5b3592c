import { InputError, show } from "../../model/input-error.js";
import { type ModelData, orientedProblem, type Sense, unlessEmpty } from "../../model/model-data.js";
import { decodeText } from "../../model/names.js";
import { Triplets } from "../../model/triplets.js";
import { lowerBound, upperBound } from "../../model/validate.js";
import { Vector } from "../../model/vector.js";
import { ColumnBounds } from "../column-bounds.js";
import { NameTable } from "../name-table.js";
import { type Parser, Warnings, WholeText } from "../parser.js";
import { MARK, restored } from "../portable.js";
import { Headings } from "./headings.js";
import { isPhrase, KEYWORDS, type Section } from "./keywords.js";
import { isRelation, isSign, Scanner } from "./scanner.js";

type Relation = "<" | ">" | "=";

const MIRRORED = { "<": ">", ">": "<", "=": "=" } as const;
const OBJECTIVE = -1;

/** The memory that a byte of the file takes, as text and as a model. */
const EXPANSION = 6;

/** The format allows these in a name, but in `2(x + y)`, `x/2`, `x;` and `x, y` they are hardly meant as part of one. */
const PUNCTUATION = /^\(|[);,]$|\/[\d.]+$/;

/** From the first bracket of a name to the last. */
const SUBSCRIPT = /\[.*\]/s;

/** Reads the CPLEX LP format. */
export class LpParser implements Parser {
  private readonly text = new WholeText();

  constructor(private readonly poll: () => void) {}

  get bytes(): number {
    return EXPANSION * this.text.length;
  }

  write(piece: Uint8Array): void {
    this.text.write(piece);
  }

  end(): ModelData {
    return new Grammar(new Scanner(this.text.take(), this.poll)).file();
  }
}

/** A method for each part of the format, which starts at the part's first token and ends after its last. */
class Grammar {
  private readonly warnings = new Warnings();
  private readonly columns = new NameTable();
  private readonly labels = new NameTable();
  /** The position in `labels` of each row's name, or -1. */
  private readonly rowLabels: number[] = [];
  private readonly bounds = new ColumnBounds(this.columns, this.warnings, () => this.boundLine);
  private boundLine = 0;
  private readonly cost = new Vector();
  private readonly rowLower = new Vector();
  private readonly rowUpper = new Vector();
  private readonly entries = new Triplets();
  private readonly hessian = new Triplets();
  /** The names with `PUNCTUATION` or with blanks in brackets, where they first appear. */
  private readonly punctuated: { name: string; line: number }[] = [];

  private readonly headings: Headings;

  constructor(private readonly input: Scanner) {
    this.headings = new Headings(input, this.columns, this.warnings);
  }

  file(): ModelData {
    const input: Scanner = this.input;
    const sense = KEYWORDS.get(input.word());
    if (sense !== "minimize" && sense !== "maximize") input.expected("Minimize or Maximize");
    input.advance();
    if (input.at(":")) input.fail(`"${sense.slice(0, 3)}:" starts an lp_solve file; only the CPLEX LP format is read`);
    if (input.startsWith(/^multi-objectives?\b/i))
      input.fail("several objectives (multi-objectives) are not supported");
    if (this.atLabel()) this.skip(2);
    const offset = this.expression(OBJECTIVE, true);
    let section = this.headings.afterStatement() ?? input.expected("+, - or a section such as Subject To");
    while (section !== "end") section = this.section(section);
    input.advance();
    if (!input.at("end")) input.expected("nothing after End");
    return this.finish(sense, offset);
  }

  /** Returns the section that follows. */
  private section(section: Section): Section {
    const { input, headings } = this;
    const phrase = isPhrase(input) && section !== "generals";
    if (section === "minimize" || section === "maximize") {
      input.fail("a second objective starts here, and several objectives are not supported");
    }
    if (section === "general constraints") input.fail("the section General Constraints is not supported");
    if (section === "unsupported") {
      input.fail(`the section ${input.text()}${phrase ? ` ${input.text(input.next)}` : ""} is not supported`);
    }
    headings.enter(section);
    this.skip(!phrase ? 1 : section === "semi" ? 3 : 2);
    for (;;) {
      const following =
        section === "constraints" || section === "bounds" ? headings.afterStatement() : headings.inList();
      if (following) return following;
      if (input.at("end")) input.expected("End");
      if (section === "constraints") this.constraint();
      else if (this.atLabel()) this.refuseLabel();
      else if (section === "bounds") this.bound();
      else if (section === "semi") input.fail(`semi-continuous variables, as ${show(input.text())}, are not supported`);
      else this.integer(section === "binaries");
    }
  }

  private refuseLabel(): never {
    const name = this.input.text();
    // If the label is that of an SOS, the scanner says so on reaching its type.
    this.skip(2);
    this.input.fail(`the constraint ${show(name)} stands outside Subject To`);
  }

  private constraint(): void {
    const { input, entries } = this;
    const row = this.rowLower.length;
    const { line } = input.token;
    this.rowLabels.push(this.atLabel() ? this.label() : -1);
    const bounds = { "<": Infinity, ">": -Infinity };
    const limit = (relation: Relation, value: number): void => {
      if (relation !== "<") bounds[">"] = value;
      if (relation !== ">") bounds["<"] = value;
    };

    const before = entries.count;
    const left = this.expression(row, false);
    const relation = this.relation("+, -, <=, >= or =");
    if (entries.count > before) {
      limit(relation, this.signedNumber() - left);
    } else {
      const constant = this.expression(row, true);
      const ranged = relation !== "=" && input.take(relation);
      if (ranged || entries.count > before) limit(MIRRORED[relation], left - constant);
      else limit(relation, constant - left);
      if (ranged) limit(relation, this.signedNumber() - constant);
    }
    if (input.at("-") && input.next.kind === ">") input.fail("indicator constraints are not supported");
    this.endOfStatement("a new line after the right-hand side, which must be one number");
    const subject = (): string => `the constraint on line ${line}`;
    this.rowLower.push(lowerBound(bounds[">"], subject));
    this.rowUpper.push(upperBound(bounds["<"], subject));
  }

  private bound(): void {
    const { input } = this;
    this.boundLine = input.token.line;
    if (input.at("name") && !input.atInfinity()) {
      const column = this.declared("Bounds");
      if (input.word() === "free") {
        input.advance();
        this.setBound(column, ">", -Infinity);
        this.setBound(column, "<", Infinity);
      } else {
        this.setBound(column, this.relation("<=, >=, = or free"), this.signedNumber());
      }
    } else {
      const value = this.signedNumber();
      const relation = this.relation("<=, >= or =");
      const column = this.declared("Bounds");
      this.setBound(column, MIRRORED[relation], value);
      if (relation !== "=" && input.take(relation)) this.setBound(column, relation, this.signedNumber());
    }
  }

  private setBound(column: number, relation: Relation, value: number): void {
    if (relation !== "<") this.bounds.setLower(column, value);
    if (relation !== ">") this.bounds.setUpper(column, value);
  }

  private integer(binary: boolean): void {
    const column = this.declared(binary ? "Binaries" : "Generals");
    if (binary) this.bounds.markBinary(column);
    else this.bounds.markInteger(column);
  }

  /** Adds the terms to a row or to the objective, and returns the sum of the constants. A section may follow the `last`. */
  private expression(row: number, last: boolean): number {
    const { input } = this;
    let constant = 0;
    for (let first = true; ; first = false) {
      if (!isSign(input.token.kind)) {
        // Only the objective may be empty.
        if (!first || !(input.at("number") || input.at("[") || this.atVariable(row === OBJECTIVE))) return constant;
      }
      const sign = this.sign();
      if (input.at("[")) this.brackets(row, sign);
      else if (row !== OBJECTIVE && first && input.atInfinity() && !isSign(input.next.kind)) {
        // Infinity is a whole side; within a sum the word can only be a variable.
        if (sign > 0 || input.next.kind !== "<") this.headings.suspect("infinity");
        constant += sign * input.number();
      } else if (!input.at("number")) this.addTerm(row, sign);
      else {
        const value = sign * input.number();
        if (input.take("*") || this.atVariable(last)) this.addTerm(row, value);
        else constant += value;
      }
    }
  }

  private addTerm(row: number, value: number): void {
    const { input } = this;
    if (!Number.isFinite(value)) input.fail(`the coefficient of ${show(input.text())} is too large`);
    const column = this.variable();
    if (input.at("^") || input.at("*")) input.fail("a quadratic term must stand in brackets: [ x ^ 2 + 2 x * y ] / 2");
    if (row === OBJECTIVE) this.cost.set(column, this.cost.get(column) + value);
    else this.entries.add(row, column, value);
  }

  private brackets(row: number, sign: number): void {
    const input: Scanner = this.input;
    if (row !== OBJECTIVE) input.fail("quadratic constraints are not supported");
    input.advance();
    for (let first = true; !input.take("]"); first = false) {
      if (!first && !input.at("+") && !input.at("-")) input.expected("+, - or ]");
      const value = sign * this.sign() * (input.at("number") ? input.number() : 1);
      input.take("*");
      const column = this.variable();
      const product = input.take("*");
      if (!product) this.two("^", "^ 2, or * and a variable");
      const other = product ? this.variable() : column;
      this.hessian.addSymmetric(column, other, column === other ? value : value / 2);
    }
    this.two("/", "/ 2 after the brackets");
  }

  private two(operator: "^" | "/", expected: string): void {
    const { input } = this;
    if (!input.take(operator) || Number(input.text()) !== 2) input.expected(expected);
    input.advance();
  }

  private variable(): number {
    const { input } = this;
    if (!input.at("name")) input.expected("a variable");
    const column = this.columns.intern(input.bytes, input.token.start, input.token.end);
    if (column === this.cost.length) {
      const name = input.text();
      if (/^nan$/i.test(name)) input.expected("a number or a variable");
      if (/[\s\u2212\u2264\u2265\u2013]/.test(name.replace(SUBSCRIPT, "")))
        input.expected("a name without Unicode blanks, dashes or relations");
      if (isPunctuated(name) || name.includes(" ")) this.punctuated.push({ name, line: input.token.line });
      this.cost.push(0);
    }
    input.advance();
    return column;
  }

  /** A variable that should have appeared already; a new one is most likely mistyped. */
  private declared(section: string): number {
    const { line } = this.input.token;
    const known = this.columns.size;
    const column = this.variable();
    if (column === known) {
      const text = (): string =>
        `line ${line}: ${show(this.columns.name(column))} in ${section} is in no constraint and not in the objective`;
      this.warnings.add("undeclared", text);
    }
    return column;
  }

  private label(): number {
    const { input, labels } = this;
    const position = labels.size;
    if (labels.intern(input.bytes, input.token.start, input.token.end) < position) {
      input.fail(`duplicate constraint ${show(input.text())}`);
    }
    this.skip(2);
    return position;
  }

  private relation(expected: string): Relation {
    const { kind } = this.input.token;
    if (!isRelation(kind)) return this.input.expected(expected);
    this.input.advance();
    return kind;
  }

  private sign(): number {
    let sign = 1;
    for (; this.input.at("+") || this.input.at("-"); this.input.advance()) if (this.input.at("-")) sign = -sign;
    return sign;
  }

  private signedNumber(): number {
    return this.sign() * this.input.number() + 0;
  }

  private endOfStatement(expected: string): void {
    const { input } = this;
    if (input.token.firstOnLine || input.at("end") || this.atLabel()) return;
    if (!this.headings.afterStatement()) input.expected(expected);
  }

  private atLabel(): boolean {
    return this.input.next.kind === ":" && (this.input.at("name") || this.input.at("number"));
  }

  private atVariable(sectionMayStart: boolean): boolean {
    return this.input.at("name") && !this.atLabel() && !(sectionMayStart && this.headings.endsSum());
  }

  private skip(tokens: number): void {
    for (let k = 0; k < tokens; k++) this.input.advance();
  }

  /** A constraint without a name is called `c1`, `c2`, … by its place. */
  private rowNames(packedLabels: Uint8Array): string[] {
    const labels = decodeText(packedLabels).split("\n");
    const given = this.rowLabels.map((label) => (label < 0 ? "" : labels[label]));
    const taken = new Set(given);
    return given.map((name, i) => {
      if (name) return name;
      let made = `c${i + 1}`;
      while (taken.has(made)) made += "_";
      return made;
    });
  }

  private warnOfPunctuation(): void {
    const encoder = new TextEncoder();
    for (const { name, line } of this.punctuated) {
      const bare = isPunctuated(name) ? name.replace(PUNCTUATION, "") : name.replaceAll(" ", "");
      const bytes = encoder.encode(bare);
      if (this.columns.find(bytes, 0, bytes.length) < 0) continue;
      const text = (): string =>
        `line ${line}: ${show(name)} is read as a name, and is another variable than ${show(bare)}`;
      this.warnings.add("punctuation", text);
    }
  }

  private finish(sense: Sense, offset: number): ModelData {
    const { columns, input } = this;
    const cost = this.cost.snapshot();
    if (!Number.isFinite(offset) || !cost.every(Number.isFinite)) throw new InputError("the objective overflows");
    const problem = orientedProblem(sense, {
      offset,
      cost,
      ...this.bounds.finish("lp"),
      rowLower: this.rowLower.snapshot(),
      rowUpper: this.rowUpper.snapshot(),
      matrix: this.entries.compress(this.rowLower.length, columns.size),
      hessian: unlessEmpty(this.hessian.compress(columns.size, columns.size)),
    });
    const name = input.comments.map((text) => /^Problem name: *(.*)/s.exec(text)?.[1]).find(Boolean) ?? "";
    const [columnNames, labels] = [columns.pack(), this.labels.pack()];
    this.warnings.checkEncoding(columnNames, labels);
    this.warnOfPunctuation();
    this.headings.warnOfSuspects();
    const rowNames = this.rowLabels.includes(-1) ? this.rowNames(labels) : labels;
    const data = { name, sense, problem, columnNames, rowNames, warnings: this.warnings.list() };
    return input.comments.includes(MARK) ? restored(data) : data;
  }
}

/** A name with both parentheses, such as `x(1,2)`, is usual. */
function isPunctuated(name: string): boolean {
  return PUNCTUATION.test(name) && !(name.endsWith(")") && name.includes("("));
}
