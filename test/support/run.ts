import { openEngine } from "../../src/engine/open.js";
import type { Run } from "../../src/context/run.js";
import { SAME_OBJECTIVE } from "../../src/model/units.js";
import { Limits } from "../../src/run/limits.js";
import { DEFAULTS, type Settings } from "../../src/run/options.js";

export const ENGINES = ["native", "typescript"] as const;

/** What an algorithm needs to be called by itself. */
export function runWith(changes: Partial<Settings> = {}, limits = new Limits(), report: Run["report"] = () => {}): Run {
  const settings = { ...DEFAULTS, threads: 1, ...changes };
  const presolve = { rows: 0, columns: 0, nonzeros: 0, dependentRows: 0 };
  const tally = {
    history: [],
    simplexIterations: 0,
    nodes: 0,
    dualForm: false,
    blocks: 1,
    presolveSeconds: 0,
    presolve,
  };
  return { settings, limits, engine: openEngine(settings, limits, () => {}), tally, objective: SAME_OBJECTIVE, report };
}
