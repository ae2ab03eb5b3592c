import { readFileSync } from "node:fs";
import { InputError } from "../model/input-error.js";
import type { StartPoint } from "../solve/start-point.js";

/** Reads a JSON solution file, or a JSON object of values by name. The solve checks the names and the values. */
export function readStartPoint(path: string): StartPoint {
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(path, "utf8"));
  } catch (error) {
    throw new InputError(`cannot read the start point ${path}: ${(error as Error).message}`);
  }
  const { columnNames, values } = (data ?? {}) as { columnNames?: unknown; values?: unknown };
  if (!Array.isArray(columnNames)) return data as StartPoint;
  if (!Array.isArray(values)) throw new InputError(`the solution in ${path} has no values`);
  return new Map((columnNames as string[]).map((name, j) => [name, values[j] as number]));
}
