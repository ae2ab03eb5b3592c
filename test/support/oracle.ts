import loadHighs from "highs";
import type { Point, Problem } from "../../src/model/problem.js";

export type Answer =
  | ({ readonly status: "optimal"; readonly objective: number } & Point)
  | { readonly status: "infeasible" | "unbounded" | "unknown" };

export type Oracle = (problem: Problem) => Answer;

/** The `highs` package, as a solver that shares nothing with ours. `options` are its own. */
export async function loadOracle(options: Record<string, string | number> = {}): Promise<Oracle> {
  const highs = await loadHighs();
  const codes = highs.constants.modelStatus;

  function run(problem: Problem): { code: number; objective: number } & Point {
    const { matrix, hessian, integer } = problem;
    const compressed = ({ start, index, value }: typeof matrix) => ({ starts: start, indices: index, values: value });
    const model = highs.createModel({
      numCols: matrix.columns,
      numRows: matrix.rows,
      offset: problem.offset,
      colCost: problem.cost,
      // Without its presolve it mistakes fractional bounds on integer columns.
      colLower: problem.lower.map((bound, j) => (integer?.[j] ? Math.ceil(bound) : bound)),
      colUpper: problem.upper.map((bound, j) => (integer?.[j] ? Math.floor(bound) : bound)),
      rowLower: problem.rowLower,
      rowUpper: problem.rowUpper,
      matrix: { format: "csc", numRows: matrix.rows, numCols: matrix.columns, ...compressed(matrix) },
      ...(integer && { integrality: Int32Array.from(integer) }),
      ...(hessian && { hessian: { format: "square", dimension: matrix.columns, ...compressed(hessian) } }),
    });
    try {
      // Its presolve is off so that a mistake common to both presolves cannot hide.
      model.options.set({ output_flag: false, presolve: "off", mip_rel_gap: 0, qp_iteration_limit: 10_000 });
      model.options.set(options);
      const code = model.run().modelStatus;
      const { colValue, rowDual } = model.getSolution();
      return { code, objective: model.getObjectiveValue(), x: colValue, y: rowDual };
    } catch (error) {
      // It gives up on a few degenerate problems.
      if ((error as { operation?: string }).operation !== "run") throw error;
      return { code: codes.solveError, objective: NaN, x: new Float64Array(0), y: new Float64Array(0) };
    } finally {
      model.dispose();
    }
  }

  return (problem) => {
    if (problem.matrix.columns === 0) {
      const feasible = problem.rowLower.every((lower, i) => lower <= 0 && problem.rowUpper[i] >= 0);
      const point = { x: new Float64Array(0), y: new Float64Array(problem.matrix.rows) };
      return feasible ? { status: "optimal", objective: problem.offset, ...point } : { status: "infeasible" };
    }
    const { code, ...solution } = run(problem);
    if (code === codes.optimal) return { status: "optimal", ...solution };
    // Its QP solver calls some bounded problems unbounded.
    if (problem.hessian) return { status: "unknown" };
    if (code !== codes.infeasible && code !== codes.unbounded && code !== codes.unboundedOrInfeasible) {
      return { status: "unknown" };
    }
    // With no optimum, feasibility alone tells the two statuses apart.
    const feasibility = run({ ...problem, cost: problem.cost.map(() => 0), hessian: null }).code;
    if (feasibility === codes.optimal) return { status: "unbounded" };
    return { status: feasibility === codes.infeasible ? "infeasible" : "unknown" };
  };
}
