import { addScaled, dot } from "../model/dense.js";
import { InputError, show } from "../model/input-error.js";
import { finiteNumber, isList } from "../model/validate.js";
import type { Limits } from "../run/limits.js";
import { eigensystem } from "./eigen.js";

/** Coordinates in which a Hessian is diagonal. */
export interface Eigenbasis {
  readonly eigenvalues: Float64Array;
  into(vector: Float64Array): Float64Array;
  outOf(coordinates: Float64Array): Float64Array;
}

export interface Hessian {
  readonly size: number;
  /** `result ← Hx` */
  multiply(x: Float64Array, result: Float64Array): void;
  requirePositiveDefinite(limits: Limits): void;
  eigenbasis(limits: Limits): Eigenbasis;
}

/** Mirrored entries that differ by this fraction of their diagonal entries were computed in different orders. */
const ASYMMETRY = 1e-12;

export function vectorOf(value: unknown, name: string, size: number): Float64Array {
  if (!isList(value)) throw new InputError(`${name} must be an array of numbers, not ${show(value)}`);
  if (value.length !== size) throw new InputError(`${name} must have ${size} entries, not ${value.length}`);
  return Float64Array.from(value, (entry, k) => finiteNumber(entry, () => `${name}[${k}]`));
}

function notPositiveDefinite(reason: string): InputError {
  return new InputError(`the hessian is not positive definite: ${reason}`);
}

class DiagonalHessian implements Hessian {
  readonly size: number;

  constructor(private readonly diagonal: Float64Array) {
    this.size = diagonal.length;
  }

  multiply(x: Float64Array, result: Float64Array): void {
    for (let k = 0; k < x.length; k++) result[k] = this.diagonal[k] * x[k];
  }

  requirePositiveDefinite(): void {
    const k = this.diagonal.findIndex((entry) => entry <= 0);
    if (k >= 0) throw notPositiveDefinite(`hessian[${k}] is ${this.diagonal[k]}`);
  }

  eigenbasis(): Eigenbasis {
    return { eigenvalues: this.diagonal, into: (vector) => vector, outOf: (coordinates) => coordinates };
  }
}

class FullHessian implements Hessian {
  readonly size: number;
  /** Relative to the largest entry, the rounding error of a pivot or of an eigenvalue. */
  private readonly noise: number;

  constructor(private readonly rows: readonly Float64Array[]) {
    this.size = rows.length;
    this.noise = 4 * rows.length * Number.EPSILON;
    rows.forEach((row, i) => {
      for (let j = 0; j < i; j++) {
        if (Math.abs(row[j] - rows[j][i]) > ASYMMETRY * Math.sqrt(Math.abs(row[i])) * Math.sqrt(Math.abs(rows[j][j]))) {
          const entries = `hessian[${i}][${j}] is ${row[j]} and hessian[${j}][${i}] is ${rows[j][i]}`;
          throw new InputError(`the hessian is not symmetric: ${entries}`);
        }
        row[j] = rows[j][i];
      }
    });
  }

  multiply(x: Float64Array, result: Float64Array): void {
    for (let i = 0; i < x.length; i++) result[i] = dot(this.rows[i], x);
  }

  /** By a Cholesky factorization. */
  requirePositiveDefinite(limits: Limits): void {
    // The rows of the factor, left of its diagonal.
    const factor: Float64Array[] = [];
    const diagonal = new Float64Array(this.size);
    for (const [i, original] of this.rows.entries()) {
      limits.poll();
      const row = original.slice(0, i);
      for (let j = 0; j < i; j++) row[j] = (row[j] - dot(factor[j], row)) / diagonal[j];
      const pivot = original[i] - dot(row, row);
      if (!(pivot > this.noise * Math.abs(original[i]))) {
        throw notPositiveDefinite(`its leading block of order ${i + 1} is singular or indefinite`);
      }
      diagonal[i] = Math.sqrt(pivot);
      factor.push(row);
    }
  }

  eigenbasis(limits: Limits): Eigenbasis {
    const { values, vectors } = eigensystem(this.rows, limits);
    return {
      eigenvalues: withClustersMerged(values, this.noise),
      into: (vector) => Float64Array.from(vectors, (direction) => dot(direction, vector)),
      outOf: (coordinates) => {
        const vector = new Float64Array(this.size);
        vectors.forEach((direction, k) => addScaled(coordinates[k], direction, vector));
        return vector;
      },
    };
  }
}

/** Rounding splits a repeated eigenvalue, whose components one step is to remove together. */
function withClustersMerged(values: Float64Array, noise: number): Float64Array {
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
  const merged = values.slice();
  const width = noise * values[order[0]];
  let cluster = Infinity;
  for (const k of order) {
    if (cluster - values[k] > width) cluster = values[k];
    merged[k] = Math.max(cluster, width);
  }
  return merged;
}

/** From a diagonal, or from the rows of a symmetric matrix. */
export function hessianOf(value: unknown): Hessian {
  if (!isList(value)) throw new InputError(`hessian must be an array of numbers or of rows, not ${show(value)}`);
  if (!isList(value[0])) return new DiagonalHessian(vectorOf(value, "hessian", value.length));
  return new FullHessian(Array.from(value, (row, i) => vectorOf(row, `hessian[${i}]`, value.length)));
}
