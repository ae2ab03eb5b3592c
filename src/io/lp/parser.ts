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
import { KEYWORDS, SECOND_WORDS, type Section } from "./keywords.js";
import { Scanner } from "./scanner.js";

type Relation = "<" | ">" | "=";

const MIRRORED = { "<": ">", ">": "<", "=": "=" } as const;
const OBJECTIVE = -1;

/** The memory that a byte of the file takes, as text and as a model. */
const EXPANSION = 6;

/** The format allows these in a name, but in `2(x + y)`, `x/2`, `x;` and `x, y` they are hardly meant as part of one. */
const PUNCTUATION = /^\(|[);,]$|\/[\d.]+$/;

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
  private readonly bounds = new ColumnBounds(this.columns, this.warnings);
  private readonly cost = new Vector();
  private readonly rowLower = new Vector();
  private readonly rowUpper = new Vector();
  private readonly entries = new Triplets();
  private readonly hessian = new Triplets();
  /** The names with `PUNCTUATION`, where they first appear. */
  private readonly punctuated: { name: string; line: number }[] = [];

  constructor(private readonly input: Scanner) {}

  file(): ModelData {
    const input: Scanner = this.input;
    const sense = KEYWORDS.get(input.word());
    if (sense !== "minimize" && sense !== "maximize") input.expected("Minimize or Maximize");
    input.advance();
    if (input.at(":")) input.fail(`"${sense.slice(0, 3)}:" starts an lp_solve file; only the CPLEX LP format is read`);
    if (this.atLabel()) this.skip(2);
    const offset = this.expression(OBJECTIVE);
    for (let section; (section = this.keyword()) !== "end";) {
      if (!section) input.expected("+, - or a section such as Subject To");
      this.section(section);
    }
    input.advance();
    if (!input.at("end")) input.expected("nothing after End");
    return this.finish(sense, offset);
  }

  private section(section: Section): void {
    const { input } = this;
    if (section === "minimize" || section === "maximize") input.fail("a second objective is not supported");
    if (section === "unsupported") input.fail(`the section ${input.text()} is not supported`);
    this.skip(SECOND_WORDS.has(input.word()) ? 2 : 1);
    if (section === "semi" && input.take("-")) input.advance();
    while (!this.keyword()) {
      if (input.at("end")) input.expected("End");
      if (section === "constraints") this.constraint();
      else if (section === "bounds") this.bound();
      else if (section === "semi") input.fail(`semi-continuous variables, as ${show(input.text())}, are not supported`);
      else this.integer(section === "binaries");
    }
  }

  /** The section that starts here. The same word is a name where only a name makes sense. */
  private keyword(): Section | undefined {
    const { input } = this;
    const { token, next } = input;
    const word = input.word();
    const section = KEYWORDS.get(word);
    if (!section) return undefined;
    const second = SECOND_WORDS.get(word);
    if (second) return next.kind === "name" && input.text(next).toLowerCase() === second ? section : undefined;
    if (!next.firstOnLine && (next.kind === ":" || next.kind in MIRRORED || input.word(next) === "free"))
      return undefined;
    if (token.firstOnLine) return section;
    return next.kind !== "+" && next.kind !== "-" && this.columns.find(input.bytes, token.start, token.end) < 0
      ? section
      : undefined;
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
    const left = this.expression(row);
    const relation = this.relation("+, -, <=, >= or =");
    if (entries.count > before) {
      limit(relation, this.signedNumber() - left);
    } else {
      const constant = this.expression(row);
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
    if (input.at("name") && !this.atInfinity()) {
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

  /** Adds the terms to a row or to the objective, and returns the sum of the constants. */
  private expression(row: number): number {
    const { input } = this;
    let constant = 0;
    for (let first = true; ; first = false) {
      const signed = input.at("+") || input.at("-");
      if (!signed && (!first || !(input.at("number") || input.at("[") || this.atVariable()))) return constant;
      const sign = this.sign();
      if (input.at("[")) this.brackets(row, sign);
      else if (row !== OBJECTIVE && this.atInfinity()) constant += sign * input.number();
      else if (!input.at("number")) this.addTerm(row, sign);
      else {
        const value = sign * input.number();
        if (input.take("*") || this.atVariable()) this.addTerm(row, value);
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
      if (/[\s\u2212\u2264\u2265\u2013]/.test(name))
        input.expected("a name without Unicode blanks, dashes or relations");
      if (isPunctuated(name)) this.punctuated.push({ name, line: input.token.line });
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
    if (!(kind in MIRRORED)) this.input.expected(expected);
    this.input.advance();
    return kind as Relation;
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
    if (!input.token.firstOnLine && !input.at("end") && !this.atLabel() && !this.keyword()) input.expected(expected);
  }

  private atLabel(): boolean {
    return this.input.next.kind === ":" && (this.input.at("name") || this.input.at("number"));
  }

  private atVariable(): boolean {
    return this.input.at("name") && !this.atLabel() && !this.keyword();
  }

  private atInfinity(): boolean {
    const word = this.input.word();
    return word === "inf" || word === "infinity";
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
      const bare = name.replace(PUNCTUATION, "");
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
    const rowNames = this.rowLabels.includes(-1) ? this.rowNames(labels) : labels;
    const data = { name, sense, problem, columnNames, rowNames, warnings: this.warnings.list() };
    return input.comments.includes(MARK) ? restored(data) : data;
  }
}

/** A name with both parentheses, such as `x(1,2)`, is usual. */
function isPunctuated(name: string): boolean {
  return PUNCTUATION.test(name) && !(name.endsWith(")") && name.includes("("));
}
