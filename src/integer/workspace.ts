import type { Run } from "../context/run.js";
import type { Problem } from "../model/problem.js";
import type { Domain } from "./domain.js";
import type { Effort } from "./effort.js";
import type { Incumbent } from "./incumbent.js";
import type { Relaxation } from "./relaxation.js";
import { distanceToInteger, INTEGRALITY } from "./tolerances.js";

/** What the parts of a branch and bound work on together. */
export interface Workspace {
  readonly problem: Problem;
  readonly run: Run;
  readonly effort: Effort;
  readonly domain: Domain;
  readonly relaxation: Relaxation;
  readonly incumbent: Incumbent;
}

/** The integer columns that the relaxation leaves fractional, and within their bounds. */
export function fractionalColumns({ domain, relaxation }: Workspace): number[] {
  const { integer, lower, upper } = domain;
  const { basic, n } = relaxation.tableau;
  const columns: number[] = [];
  for (let k = 0; k < basic.length; k++) {
    const j = basic[k];
    if (j >= n || !integer[j]) continue;
    const value = relaxation.value(j);
    if (distanceToInteger(value) > INTEGRALITY && value > lower[j] && value < upper[j]) columns.push(j);
  }
  return columns;
}

/** Keeps a column to one side of a fractional value. */
export function branchOn(domain: Domain, column: number, value: number, up: boolean): boolean {
  return up
    ? domain.restrict(column, Math.ceil(value), Infinity)
    : domain.restrict(column, -Infinity, Math.floor(value));
}
