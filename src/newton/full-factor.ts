import type { Run } from "../context/run.js";
import { type Analysis, analyse, dissect } from "./analysis.js";
import type { RowOrder } from "./controlled.js";
import { COSTS } from "./cost-table.js";
import { directIterationCost } from "./costs.js";
import { DirectSolver } from "./direct.js";
import type { NewtonSystem } from "./newton-solver.js";

/**
 * The full factor as a candidate: analysed, but not computed. It is ordered by minimum degree at first, and by nested
 * dissection, which takes much longer, only once that could get it chosen.
 */
export class FullFactor {
  private analysis: Analysis | undefined;
  private dissected = false;

  constructor(
    private readonly system: NewtonSystem,
    private readonly run: Run,
  ) {
    this.analysis = analyse(system, run);
  }

  /** Its order of elimination, which serves the controlled factor too if the form is the normal equations. */
  get rowOrder(): RowOrder | undefined {
    const { analysis } = this;
    return analysis?.kept === 0 ? { ...analysis, edges: analysis.pattern.edges } : undefined;
  }

  /** The cost of an iteration in the best order known so far; `Infinity` if the factor does not fit, or is released. */
  get cost(): number {
    return this.analysis ? directIterationCost(this.analysis, this.run.engine) : Infinity;
  }

  /**
   * Makes `cost` fit to be compared with `rival`: tries nested dissection if that might bring it below `rival`, and
   * withdraws the factor if the memory that is now left cannot hold it.
   */
  sharpen(rival: number): void {
    if (!this.analysis) return;
    const { dissectedShare } = COSTS.forecast;
    if (!this.dissected && this.mayFit(this.analysis) && dissectedShare * this.cost < rival) {
      this.analysis = dissect(this.analysis, this.run.engine);
      this.dissected = true;
    }
    if (this.mayFit(this.analysis)) return;
    this.run.report({ kind: "note", text: "the full factor would pass the memory limit, so the solves are iterative" });
    this.release();
  }

  /** A dissection that is still to come may shrink the entries by the square root of what it saves in flops. */
  private mayFit({ nonzeros }: Analysis): boolean {
    const { factorEntryBytes, dissectedShare } = COSTS.forecast;
    return factorEntryBytes * (this.dissected ? 1 : Math.sqrt(dissectedShare)) * nonzeros <= this.run.engine.bytesLeft;
  }

  /** The solver that computes this factor. It may be made once, while `cost` is finite. */
  solver(): DirectSolver {
    if (!this.analysis) throw new Error("the full factor is not available");
    return new DirectSolver(this.system, this.analysis, this.run);
  }

  release(): void {
    this.analysis?.pattern.release();
    this.analysis = undefined;
  }
}
