import { type Lines, NONE } from "./linked-matrix.js";

/** Values, row duals and reduced costs by original index. Those of rows and columns not yet restored are zero. */
export interface Solution {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
}

/**
 * Turns a solution of the problem after a reduction into one of the problem before it, reading what the reduction
 * wrote in the order that it was written.
 *
 * An interior point is only nearly complementary, so an undo never asks whether a bound looks active. It goes by the
 * sign of the multiplier, and thereby keeps the primal objective and dual feasibility, and does not lower the dual
 * objective.
 */
export type Undo = (tape: Tape, solution: Solution) => void;

/** The tape grows by chunks, so that nothing is copied and little is unused. */
const CHUNK_BITS = 11;
const CHUNK = 1 << CHUNK_BITS;

/** The reductions made so far, each as its undo and the numbers that this needs. */
export class Tape {
  private readonly chunks: Float64Array[] = [];
  private end = 0;
  private cursor = 0;
  private readonly undos: Undo[] = [];
  private readonly starts: number[] = [];

  begin(undo: Undo): this {
    this.undos.push(undo);
    this.starts.push(this.end);
    return this;
  }

  write(value: number): this {
    const place = this.end % CHUNK;
    if (place === 0) this.chunks.push(new Float64Array(CHUNK));
    this.chunks[this.end++ >>> CHUNK_BITS][place] = value;
    return this;
  }

  /** Writes the count of a row's or column's entries, and then each one's index and value. */
  writeLine(lines: Lines, line: number, value: Float64Array, skippedEntry = NONE): this {
    this.write(lines.size[line] - (skippedEntry === NONE ? 0 : 1));
    for (let p = lines.first[line]; p !== NONE; p = lines.next[p]) {
      if (p !== skippedEntry) this.write(lines.across[p]).write(value[p]);
    }
    return this;
  }

  read(): number {
    return this.chunks[this.cursor >>> CHUNK_BITS][this.cursor++ % CHUNK];
  }

  readIndex(): number {
    return this.read() | 0;
  }

  /** Reads a line, and returns its product with `vector`. */
  readProduct(vector: Float64Array): number {
    let sum = 0;
    for (let count = this.readIndex(); count > 0; count--) sum += vector[this.readIndex()] * this.read();
    return sum;
  }

  /** Reads a line, and adds `factor` times it to `vector`. */
  readAdding(factor: number, vector: Float64Array): void {
    for (let count = this.readIndex(); count > 0; count--) vector[this.readIndex()] += factor * this.read();
  }

  undoAll(solution: Solution): void {
    for (let k = this.undos.length - 1; k >= 0; k--) {
      this.cursor = this.starts[k];
      this.undos[k](this, solution);
    }
  }
}
