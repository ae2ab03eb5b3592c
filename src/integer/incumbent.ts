import { integerPointFault } from "../check/integer-point.js";
import { dot } from "../model/dense.js";
import type { Problem } from "../model/problem.js";
import { gather } from "../model/selection.js";
import type { Reduced } from "../presolve/presolved.js";

/** The best integer point so far, and what it rules out, as one search sees them. */
export interface Incumbent {
  /** In a reduced problem this only guides: the reductions may have cut it off. */
  readonly x: Float64Array | undefined;
  readonly objective: number;
  /** A node whose bound is above this has no point that is wanted. */
  readonly strictCutoff: number;
  /** A node whose bound is above this has no point that is better by more than the gap. */
  readonly cutoff: number;
  /** Returns whether `x` is an integer point of the problem, and keeps it if it is wanted. */
  offer(x: Float64Array): boolean;
  /** Notes that a node with this bound is not searched further. */
  close(bound: number): void;
}

/** An incumbent seen from a reduced problem, whose offset keeps the objectives of the two the same. */
export class InnerIncumbent implements Incumbent {
  private seen?: { outer: Float64Array; inner: Float64Array };

  /** @param proves whether the reduced problem stands for all of the outer one, and not just for a part to try */
  constructor(
    private readonly outer: Incumbent,
    private readonly reduced: Pick<Reduced, "columns" | "restore">,
    private readonly problem: Problem,
    private readonly proves: boolean,
  ) {}

  get x(): Float64Array | undefined {
    const { x } = this.outer;
    if (x && this.seen?.outer !== x) this.seen = { outer: x, inner: gather(x, this.reduced.columns) };
    return this.seen?.inner;
  }

  get objective(): number {
    return this.outer.objective;
  }

  get strictCutoff(): number {
    return this.outer.strictCutoff;
  }

  get cutoff(): number {
    return this.outer.cutoff;
  }

  offer(x: Float64Array): boolean {
    const { outer, problem } = this;
    if (integerPointFault(problem, x) !== null) return false;
    const before = outer.x;
    // A point that rounding spoils on the way back still keeps the bound down.
    if (!outer.offer(this.reduced.restore({ x, y: new Float64Array(problem.matrix.rows) }).x)) {
      this.close(problem.offset + dot(problem.cost, x));
    }
    if (outer.x && outer.x !== before) this.seen = { outer: outer.x, inner: x };
    return true;
  }

  close(bound: number): void {
    if (this.proves) this.outer.close(bound);
  }
}
