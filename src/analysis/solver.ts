import type { Problem } from "../model/problem.js";
import type { ResultData } from "../result/result-data.js";
import type { Settings } from "../run/options.js";

/**
 * Solves an auxiliary problem and checks the answer, within what is left of the limits. A limit is a status.
 * @param earlier an answer to start from, of a problem with the same rows and columns
 */
export type Solver = (problem: Problem, settings?: Partial<Settings>, earlier?: ResultData) => ResultData;

/** Whether a solve met a limit that every later one would meet too. */
export function endsSearch({ summary: { status } }: ResultData): boolean {
  return status === "time-limit" || status === "cancelled";
}
