import { InputError, show } from "../../model/input-error.js";
import type { ModelData } from "../../model/model-data.js";
import { concatenate, type Parser } from "../parser.js";
import { MARK, restored } from "../portable.js";
import { badLayout, type Fault } from "./faults.js";
import { Line, LINE_FEED, RETURN, SPACE } from "./line.js";
import { Sections } from "./sections.js";
import { extensionOf, UNSUPPORTED_SECTIONS } from "./unsupported.js";

const LONGEST_LINE = 1 << 16;
const ASTERISK = 42;

const SECTIONS = "NAME OBJSENSE OBJNAME ROWS COLUMNS RHS RANGES BOUNDS QUADOBJ QSECTION QMATRIX ENDATA".split(" ");
const [NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS, QUADOBJ, QSECTION, QMATRIX, ENDATA] =
  SECTIONS.keys();

/** Reads MPS and QPS files, in the free or the fixed format. */
export class MpsParser implements Parser {
  private readonly line = new Line();
  private readonly sections = new Sections(this.line);
  private section = NAME;
  private hasRows = false;
  /** Set by the first line that makes sense only by the columns of the fixed format. */
  private fixed = false;
  private unfinished: Uint8Array = new Uint8Array(0);
  private marked = false;
  private afterReturn = false;

  get bytes(): number {
    return this.sections.bytes;
  }

  write(piece: Uint8Array): void {
    if (this.section === ENDATA) return;
    let end = piece.length;
    while (end > 0 && !isBreak(piece[end - 1])) end--;
    if (end > 0) {
      let first = 0;
      while (!isBreak(piece[first])) first++;
      this.readLines(concatenate([this.unfinished, piece.subarray(0, first + 1)]));
      this.readLines(piece.subarray(first + 1, end));
    }
    this.unfinished = concatenate(end > 0 ? [piece.subarray(end)] : [this.unfinished, piece]);
    if (this.unfinished.length > LONGEST_LINE && this.section !== ENDATA) this.refuseLength(this.line.number + 1);
  }

  end(): ModelData {
    const cutOff = (): InputError =>
      new InputError(`line ${this.line.number}: the file ends without ENDATA, so it may have been cut off`);
    try {
      if (this.unfinished.length > 0) this.write(Uint8Array.of(LINE_FEED));
    } catch (error) {
      throw error instanceof InputError ? cutOff() : error;
    }
    if (this.section !== ENDATA) throw cutOff();
    if (!this.hasRows) this.line.fail("expected a ROWS section before ENDATA");
    const data = this.sections.finish();
    return this.marked ? restored(data) : data;
  }

  /** `bytes` ends with a line break. */
  private readLines(bytes: Uint8Array): void {
    const { line } = this;
    line.attach(bytes);
    for (let p = 0; p < bytes.length && this.section !== ENDATA; p++) {
      const first = bytes[p];
      if (first !== LINE_FEED || !this.afterReturn) {
        line.number++;
        p = line.splitFree(p);
        if (p - line.from > LONGEST_LINE) this.refuseLength(line.number);
        if (first === ASTERISK) this.readComment();
        else if (line.count > 0 && (first <= SPACE || !this.readHeader())) this.readData();
      }
      this.afterReturn = bytes[p] === RETURN;
    }
  }

  private refuseLength(number: number): never {
    throw new InputError(`line ${number}: longer than the limit of ${LONGEST_LINE} bytes for a line of an MPS file`);
  }

  private readComment(): void {
    const { line } = this;
    if (this.section !== NAME) return;
    this.marked ||= line.count > 1 && line.word(1) === "RITZLP" && line.rest(1) === MARK;
    // PuLP states the sense in no other way.
    const start = Array.from({ length: Math.min(line.count, 3) }, (_, field) => line.word(field)).join(" ");
    if (/^\* ?SENSE: ?MAX(IMI[SZ]E)?\b/.test(start)) this.sections.defaultSense = "maximize";
  }

  /** False for a data line that is not indented, which the free format allows. */
  private readHeader(): boolean {
    const { line, sections } = this;
    if (line.count > 2 && this.section >= ROWS) return false;
    const word = line.word(0);
    const section = SECTIONS.indexOf(word === "OBJSENS" ? "OBJSENSE" : word);
    if (section < 0) {
      const content = UNSUPPORTED_SECTIONS.get(word);
      if (content) line.fail(`the section ${word} is not supported: ritzlp solves no models with ${content}`);
      if (this.section === OBJSENSE || this.section === OBJNAME || (line.count > 1 && this.section >= ROWS))
        return false;
      line.fail(`expected a section (${SECTIONS.join(", ")}), found ${show(line.text(0))}`);
    }
    if (line.count > 1) {
      if (section === NAME) sections.name = line.rest(1);
      else if (section === OBJSENSE) this.refuse(sections.readSense(1));
      else if (section === OBJNAME) sections.objectiveName = line.rest(1);
      else if (section === QSECTION && !sections.isObjective(1)) {
        line.fail(`QSECTION ${line.text(1)} is a quadratic constraint, which is not supported`);
      }
    }
    if (section === ROWS) this.hasRows = true;
    this.section = section;
    return true;
  }

  private readData(): void {
    const { line } = this;
    const asFixed = this.fixed && line.splitFixed();
    const fault = this.readFields();
    if (!fault || this.readOtherwise(asFixed)) return;
    const extension = extensionOf(line, SECTIONS[this.section]);
    if (extension) line.fail(`${extension} are not supported`);
    if (asFixed) line.splitFixed();
    this.refuse(fault);
  }

  private refuse(fault: Fault | null): void {
    if (fault) this.line.fail(fault(this.line));
  }

  /** Tries the other readings of a line that was not valid. If none is, the line is left split at blanks. */
  private readOtherwise(triedFixed: boolean): boolean {
    const { line } = this;
    if (triedFixed) {
      line.splitFree(line.from);
      if (!this.readFields()) return true;
    }
    while (line.dropComment()) if (!this.readFields()) return true;
    if (!triedFixed && line.splitFixed() && !this.readFields()) return (this.fixed = true);
    line.splitFree(line.from);
    return line.bytes[line.start[0]] === ASTERISK || (line.count <= 2 && this.readIndentedHeader());
  }

  private readIndentedHeader(): boolean {
    const word = this.line.word(0);
    return (SECTIONS.includes(word) || UNSUPPORTED_SECTIONS.has(word)) && this.readHeader();
  }

  private readFields(): Fault | null {
    const { section, sections } = this;
    if (section === COLUMNS) return sections.readColumn();
    if (section === ROWS) return sections.readRow();
    if (section === BOUNDS) return sections.readBound();
    if (section === RHS || section === RANGES) return sections.readRowValues(section === RANGES);
    if (section >= QUADOBJ) return sections.readQuadratic(section === QMATRIX);
    if (section === OBJSENSE) return sections.readSense(0);
    if (section !== OBJNAME || sections.objectiveName !== null) return badLayout("a section such as ROWS");
    sections.objectiveName = this.line.rest(0);
    return null;
  }
}

function isBreak(byte: number): boolean {
  return byte === LINE_FEED || byte === RETURN;
}
