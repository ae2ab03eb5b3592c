import { dot } from "../support/dense-problem.js";

/** A few binaries and small integers under knapsacks, cliques, implications and equations. */
export function smallModel(random) {
  const bounds = Array.from({ length: 10 }, (): [number, number] => (random.chance(0.85) ? [0, 1] : [-1, 2]));
  const x = bounds.map(([lower, upper]) => random.integer(lower, upper));
  const rows = Array.from({ length: random.integer(3, 8) }, () => {
    const [density, largest] = [random.pick([0.2, 0.4, 0.9]), random.pick([1, 1, 9, 40])];
    return bounds.map(() => (random.chance(density) ? random.integer(1, largest) * random.pick([1, 1, -1]) : 0));
  });
  const sides = rows.map((row): [number, number] => {
    const level = dot(row, x);
    const [below, above] = [level - random.integer(0, 2), level + random.integer(0, 2)];
    return random.pick([
      [-Infinity, above],
      [-Infinity, above],
      [below, Infinity],
      [below, Infinity],
      [level, level],
    ]);
  });
  return { cost: bounds.map(() => random.integer(-20, 20)), rows, sides, bounds, integer: bounds.map(() => true) };
}

/** Every integer point of a model of whole numbers, the best first. */
export function allPoints({ cost, rows, sides, bounds }): number[][] {
  let points: number[][] = [[]];
  for (const [lower, upper] of bounds) {
    points = points.flatMap((x) => Array.from({ length: upper - lower + 1 }, (_, k) => [...x, lower + k]));
  }
  return points
    .filter((x) => rows.every((row, i) => dot(row, x) >= sides[i][0] && dot(row, x) <= sides[i][1]))
    .sort((a, b) => dot(cost, a) - dot(cost, b));
}
