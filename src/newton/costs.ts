// The formulas of the cost model, in the unit of cost-table.ts. Those that take `KernelCosts` are linear in them, which
// is what lets the benchmark fit them.
import type { FactorCount } from "../engine/cholesky.js";
import type { Engine } from "../engine/engine.js";
import type { SparseMatrix } from "../model/sparse-matrix.js";
import { COSTS, type KernelCosts } from "./cost-table.js";

const { kernel, forecast } = COSTS;

/** The size of a full factor, and of the work that goes before it. */
export interface FactorSize extends FactorCount {
  /** The products that forming the normal matrix takes. */
  readonly products: number;
}

type Speed = Pick<Engine, "denseSpeed">;

/** Forming the matrix and computing its full factor. */
export function factorCost(size: FactorSize, { denseSpeed }: Speed, costs: KernelCosts = kernel): number {
  return size.flops / denseSpeed + costs.factorEntry * size.nonzeros + costs.assemblyProduct * size.products;
}

/** A forward and a backward solve with the full factor. */
export function solveCost({ nonzeros }: FactorCount, costs: KernelCosts = kernel): number {
  return costs.solveEntry * nonzeros;
}

/** What one more direction costs the interior point loop, beside its triangular solves. */
export function directionCost({ columns, index }: SparseMatrix, costs: KernelCosts = kernel): number {
  return costs.overhead + costs.directionColumn * columns + costs.directionEntry * index.length;
}

/** An interior point iteration with the full factor. */
export function directIterationCost(size: FactorSize, speed: Speed): number {
  return factorCost(size, speed) + forecast.solvesPerIteration * solveCost(size);
}

/** A step of iterative refinement: a solve with the full factor, and the other work of about two Krylov iterations. */
export function refinementCost(size: FactorCount, matrix: SparseMatrix): number {
  return solveCost(size) + 2 * krylovCost(matrix, 0, kernel);
}

/** A Krylov iteration: a product with `AΘAᵀ`, a preconditioner of the given cost, and the vector updates. */
function krylovCost({ rows, columns, index }: SparseMatrix, preconditioner: number, costs: KernelCosts): number {
  return costs.overhead + costs.productEntry * (index.length + columns) + preconditioner + costs.krylovRow * rows;
}

/** A controlled factorization of this many multiply-adds. */
export function controlledFactorCost(work: number, costs: KernelCosts = kernel): number {
  return costs.controlledWork * work;
}

/** A Krylov iteration with a controlled factor of this many entries. */
export function controlledKrylovCost(matrix: SparseMatrix, entries: number, costs: KernelCosts = kernel): number {
  return krylovCost(matrix, costs.controlledEntry * entries, costs);
}

/** A Krylov iteration with a basis whose factors have this many entries. */
export function splittingKrylovCost(matrix: SparseMatrix, entries: number, costs: KernelCosts = kernel): number {
  return krylovCost(matrix, costs.basisEntry * entries, costs);
}

/** The forecast for an interior point iteration with such a basis, exchanges included. */
export function splittingIterationCost(matrix: SparseMatrix, entries: number): number {
  const iterations = Math.min(
    matrix.rows,
    forecast.splittingIterations + (forecast.splittingIterationsPerFill * entries) / Math.max(matrix.rows, 1),
  );
  return forecast.exchangeFactor * iterations * splittingKrylovCost(matrix, entries);
}
