import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Units } from "../model/units.js";
import type { Presolved } from "../presolve/presolved.js";

/** What one attempt asks of the transformations. */
export interface Wishes {
  readonly method: "interior-point" | "simplex" | "branch-and-bound" | "crossover" | "certificate";
  /** The model's own units, unless it is to be solved in those given. */
  readonly units?: Units;
  /** Whether to make the problem smaller. */
  readonly presolve: boolean;
  /** Whether the method needs independent equations. */
  readonly fullRowRank: boolean;
}

/** Makes a problem into an equivalent one with the way back, or returns nothing to leave it as it is. */
export type Transformation = (problem: Problem, wishes: Wishes, run: Run) => Presolved | undefined;
