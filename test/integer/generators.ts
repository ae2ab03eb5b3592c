import { dot } from "../support/dense-problem.js";

const filled = (length, make) => Array.from({ length }, (_, k) => make(k));

export function knapsacks(random, items = 22) {
  const rows = filled(random.integer(1, 4), () => filled(items, () => random.integer(1, 60)));
  const cost = filled(items, (j) => -rows[0][j] - random.integer(0, 20) / random.pick([1, 1, 7]));
  const sides = rows.map((row) => [-Infinity, Math.floor(row.reduce((sum, a) => sum + a) / 2)]);
  return { cost, rows, sides, bounds: cost.map(() => [0, random.pick([1, 1, 3])]), integer: cost.map(() => true) };
}

/** Flows on arcs that cost something to open: the first half of the columns, then their switches. */
export function fixedCharges(random) {
  const [nodes, arcs] = [6, 16];
  const ends = filled(arcs, () => random.permutation(nodes));
  const balances = filled(nodes - 1, (v) =>
    filled(2 * arcs, (a) => (a < arcs ? Number(ends[a][0] === v) - Number(ends[a][1] === v) : 0)),
  );
  const links = filled(arcs, (a) =>
    filled(2 * arcs, (j) => (j === a ? 1 : j === arcs + a ? -random.integer(8, 40) : 0)),
  );
  const demands = balances.map(() => random.integer(0, 9)).map((demand) => [demand, demand]);
  return {
    cost: filled(2 * arcs, (j) => (j < arcs ? random.uniform(0, 3) : random.integer(5, 40))),
    rows: [...balances, ...links],
    sides: [...demands, ...links.map(() => [-Infinity, 0])],
    bounds: filled(2 * arcs, (j) => [0, j < arcs ? Infinity : 1]),
    integer: filled(2 * arcs, (j) => j >= arcs),
  };
}

/** General integers and continuous columns of either sign, around a point that is known to be feasible. */
export function mixed(random) {
  const integer = filled(12, () => random.chance(0.7));
  const x = integer.map((whole) => (whole ? random.integer(-4, 4) : random.uniform(-4, 4)));
  const rows = filled(7, () => x.map(() => (random.chance(0.4) ? random.integer(-30, 30) / 4 : 0)));
  const sides = rows.map((row) => [dot(row, x) - random.pick([0.25, 3, Infinity]), dot(row, x) + random.uniform(0, 3)]);
  const bounds = x.map(() => [-random.integer(4, 9), random.integer(4, 9)]);
  return { cost: x.map(() => random.integer(-9, 9)), rows, sides, bounds, integer };
}

/** Each job goes to one machine, whose overtime is the last columns. Cheap jobs take long. */
export function assignments(random) {
  const [machines, jobs] = [4, 15];
  const pairs = machines * jobs;
  const hours = filled(pairs, () => random.integer(5, 40));
  const once = filled(jobs, (job) => filled(pairs + machines, (j) => Number(j < pairs && j % jobs === job)));
  const loads = filled(machines, (k) =>
    filled(pairs + machines, (j) => (j === pairs + k ? -1 : j < pairs && Math.floor(j / jobs) === k ? hours[j] : 0)),
  );
  const capacity = random.pick([70, 70.5]);
  return {
    cost: filled(pairs + machines, (j) => (j < pairs ? 50 - hours[j] + random.integer(-6, 6) : 3.25)),
    rows: [...once, ...loads],
    sides: [...once.map(() => [1, 1]), ...loads.map(() => [-Infinity, capacity])],
    bounds: filled(pairs + machines, (j) => [0, j < pairs ? 1 : Infinity]),
    integer: filled(pairs + machines, (j) => j < pairs),
  };
}
