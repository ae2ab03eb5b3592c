export const PROVEN = 0;
const STOPPED = 1;
export const BAD_INPUT = 2;

export function exitStatusOf(status: string): number {
  if (status === "error") return BAD_INPUT;
  return status === "optimal" || status === "infeasible" || status === "unbounded" ? PROVEN : STOPPED;
}
