import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import { ifItFits } from "../run/limits.js";
import { strengthen } from "./cuts/strengthen.js";
import { type Effort, setupEffort } from "./effort.js";
import { jump } from "./heuristics/jump.js";
import { Neighbourhoods } from "./heuristics/neighbourhoods.js";
import type { Incumbent } from "./incumbent.js";
import { lacksIntegerSolution } from "./lattice.js";
import { Probing } from "./probing.js";
import { Random } from "./random.js";
import { Relaxation } from "./relaxation.js";
import { RootFixings } from "./root-fixings.js";
import { type InteriorBasis, rootDomain, solveRoot } from "./root.js";
import { presolvedScope, type Scope } from "./scope.js";
import { Tree } from "./tree.js";
import type { Workspace } from "./workspace.js";

/** Easy problems are done within these nodes and this effort. The others are probed and cut, and start again. */
const QUICK_NODES = 150;
const QUICK_EFFORT = 2e7;
/** From this many entries on, the root takes long enough for a point to be sought before it. */
const SLOW_ROOT_ENTRIES = 20_000;
/** Cuts slow every node down, so they must close this share of the gap. */
const LEAST_CLOSED_SHARE = 0.1;
/** A larger relative gap is put down to the best point, and not to the bound. */
const ASSUMED_GAP = 0.01;
/** A restart needs this share of the integer columns fixed while the tree is young, and the larger one after that. */
const RESTART_SHARE = 0.15;
const LATE_RESTART_SHARE = 0.5;
const YOUNG_NODES = 1000;
/** Probing must change this share of the columns to be worth a new root. */
const PROBED_SHARE = 0.02;
/** The search of a neighbourhood has this many nodes in all and before its cuts, and this many rounds of those. */
const PART_NODES = 300;
const PART_QUICK_NODES = 15;
const PART_ROUNDS = 5;

/** How one search differs from another. */
export interface Plan {
  readonly run: Run;
  readonly effort: Effort;
  /** Whether presolve may be used on the whole problem. It keeps only one of the best points. */
  readonly restarts: boolean;
  /** For the search of a part, which proves nothing: the effort at which it ends. */
  readonly deadline?: number;
  readonly interior?: InteriorBasis;
  /** Called once the first relaxation is solved. */
  readonly onRoot?: (root: Workspace) => void;
  /** Called before each node. */
  readonly onNode?: () => void;
}

function cutsPay(before: number, after: number, { objective, cutoff }: Incumbent): boolean {
  const gap = Math.min(objective - before, ASSUMED_GAP * (1 + Math.abs(before)));
  return after - before > LEAST_CLOSED_SHARE * gap || (after > before && after > cutoff);
}

/** Searches a part of a problem for good points, with a limited effort. Returns whether it saw all of that part. */
export function searchPart(part: Scope, { run, effort }: Pick<Plan, "run" | "effort">, allowed: number): boolean {
  effort.spent += setupEffort(part.problem.matrix) / 2;
  const scope = presolvedScope(part, run.limits, false);
  if (!scope || scope === "empty") return true;
  const search = new Search({ run, effort, restarts: true, deadline: effort.spent + allowed });
  search.run(scope);
  return search.lowestOpen === Infinity;
}

/** Branch and cut: a series of roots, each smaller or tighter than the last, and the tree of each. */
export class Search {
  /** Set, with its ray if there is one, when the first relaxation is unbounded. */
  unbounded?: { readonly ray?: Float64Array };
  private proven = -Infinity;
  private tree?: Tree;
  private relaxation?: Relaxation;
  private nodes = 0;
  private readonly neighbourhoods?: Neighbourhoods;

  constructor(private readonly plan: Plan) {
    if (plan.deadline === undefined)
      this.neighbourhoods = new Neighbourhoods(
        (part, allowed) => ifItFits(() => searchPart(part, plan, allowed)) ?? false,
      );
  }

  /** No point that the search has yet to see has a lower objective. */
  get lowestOpen(): number {
    return Math.max(this.proven, this.tree?.lowestOpen ?? -Infinity);
  }

  /** Throws `Stopped` at a limit. */
  run(first: Scope): void {
    try {
      for (let scope = this.round(first, true); scope;) scope = this.round(scope, false);
    } finally {
      this.relaxation?.release();
    }
  }

  private get isSpent(): boolean {
    const { effort, deadline } = this.plan;
    return deadline !== undefined && (effort.spent > deadline || this.nodes > PART_NODES);
  }

  /** Searches from one root. Returns the scope to start again with, if any. */
  private round(scope: Scope, isFirst: boolean): Scope | undefined {
    const root = this.openRoot(scope, isFirst);
    if (!root) return undefined;
    const [problem, basis, estimate] = [root.relaxation.problem, root.relaxation.basis(), root.relaxation.estimate];
    let fixings = new RootFixings(root.relaxation, root.domain);
    let tree = this.plant(root, scope);
    if (isFirst) {
      if (this.finishesQuickly(tree)) return undefined;
      const next = this.restart({ ...scope, problem, basis }, fixings, true);
      if (next !== "stay") return next;
    }
    const cut = strengthen(root, problem, basis, this.neighbourhoods ? undefined : PART_ROUNDS);
    if (cut && cutsPay(estimate, cut.relaxation.estimate, scope.incumbent)) {
      this.adopt(cut.relaxation);
      fixings = new RootFixings(cut.relaxation, cut.domain);
      tree = this.plant(cut, scope);
      this.note(`cuts added: ${cut.relaxation.tableau.m - problem.matrix.rows}`);
    } else {
      cut?.relaxation.release();
    }
    return this.grow(tree, { ...scope, problem, basis }, fixings);
  }

  /** Searches a tree to its end, or until better points have fixed enough columns. Returns the scope that is left then. */
  private grow(tree: Tree, scope: Scope, fixings: RootFixings): Scope | undefined {
    const { incumbent, pseudocosts } = scope;
    const young = this.nodes + YOUNG_NODES;
    let [mayRestart, cutoff, share] = [this.plan.restarts, NaN, 0];
    const isRestartDue = (): boolean => {
      if (cutoff !== incumbent.strictCutoff) share = fixings.share((cutoff = incumbent.strictCutoff));
      return mayRestart && share >= (this.nodes < young ? RESTART_SHARE : LATE_RESTART_SHARE);
    };
    const improve = (): void => this.neighbourhoods?.improve(tree.workspace, pseudocosts, isRestartDue);
    while (!this.isSpent && !this.step(tree, improve)) {
      if (!isRestartDue()) continue;
      const next = this.restart(scope, fixings, false);
      if (next !== "stay") return next;
      mayRestart = false;
    }
    return undefined;
  }

  private note(text: string): void {
    if (this.neighbourhoods) this.plan.run.report({ kind: "note", text });
  }

  /** Solves the root's relaxation. Returns nothing if that ends the search. */
  private openRoot(scope: Scope, isFirst: boolean): Workspace | undefined {
    const { run, effort, interior, onRoot } = this.plan;
    const { problem, incumbent, basis } = scope;
    const start = rootDomain(problem);
    if (!start) return this.exhausted();
    effort.spent += setupEffort(problem.matrix) / 2;
    const relaxation = this.adopt(new Relaxation(start.problem, start.domain, run, effort));
    const root = { problem, run, effort, domain: start.domain, relaxation, incumbent };
    if (isFirst && this.neighbourhoods && !incumbent.x && problem.matrix.index.length >= SLOW_ROOT_ENTRIES)
      jump(root, new Float64Array(problem.cost.length), new Random(), false);
    const verdict = basis ? relaxation.start(basis) : solveRoot(relaxation, run, interior);
    if (verdict === "infeasible") return this.exhausted();
    if (isFirst && verdict === "unbounded") {
      this.unbounded = { ray: relaxation.simplex.ray };
      return undefined;
    }
    if (isFirst) onRoot?.(root);
    return root;
  }

  /** Returns whether the first few nodes end the search. */
  private finishesQuickly(tree: Tree): boolean {
    const { effort } = this.plan;
    const until = effort.spent + QUICK_EFFORT;
    const nodes = this.neighbourhoods ? QUICK_NODES : PART_QUICK_NODES;
    while (this.nodes < nodes && effort.spent < until) if (this.isSpent || this.step(tree)) return true;
    return this.isSpent;
  }

  /** One node. Returns whether the tree is finished. */
  private step(tree: Tree, improve?: () => void): boolean {
    if (!tree.advance()) return true;
    this.plan.onNode?.();
    this.nodes++;
    tree.visit(improve);
    return false;
  }

  /** Fixes by reduced costs, probes and presolves. Returns nothing if no better point is left. */
  private restart(scope: Scope, fixings: RootFixings, isFirst: boolean): Scope | "stay" | undefined {
    const { run, effort, restarts } = this.plan;
    const { strictCutoff } = scope.incumbent;
    const start = rootDomain(scope.problem);
    if (!start || !fixings.apply(start.domain, strictCutoff) || !start.domain.propagate()) return this.exhausted();
    const { problem, domain } = start;
    if (isFirst && this.neighbourhoods && lacksIntegerSolution(problem, domain)) return this.exhausted();
    if (!restarts) return "stay";
    const probing = new Probing(problem, domain);
    const feasible = probing.run(run.limits);
    effort.spent += domain.work;
    if (!feasible) return this.exhausted();
    effort.spent += setupEffort(problem.matrix) / 2;
    const next = presolvedScope({ ...scope, problem: probing.tightened() }, run.limits, true);
    if (next === "empty") return this.exhausted();
    if (!next) return "stay";
    const removed = integerCount(problem) - integerCount(next.problem);
    if (removed + (isFirst ? probing.changes : 0) <= PROBED_SHARE * integerCount(problem)) return "stay";
    this.note(`starting again with ${next.problem.matrix.rows} rows and ${next.problem.matrix.columns} columns`);
    return next;
  }

  private exhausted(): undefined {
    this.proven = Infinity;
    return undefined;
  }

  private adopt(relaxation: Relaxation): Relaxation {
    this.relaxation?.release();
    return (this.relaxation = relaxation);
  }

  private plant(root: Workspace, { pseudocosts }: Scope): Tree {
    this.proven = this.lowestOpen;
    return (this.tree = new Tree(root, pseudocosts));
  }
}

function integerCount({ integer }: Problem): number {
  return integer?.reduce((count, flag) => count + flag, 0) ?? 0;
}
