import { explain } from "../analysis/explain.js";
import { Naming } from "../analysis/naming.js";
import { rangesOf } from "../analysis/ranging.js";
import type { Solver } from "../analysis/solver.js";
import type { Verdict } from "../check/verdict.js";
import type { Run } from "../context/run.js";
import type { Engine } from "../engine/engine.js";
import { openEngine } from "../engine/open.js";
import type { ModelData } from "../model/model-data.js";
import type { Findings, Sensitivity } from "../result/findings.js";
import type { ResultData } from "../result/result-data.js";
import { DEFAULTS, type Settings } from "../run/options.js";
import type { Basis } from "../run/outcome.js";
import { stopOf } from "../run/stop.js";

/** A whole solve that is cancelled with the one that it serves. */
export type Execute = (job: {
  model: ModelData;
  settings: Settings;
  start?: Basis;
  startPoint?: Float64Array;
}) => ResultData;

/** What the options ask for, before anything is found. */
export function noFindings({ explain, sensitivity }: Settings): Findings {
  return { ...(explain && { conflict: null, relaxation: null }), ...(sensitivity && { sensitivity: null }) };
}

/**
 * What the options `explain` and `sensitivity` add to a checked answer.
 * @param run that of the solve, whose engine has been released
 */
export function findingsOn(
  model: ModelData,
  answer: Verdict & { basis?: Basis },
  run: Run,
  execute: Execute,
): Findings {
  const { status, ray, basis } = answer;
  if (run.settings.explain && status === "infeasible") return explanation(model, ray, run, execute);
  if (run.settings.sensitivity && status === "optimal" && basis) return { sensitivity: sensitivity(model, basis, run) };
  return {};
}

function explanation(model: ModelData, ray: Float64Array | null, run: Run, execute: Execute): Findings {
  run.report({ kind: "note", text: "looking for an irreducible conflict and the least relaxation" });
  const { threads, memoryLimit, explainTimeLimit } = run.settings;
  const common = { ...DEFAULTS, engine: run.engine.name, threads, memoryLimit };
  const nameless = { name: "", sense: "minimize", columnNames: null, rowNames: null, warnings: [] } as const;
  const seconds = Math.min(explainTimeLimit, run.limits.secondsLeft);
  const began = performance.now();
  const solverFor =
    (share: number): Solver =>
    (problem, settings, earlier) => {
      const timeLimit = share * seconds - (performance.now() - began) / 1000;
      const from = problem.integer ? { startPoint: earlier?.x ?? undefined } : { start: earlier?.basis ?? undefined };
      return execute({ model: { ...nameless, problem }, settings: { ...common, ...settings, timeLimit }, ...from });
    };
  const findings = explain(model, ray, solverFor);
  if (!findings.relaxation) run.report({ kind: "warning", text: "no relaxation was found within the limits" });
  return findings;
}

function sensitivity(model: ModelData, basis: Basis, run: Run): Sensitivity | null {
  let engine: Engine | undefined;
  try {
    engine = openEngine({ ...run.settings, engine: run.engine.name }, run.limits, () => undefined);
    return new Naming(model).sensitivity(rangesOf(model.problem, basis, { ...run, engine }));
  } catch (error) {
    run.report({ kind: "warning", text: `there are no ranges, since ${stopOf(error).message}` });
    return null;
  } finally {
    engine?.release();
  }
}
