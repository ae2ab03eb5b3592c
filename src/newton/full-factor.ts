import type { Run } from "../context/run.js";
import { type Analysis, analyse, dissect, DISSECTED_SHARE, ENTRY_BYTES, iterationCost } from "./analysis.js";
import type { RowOrder } from "./controlled.js";
import { DirectSolver } from "./direct.js";
import type { NewtonSystem } from "./newton-solver.js";

/** The full factor as one choice among others. It is ordered by dissection only once that could decide the choice. */
export class FullFactor {
  private analysis: Analysis | undefined;
  private dissected = false;

  constructor(
    private readonly system: NewtonSystem,
    private readonly run: Run,
  ) {
    this.analysis = analyse(system, run);
  }

  /** Unless it has left out columns, its order serves the controlled factor too. */
  get rowOrder(): RowOrder | undefined {
    const { analysis } = this;
    return analysis?.kept === 0 ? { ...analysis, edges: analysis.pattern.edges } : undefined;
  }

  /** The cost of an iteration, which is exact if it is near or below `rival`, and infinite if the memory is short. */
  cost(rival: number): number {
    const { engine } = this.run;
    if (!this.analysis) return Infinity;
    const fits = (share: number): boolean =>
      ENTRY_BYTES * Math.sqrt(share) * (this.analysis?.nonzeros ?? 0) <= engine.bytesLeft;
    if (!this.dissected && fits(DISSECTED_SHARE) && DISSECTED_SHARE * iterationCost(this.analysis, engine) < rival) {
      this.analysis = dissect(this.analysis, engine);
      this.dissected = true;
    }
    if (!fits(this.dissected ? 1 : DISSECTED_SHARE)) {
      this.run.report({
        kind: "note",
        text: "the full factor would pass the memory limit, so the solves are iterative",
      });
      this.release();
      return Infinity;
    }
    return iterationCost(this.analysis, engine);
  }

  /** Only after a finite `cost`. */
  solver(): DirectSolver {
    if (!this.analysis) throw new Error("the full factor is not available");
    return new DirectSolver(this.system, this.analysis, this.run);
  }

  release(): void {
    this.analysis?.pattern.release();
    this.analysis = undefined;
  }
}
