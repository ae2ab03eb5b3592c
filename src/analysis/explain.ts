import type { ModelData } from "../model/model-data.js";
import type { Findings } from "../result/findings.js";
import { findConflict } from "./conflict.js";
import { Naming } from "./naming.js";
import { leastRelaxation } from "./relaxation.js";
import type { Solver } from "./solver.js";

/** The share of the time that the conflict may take, so that some is left for the relaxation. */
const CONFLICT_SHARE = 2 / 3;

/**
 * Why an infeasible model is so, and what would mend it.
 * @param solverFor gives a solver that stops when this share of the time has passed
 */
export function explain(model: ModelData, ray: Float64Array | null, solverFor: (share: number) => Solver): Findings {
  const naming = new Naming(model);
  const conflict = naming.conflict(findConflict(model.problem, ray, solverFor(CONFLICT_SHARE)));
  const relaxed = leastRelaxation(model.problem, solverFor(1));
  return { conflict, relaxation: relaxed && naming.relaxation(relaxed) };
}
