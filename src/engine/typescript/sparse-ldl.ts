import type { Limits } from "../../run/limits.js";
import type { EliminationTree } from "./elimination-tree.js";
import type { ReducedSystem } from "./reduced-system.js";

/** `LDLᵀ` of a reduced system, computed a row at a time. A pivot lost to cancellation gives way to a large one. */
export class SparseLdl {
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly value: Float64Array;
  private readonly inverse: Float64Array;
  private readonly work: Float64Array;

  constructor(
    private readonly order: Int32Array,
    private readonly tree: EliminationTree,
    private readonly limits: Limits,
  ) {
    const n = order.length;
    const entries = tree.count.reduce((sum, count) => sum + count - 1, 0);
    limits.require(entries < 2 ** 31 ? 12 * entries : Infinity);
    this.start = new Int32Array(n + 1);
    for (let k = 0; k < n; k++) this.start[k + 1] = this.start[k] + tree.count[k] - 1;
    this.index = new Int32Array(entries);
    this.value = new Float64Array(entries);
    this.inverse = new Float64Array(n);
    this.work = new Float64Array(n);
  }

  /** Factors with the diagonal perturbation of `Cholesky.factor`, and returns how many pivots were replaced. */
  factor(system: ReducedSystem, perturbation: number): number {
    const { order, start, index, value, inverse, work } = this;
    const { position, parent } = this.tree;
    const n = order.length;
    const end = start.slice(0, n);
    const seen = new Int32Array(n).fill(-1);
    // The row's pattern grows down from the end, each path reversed, so that descendants come before ancestors.
    const pattern = new Int32Array(n);
    let top = n;
    let k = 0;
    const add = (vertex: number, term: number): void => {
      let j = position[vertex];
      if (j > k) return;
      work[j] += term;
      let length = 0;
      for (; j < k && seen[j] !== k; j = parent[j]) {
        seen[j] = k;
        pattern[length++] = j;
      }
      while (length > 0) pattern[--top] = pattern[--length];
    };
    let replaced = 0;
    work.fill(0);
    for (; k < n; k++) {
      if ((k & 7) === 0) this.limits.poll();
      system.column(order[k], add);
      const sign = order[k] < system.matrix.rows ? 1 : -1;
      let largest = sign * work[k];
      for (; top < n; top++) {
        const j = pattern[top];
        const entry = work[j];
        work[j] = 0;
        for (let p = start[j], last = end[j]; p < last; p++) work[index[p]] -= value[p] * entry;
        index[end[j]] = k;
        value[end[j]++] = entry * inverse[j];
        work[k] -= entry * entry * inverse[j];
        largest = Math.max(largest, sign * work[k]);
      }
      work[k] += sign * perturbation * Number.EPSILON * largest;
      const safe = sign * work[k] > Number.EPSILON * largest;
      if (!safe) replaced++;
      inverse[k] = safe ? 1 / work[k] : largest > 0 ? sign / largest : 0;
      work[k] = 0;
    }
    return replaced;
  }

  /** Both vectors are indexed by vertex. */
  solve(b: Float64Array, x: Float64Array): void {
    const { order, start, index, value, inverse, work } = this;
    const n = order.length;
    for (let k = 0; k < n; k++) work[k] = b[order[k]];
    for (let k = 0; k < n; k++) {
      const entry = work[k];
      for (let p = start[k], last = start[k + 1]; p < last; p++) work[index[p]] -= value[p] * entry;
    }
    for (let k = n - 1; k >= 0; k--) {
      let sum = work[k] * inverse[k];
      for (let p = start[k], last = start[k + 1]; p < last; p++) sum -= value[p] * work[index[p]];
      x[order[k]] = work[k] = sum;
    }
  }
}
