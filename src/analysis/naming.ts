// Findings in the user's names and sense.
import type { ModelData } from "../model/model-data.js";
import { Names } from "../model/names.js";
import type { Conflict, NamedBound, Range, Relaxation, Sensitivity } from "../result/findings.js";
import type { Thinned } from "./deletion.js";
import type { Ranges } from "./ranging.js";
import type { Relaxed } from "./relaxation.js";
import { boundOf } from "./sides.js";

export class Naming {
  private readonly columns: readonly string[];
  private readonly rows: readonly string[];

  constructor(private readonly model: ModelData) {
    this.columns = new Names("variable", model.problem.matrix.columns, model.columnNames).all();
    this.rows = new Names("constraint", model.problem.matrix.rows, model.rowNames).all();
  }

  conflict({ sides, doubt }: Thinned): Conflict {
    return { members: sides.map((side) => this.bound(side)), irreducible: doubt === null, message: doubt };
  }

  relaxation({ moves, least }: Relaxed): Relaxation {
    const changes = moves
      .map(({ side, amount }) => {
        const named = this.bound(side);
        return { ...named, amount, relaxed: side & 1 ? named.bound + amount : named.bound - amount };
      })
      .sort((a, b) => b.amount - a.amount);
    return { changes, total: changes.reduce((total, { amount }) => total + amount, 0), least };
  }

  sensitivity({ cost, lower, upper }: Ranges): Sensitivity {
    const n = this.columns.length;
    const stated = (range: Range): Range => (this.model.sense === "maximize" ? [0 - range[1], 0 - range[0]] : range);
    return {
      variables: this.columns.map((name, j) => ({ name, cost: stated(cost[j]), lower: lower[j], upper: upper[j] })),
      constraints: this.rows.map((name, i) => ({ name, lower: lower[n + i], upper: upper[n + i] })),
    };
  }

  private bound(side: number): NamedBound {
    const row = (side >> 1) - this.columns.length;
    return {
      kind: row < 0 ? "variable" : "constraint",
      name: row < 0 ? this.columns[side >> 1] : this.rows[row],
      side: side & 1 ? "upper" : "lower",
      bound: boundOf(this.model.problem, side),
    };
  }
}
