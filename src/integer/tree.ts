import { Brancher, type Branching, forcedBranching } from "./branching.js";
import { Completion } from "./completion.js";
import { Diving } from "./heuristics/diving.js";
import { type Node, OpenNodes, type Restriction } from "./open-nodes.js";
import type { Pseudocosts } from "./pseudocosts.js";
import { LONGEST_REACH, roomBelow } from "./root-fixings.js";
import { fractionalColumns, type Workspace } from "./workspace.js";

/** A plunge goes on while its bound is within this share of the gap above the lowest one. */
const PLUNGE_SHARE = 0.35;
/** Only unbounded integer columns lead this much deeper than their count, and then perhaps for ever. */
const EXTRA_DEPTH = 20_000;
const NODE_BYTES = 600;
/** Beyond this the search turns depth-first, well before the JavaScript heap is full. */
const MOST_TREE_BYTES = 2 ** 29;

/** The tree of a branch and bound: plunges from the node with the lowest bound, on a relaxation solved at the root. */
export class Tree {
  private readonly open: OpenNodes;
  private readonly brancher: Brancher;
  private readonly completion: Completion;
  private readonly diving: Diving;
  private readonly rootMark: number;
  /** The bound of the node in hand. */
  private current: number;
  private next: Node | undefined;

  constructor(
    readonly workspace: Workspace,
    private readonly pseudocosts: Pseudocosts,
  ) {
    const { run, relaxation, domain } = workspace;
    const bytes = Math.min(MOST_TREE_BYTES, run.limits.bytesLeft / 2);
    this.open = new OpenNodes(bytes / (NODE_BYTES + relaxation.tableau.size));
    this.brancher = new Brancher(workspace, pseudocosts);
    this.completion = new Completion(workspace);
    this.diving = new Diving(workspace, this.completion);
    this.rootMark = domain.mark;
    this.current = relaxation.bound;
    this.next = { restrictions: null, depth: 0, bound: this.current, parentObjective: NaN, distance: 0 };
  }

  /** The lowest bound of the nodes that are not closed. */
  get lowestOpen(): number {
    return Math.min(this.current, this.open.lowestBound);
  }

  /** Moves on to a node that is worth a visit. Returns false if every node is closed. */
  advance(): boolean {
    const { incumbent } = this.workspace;
    for (; (this.next ??= this.open.pop()); this.next = undefined) {
      this.current = this.next.bound;
      if (!this.isCutOff()) return true;
      incumbent.close(this.current);
    }
    this.current = Infinity;
    return false;
  }

  /**
   * Searches the node that `advance` has found. Throws `Stopped` at a limit.
   * @param improve looks for better points while the relaxation has the node's solution
   */
  visit(improve?: () => void): void {
    this.workspace.run.limits.poll();
    this.next &&= this.process(this.next, improve);
  }

  /** Sets up the node's bounds and basis. Returns false if the bounds leave no point. */
  private enter({ restrictions, basis, distance }: Node): boolean {
    const { domain, relaxation } = this.workspace;
    if (basis) domain.undo(this.rootMark);
    for (let link = restrictions; link; link = basis ? link.previous : null) {
      if (!domain.restrict(link.column, link.lower, link.upper)) return false;
    }
    const { mark } = domain;
    if (!domain.propagate()) return false;
    if (restrictions && !basis)
      this.pseudocosts.deductions.record(restrictions.column, Math.sign(distance), domain.mark - mark);
    if (basis) relaxation.load(basis);
    return true;
  }

  /** Solves the node and branches. Returns the child to go on with. */
  private process(node: Node, improve?: () => void): Node | undefined {
    const { relaxation, incumbent, domain } = this.workspace;
    const verdict = this.enter(node) ? relaxation.settle(incumbent.cutoff) : "infeasible";
    if (node.restrictions) {
      this.pseudocosts.failures.record(
        node.restrictions.column,
        Math.sign(node.distance),
        Number(verdict === "infeasible"),
      );
    }
    if (verdict === "infeasible") return undefined;
    const objective = relaxation.estimate;
    this.current = Math.max(node.bound, relaxation.bound);
    if (node.restrictions && (verdict === "optimal" || verdict === "cut-off")) {
      this.pseudocosts.objective.record(node.restrictions.column, node.distance, objective - node.parentObjective);
    }
    if (this.isCutOff() || node.depth >= domain.integer.length + EXTRA_DEPTH) return this.close();
    const columns = verdict === "optimal" ? fractionalColumns(this.workspace) : [];
    if (columns.length === 0) return this.decide(node);
    this.diving.round(columns);
    if ((node.basis || node.depth === 0) && !this.isCutOff()) this.diving.dive();
    if (!this.isCutOff()) improve?.();
    if (this.isCutOff()) return this.close();
    const branching = this.brancher.choose(columns, objective);
    return this.branch(node, branching, objective, this.fixByReducedCosts(node.restrictions));
  }

  private isCutOff(): boolean {
    return this.current > this.workspace.incumbent.cutoff;
  }

  private close(): undefined {
    this.workspace.incumbent.close(this.current);
    return undefined;
  }

  /**
   * For a node whose solution looks integral, or that has none. Its rounded point may break a row or miss the bound, so
   * the node is closed only by a proof, or once it has no other integers left.
   */
  private decide(node: Node): Node | undefined {
    const { workspace } = this;
    const { relaxation, incumbent, domain } = workspace;
    const unseen = this.completion.offer(relaxation.values());
    if (domain.isFixed()) {
      this.current = Math.max(this.current, unseen);
      return this.close();
    }
    if (!this.isCutOff()) relaxation.sharpen(() => relaxation.bound > incumbent.cutoff);
    this.current = Math.max(this.current, relaxation.bound);
    const branching = this.isCutOff() || this.current === Infinity ? undefined : forcedBranching(workspace);
    return branching ? this.branch(node, branching, relaxation.estimate, node.restrictions) : this.close();
  }

  /** Limits the nonbasic integer columns to the values that can still beat the best point. */
  private fixByReducedCosts(restrictions: Restriction | null): Restriction | null {
    const { relaxation, incumbent, domain } = this.workspace;
    const { integer, lower, upper } = domain;
    const room = roomBelow(incumbent.strictCutoff, relaxation.bound);
    if (!(room >= 0 && room < Infinity)) return restrictions;
    for (let column = 0; column < integer.length; column++) {
      if (!integer[column] || lower[column] === upper[column]) continue;
      const slope = relaxation.proof.slope(column);
      if (!(Math.abs(slope) * (upper[column] - lower[column]) > room)) continue;
      const reach = Math.floor(room / Math.abs(slope));
      const value = relaxation.value(column);
      if (value !== (slope > 0 ? lower[column] : upper[column]) || reach > LONGEST_REACH) continue;
      domain.restrict(column, value - reach, value + reach);
      restrictions = { previous: restrictions, column, lower: lower[column], upper: upper[column] };
    }
    return restrictions;
  }

  private branch(
    parent: Node,
    branching: Branching,
    objective: number,
    previous: Restriction | null,
  ): Node | undefined {
    const { incumbent, relaxation } = this.workspace;
    const { column, value, downBound, upBound } = branching;
    const child = (lower: number, upper: number, target: number, bound: number): Node => ({
      restrictions: { previous, column, lower, upper },
      depth: parent.depth + 1,
      bound: Math.max(this.current, bound),
      parentObjective: objective,
      distance: target - value,
      basis: undefined,
    });
    const down = child(-Infinity, Math.floor(value), Math.floor(value), downBound);
    const up = child(Math.ceil(value), Infinity, Math.ceil(value), upBound);
    const children = (this.prefersUp(branching) ? [up, down] : [down, up]).filter(({ bound }) => {
      if (bound > incumbent.cutoff) incumbent.close(bound);
      return bound <= incumbent.cutoff && bound < Infinity;
    });
    const lowest = Math.min(this.current, this.open.lowestBound);
    const plunges = children.length > 0 && !(children[0].bound - lowest > PLUNGE_SHARE * (incumbent.cutoff - lowest));
    const next = plunges ? children.shift() : undefined;
    const basis = children.length > 0 ? relaxation.basis() : undefined;
    for (const waiting of children) this.open.push({ ...waiting, basis });
    return next;
  }

  /** Going up decides more: in most models it forces other columns down. */
  private prefersUp({ value }: Branching): boolean {
    return value - Math.floor(value) > 0.3;
  }
}
