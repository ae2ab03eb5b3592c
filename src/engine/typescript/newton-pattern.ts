import type { SparseMatrix } from "../../model/sparse-matrix.js";
import type { Limits } from "../../run/limits.js";
import type { Cholesky, FactorCount, NewtonPattern } from "../cholesky.js";
import { TypeScriptCholesky } from "./cholesky.js";
import { eliminationTree } from "./elimination-tree.js";
import { minimumDegree } from "./minimum-degree.js";
import { ReducedSystem } from "./reduced-system.js";

/** The graph of a `ReducedSystem`. Its only ordering is approximate minimum degree. */
export class TypeScriptPattern implements NewtonPattern {
  readonly edges: number;
  private readonly system: ReducedSystem;
  private readonly graph: { start: Int32Array; adjacent: Int32Array };

  constructor(
    matrix: SparseMatrix,
    hessian: SparseMatrix,
    keep: Uint8Array,
    private readonly limits: Limits,
  ) {
    const system = (this.system = new ReducedSystem(matrix, hessian, keep));
    const start = new Int32Array(system.size + 1);
    const seen = new Int32Array(system.size).fill(-1);
    let adjacent = new Int32Array(system.size);
    let count = 0;
    for (let v = 0; v < system.size; v++) {
      limits.pollAt(v);
      if (count + system.size > adjacent.length) {
        limits.require(8 * 4 * adjacent.length);
        const grown = new Int32Array(2 * adjacent.length);
        grown.set(adjacent);
        adjacent = grown;
      }
      seen[v] = v;
      system.column(v, (i) => {
        if (seen[i] !== v) adjacent[count++] = i;
        seen[i] = v;
      });
      start[v + 1] = count;
    }
    this.graph = { start, adjacent: adjacent.slice(0, count) };
    this.edges = count / 2;
  }

  order(): Int32Array {
    return minimumDegree(this.graph.start, this.graph.adjacent, this.limits);
  }

  count(order: Int32Array): FactorCount {
    const { count } = eliminationTree(this.graph, order, this.limits);
    return { nonzeros: count.reduce((sum, c) => sum + c, 0), flops: count.reduce((sum, c) => sum + c * c, 0) };
  }

  analyse(order: Int32Array): Cholesky {
    return new TypeScriptCholesky(this.system, order, eliminationTree(this.graph, order, this.limits), this.limits);
  }

  release(): void {
    // The garbage collector frees everything.
  }
}
