import { symmetric } from "../../model/arrays.js";
import { show } from "../../model/input-error.js";
import { type ModelData, orientedProblem, type Sense, unlessEmpty } from "../../model/model-data.js";
import type { SparseMatrix } from "../../model/sparse-matrix.js";
import { Triplets } from "../../model/triplets.js";
import { Vector } from "../../model/vector.js";
import { ColumnBounds } from "../column-bounds.js";
import { NameTable } from "../name-table.js";
import { Warnings } from "../parser.js";
import { applyBound, boundNeedsValue, RowBounds } from "./bounds.js";
import {
  badField,
  badLayout,
  badNumber,
  badSense,
  duplicateRow,
  type Fault,
  notFinite,
  unknownColumn,
  unknownMarker,
  unknownRow,
} from "./faults.js";
import { keyword, type Line } from "./line.js";

const FREE_ROW = keyword("N");
const ROW_KINDS = ["L", "G", "E"].map(keyword);
const QUOTE = 39;

/** What `row` returns for the rows of type N, which are no constraints, and for a name that is no row. */
const OBJECTIVE = -1;
const DROPPED = -2;
const UNKNOWN = -3;

/**
 * Gathers a model from the data lines of an MPS file, with a method for each section. A method changes nothing
 * until it has found its line valid, and otherwise returns the fault, so that the line can be tried in another layout.
 */
export class Sections {
  name = "";
  sense: Sense | null = null;
  /** Holds where no OBJSENSE section gives the sense. */
  defaultSense: Sense = "minimize";
  objectiveName: string | null = null;
  readonly warnings = new Warnings();
  private readonly rows = new NameTable();
  private readonly freeRows = new NameTable();
  private readonly columns = new NameTable();
  private readonly rowBounds = new RowBounds();
  private readonly columnBounds = new ColumnBounds(this.columns, this.warnings, () => this.line.number);
  private readonly cost = new Vector();
  private readonly entries = new Triplets();
  private readonly triangle = new Triplets();
  private readonly square = new Triplets();
  private readonly rhsSets = new NameTable();
  private readonly rangeSets = new NameTable();
  private readonly boundSets = new NameTable();
  private objective = -1;
  private offset = 0;
  private lastColumn = -1;
  private integer = false;

  constructor(private readonly line: Line) {}

  get bytes(): number {
    const entries = this.entries.bytes + this.triangle.bytes + this.square.bytes;
    return 2.25 * entries + 2 * (this.rows.bytes + this.columns.bytes) + 48 * (this.rows.size + this.columns.size);
  }

  isObjective(field: number): boolean {
    const row = this.row(field);
    if (row === UNKNOWN) this.line.fail(unknownRow(field)(this.line));
    return row === OBJECTIVE;
  }

  readSense(field: number): Fault | null {
    const word = this.line.rest(field);
    if (!/^(min|max)(imi[sz]e)?$/i.test(word)) return badSense(field);
    if (this.sense) this.line.fail("the objective's sense is given twice");
    this.sense = /^max/i.test(word) ? "maximize" : "minimize";
    return null;
  }

  readRow(): Fault | null {
    const { line } = this;
    const kind = line.keyword(0);
    if (line.count !== 2 || (kind !== FREE_ROW && !ROW_KINDS.includes(kind))) {
      return badLayout("a row's type (N, L, G or E) and its name");
    }
    const from = line.start[1];
    const to = line.end[1];
    const table = kind === FREE_ROW ? this.freeRows : this.rows;
    const other = kind === FREE_ROW ? this.rows : this.freeRows;
    const position = table.size;
    if (other.find(line.bytes, from, to) >= 0 || table.intern(line.bytes, from, to) < position) {
      return duplicateRow;
    }
    if (kind !== FREE_ROW) this.rowBounds.add(kind);
    else if (this.objective < 0 && (this.objectiveName ?? line.text(1)) === line.text(1)) this.objective = position;
    else this.warn("free row", () => `row ${show(line.text(1))} has type N but is not the objective, and is left out`);
    return null;
  }

  readColumn(): Fault | null {
    const { line } = this;
    if (line.count === 3 && line.bytes[line.start[1]] === QUOTE && line.word(1) === "'MARKER'")
      return this.readMarker();
    if (line.count !== 3 && line.count !== 5) return badLayout("a column, then one or two pairs of a row and a number");
    const row = this.row(1);
    if (row === UNKNOWN) return unknownRow(1);
    const value = line.value(2);
    if (!Number.isFinite(value)) return notFinite(2);
    const secondRow = line.count === 5 ? this.row(3) : DROPPED;
    if (secondRow === UNKNOWN) return unknownRow(3);
    const secondValue = line.count === 5 ? line.value(4) : 0;
    if (!Number.isFinite(secondValue)) return notFinite(4);
    const column = this.currentColumn();
    this.addEntry(row, column, value);
    this.addEntry(secondRow, column, secondValue);
    return null;
  }

  /** A line of RHS or of RANGES. */
  readRowValues(ranges: boolean): Fault | null {
    const { line } = this;
    if (line.count < 2 || line.count > 5) return badLayout("a set's name, then one or two pairs of a row and a number");
    const first = line.count % 2;
    const paired = line.count >= 4;
    const row = this.row(first);
    if (row === UNKNOWN) return unknownRow(first);
    const value = line.value(first + 1);
    if (Number.isNaN(value)) return badNumber(first + 1);
    const secondRow = paired ? this.row(first + 2) : DROPPED;
    if (secondRow === UNKNOWN) return unknownRow(first + 2);
    const secondValue = paired ? line.value(first + 3) : 0;
    if (Number.isNaN(secondValue)) return badNumber(first + 3);
    if (first === 1) this.noteSet(ranges ? this.rangeSets : this.rhsSets, 0);
    this.setRowValue(ranges, row, value, first);
    this.setRowValue(ranges, secondRow, secondValue, first + 2);
    return null;
  }

  readBound(): Fault | null {
    const { line } = this;
    const kind = line.keyword(0);
    const needsValue = boundNeedsValue(kind);
    if (needsValue === undefined) return badField(0, "a bound's type (UP, LO, FX, FR, MI, PL, BV, UI or LI)");
    if (line.count < (needsValue ? 3 : 2) || line.count > 4) {
      return badLayout(`a bound's type, a set's name${needsValue ? ", a column and a number" : " and a column"}`);
    }
    // A type that takes no number is sometimes given one all the same.
    const hasValue = needsValue || line.count === 4 || (line.count === 3 && this.column(2) < 0 && this.column(1) >= 0);
    const field = line.count - (hasValue ? 2 : 1);
    const column = this.column(field);
    if (column < 0) return unknownColumn(field);
    const value = hasValue ? line.value(field + 1) : 0;
    if (Number.isNaN(value)) return badNumber(field + 1);
    if (field === 2) this.noteSet(this.boundSets, 1);
    applyBound(this.columnBounds, kind, column, value);
    return null;
  }

  /** A line of QUADOBJ, which has one triangle of Q, or of QMATRIX, which has both. */
  readQuadratic(bothTriangles: boolean): Fault | null {
    const { line } = this;
    if (line.count !== 3 && line.count !== 5) return badLayout("two columns and a number");
    const column = this.column(0);
    if (column < 0) return unknownColumn(0);
    if (line.count === 5 && this.column(3) < 0) return unknownColumn(3);
    if (line.count === 5 && !Number.isFinite(line.value(4))) return notFinite(4);
    for (let field = 1; field < line.count; field += 2) {
      const other = this.column(field);
      if (other < 0) return unknownColumn(field);
      const value = line.value(field + 1);
      if (!Number.isFinite(value)) return notFinite(field + 1);
      if (bothTriangles) this.square.add(other, column, value);
      else this.triangle.addSymmetric(other, column, value);
    }
    return null;
  }

  finish(): ModelData {
    const { rows, columns, entries, line } = this;
    if (this.objectiveName !== null && this.objective < 0) {
      line.fail(`OBJNAME names ${show(this.objectiveName)}, which is not a row of type N`);
    }
    const sense = this.sense ?? this.defaultSense;
    const problem = orientedProblem(sense, {
      offset: this.offset,
      cost: this.cost.snapshot(),
      ...this.columnBounds.finish("mps"),
      ...this.rowBounds.finish(rows),
      matrix: entries.compress(rows.size, columns.size),
      hessian: this.hessian(),
    });
    const { repeated } = entries;
    if (repeated) {
      const place = `column ${show(columns.name(repeated.column))} has row ${show(rows.name(repeated.row))}`;
      this.warnings.add("repeated entry", () => `${place} more than once; such entries are summed`);
    }
    const [columnNames, rowNames] = [columns.pack(), rows.pack()];
    this.warnings.checkEncoding(columnNames, rowNames);
    return { name: this.name, sense, problem, columnNames, rowNames, warnings: this.warnings.list() };
  }

  private hessian(): SparseMatrix | null {
    const { size } = this.columns;
    const describe = (column: number): string => `column ${show(this.columns.name(column))}`;
    if (this.square.count > 0) {
      if (this.triangle.count > 0) this.line.fail("Q is given both as one triangle and in full");
      return symmetric(this.square.compress(size, size), describe);
    }
    if (this.triangle.count === 0) return null;
    const hessian = this.triangle.compress(size, size);
    const { repeated } = this.triangle;
    if (repeated) {
      const pair = `${describe(repeated.row)} and ${describe(repeated.column)}`;
      this.line.fail(`Q has two entries for ${pair}; QUADOBJ and QSECTION take one triangle, and QMATRIX both`);
    }
    return unlessEmpty(hessian);
  }

  private readMarker(): Fault | null {
    const marker = this.line.word(2);
    if (marker !== "'INTORG'" && marker !== "'INTEND'") return unknownMarker;
    this.integer = marker === "'INTORG'";
    return null;
  }

  private currentColumn(): number {
    const { line, columns, lastColumn } = this;
    if (lastColumn >= 0 && columns.matches(lastColumn, line.bytes, line.start[0], line.end[0])) return lastColumn;
    const column = columns.intern(line.bytes, line.start[0], line.end[0]);
    if (column === this.cost.length) this.cost.push(0);
    else this.warnOfSplit();
    if (this.integer) this.columnBounds.markInteger(column);
    return (this.lastColumn = column);
  }

  private warnOfSplit(): void {
    this.warn("split column", () => `column ${show(this.line.text(0))} continues after other columns, and is joined`);
  }

  private addEntry(row: number, column: number, value: number): void {
    if (row >= 0) this.entries.add(row, column, value);
    else if (row === OBJECTIVE) this.addCost(column, value);
  }

  private addCost(column: number, value: number): void {
    const before = this.cost.get(column);
    if (before !== 0) this.warn("repeated cost", () => `column ${show(this.line.text(0))} has two costs, now summed`);
    if (!Number.isFinite(before + value)) this.line.fail("the sum of the column's costs overflows");
    this.cost.set(column, before + value);
  }

  private setRowValue(ranges: boolean, row: number, value: number, field: number): void {
    const { line } = this;
    if (row === OBJECTIVE && !ranges) {
      if (!Number.isFinite(value)) line.fail(notFinite(field + 1)(line));
      this.offset = 0 - value;
    } else if (row >= 0 && !this.rowBounds.set(ranges, row, value)) {
      this.warn("repeated value", () => `row ${show(line.text(field))} is given a second value, which holds`);
    }
  }

  private noteSet(sets: NameTable, field: number): void {
    const { line } = this;
    const known = sets.size;
    if (sets.intern(line.bytes, line.start[field], line.end[field]) === known && known > 0) this.warnOfSet(sets);
  }

  private warnOfSet(sets: NameTable): void {
    const names = (): string => `${show(sets.name(sets.size - 1))} follows the set ${show(sets.name(0))}`;
    this.warn("second set", () => `the set ${names()}; all sets are applied, in order`);
  }

  private row(field: number): number {
    const { bytes, start, end } = this.line;
    const row = this.rows.find(bytes, start[field], end[field]);
    if (row >= 0) return row;
    const free = this.freeRows.find(bytes, start[field], end[field]);
    if (free < 0) return UNKNOWN;
    return free === this.objective ? OBJECTIVE : DROPPED;
  }

  private column(field: number): number {
    return this.columns.find(this.line.bytes, this.line.start[field], this.line.end[field]);
  }

  private warn(kind: string, text: () => string): void {
    this.warnings.add(kind, () => `line ${this.line.number}: ${text()}`);
  }
}
