import type { ObjectiveUnits } from "../model/units.js";
import type { Folding } from "../run/folding.js";
import type { Limits } from "../run/limits.js";
import type { Settings } from "../run/options.js";
import type { Iteration, Progress } from "../run/progress.js";
import type { Engine } from "../engine/engine.js";

/** What the algorithms count as they go, for the result. */
export interface Tally {
  readonly history: Iteration[];
  simplexIterations: number;
  nodes: number;
  dualForm: boolean;
  blocks: number;
  presolveSeconds: number;
  /** The sizes that presolve left, and the count of rows found dependent. */
  presolve: { rows: number; columns: number; nonzeros: number; dependentRows: number };
  /** Absent unless the latest attempt at a solve folded the problem. */
  folding?: Folding;
}

/** Everything that one solve hands to its algorithms. Objectives here are those of the minimized `Problem`. */
export interface Run {
  readonly settings: Settings;
  readonly limits: Limits;
  readonly engine: Engine;
  readonly tally: Tally;
  /** The user's objective, minimized, as a function of that of the problem at hand. */
  readonly objective: ObjectiveUnits;
  report(progress: Progress): void;
}
