// All that runs on the thread team. CI runs this file under ThreadSanitizer as well.
import { Worker } from "node:worker_threads";
import { describe, expect, onTestFinished, test } from "vitest";
import { emptyMatrix } from "../../src/model/sparse-matrix.js";
import { Triplets } from "../../src/model/triplets.js";
import { Limits, Stopped } from "../../src/run/limits.js";
import { engineFor, INSTRUCTION_SETS } from "../support/engines.js";
import { largest, relativeError, vector } from "../support/linear-algebra.js";
import { choleskyOf, randomSystem, rowResidual, solveBy, zeroStep } from "../support/newton-system.js";
import { randomPath } from "../support/path.js";
import { Random } from "../support/random.js";

/** Large enough for the factorization to wake the team, with subtrees below several wide panels. */
const SYSTEM = randomSystem(new Random(1), { rows: 1500, length: 5, full: 3, couplings: 100 });
const TEAMS = [2, 3, 8];

/** A network on a square grid, whose dissection has many subtrees of a size. */
function gridSystem(side: number) {
  const rows = side * side;
  const entries = new Triplets();
  for (let j = 0; j < 2 * rows; j++) {
    const [i, stride] = [j >> 1, j % 2 ? side : 1];
    entries.add(i, j, 2);
    if (i + stride < rows) entries.add(i + stride, j, -1);
  }
  const matrix = entries.compress(rows, 2 * rows);
  const wave = (length: number) => vector(length, (k) => 2 + Math.sin(k));
  const plain = { hessian: emptyMatrix(2 * rows, 2 * rows), keep: new Uint8Array(2 * rows), delta: 1e-4 };
  return { ...plain, matrix, inverseTheta: wave(2 * rows), f: wave(2 * rows), g: wave(rows) };
}

describe.each(INSTRUCTION_SETS)("on %s", (set) => {
  test.each([
    ["subtrees", gridSystem(80)],
    ["tall panels", SYSTEM],
  ])("triangular solves that share %s are right before any refinement", (_name, system) => {
    const solveOn = (threads: number) => {
      const cholesky = choleskyOf(engineFor(set, threads), system, "dissection");
      cholesky.factor(system.inverseTheta, system.delta, 0, "double");
      return solveBy(cholesky, system, 1, 0);
    };
    const alone = solveOn(1);
    expect(largest(rowResidual(system, alone))).toBeLessThan(1e-9);
    for (const threads of TEAMS) expect(solveOn(threads)).toEqual(alone);
  });

  test.each(["double", "single"] as const)("the %s factor has the same bits on any number of threads", (precision) => {
    const solveOn = (threads: number) => {
      const cholesky = choleskyOf(engineFor(set, threads), SYSTEM);
      cholesky.factor(SYSTEM.inverseTheta, SYSTEM.delta, 4, precision);
      return solveBy(cholesky, SYSTEM, 1e-9, 10);
    };
    const alone = solveOn(1);
    expect(largest(rowResidual(SYSTEM, alone))).toBeLessThan(1e-8);
    for (const threads of TEAMS) expect(solveOn(threads)).toEqual(alone);
  });
});

test("the dissection is the same on any number of threads", () => {
  const { matrix, hessian, keep } = randomSystem(new Random(2), { rows: 4000, length: 3 });
  const orderOn = (threads: number) =>
    engineFor("native", threads).newtonPattern(matrix, hessian, keep).order("dissection");
  const alone = orderOn(1);
  for (const threads of TEAMS) expect(orderOn(threads)).toEqual(alone);
});

test("the products of a Krylov solve are right on any number of threads, and repeat on each", () => {
  const rows = 1000;
  const system = randomSystem(new Random(3), { rows, length: 70 });
  const { matrix, keep, inverseTheta, delta, f, g } = system;
  const solveOn = (threads: number) => {
    const kernel = engineFor("native", threads).controlled(matrix, keep, Int32Array.from(g.keys()));
    kernel.factor(inverseTheta, delta, -rows);
    const step = zeroStep(system);
    kernel.solve(f, g, { method: "cg", tolerance: 1e-8, mostIterations: rows }, step);
    return step;
  };
  for (const threads of TEAMS) {
    const step = solveOn(threads);
    expect(largest(rowResidual(system, step))).toBeLessThan(1.1e-8);
    expect(solveOn(threads)).toEqual(step);
  }
});

test("the passes of an iteration agree with TypeScript's on any number of threads, and repeat on each", () => {
  const given = randomPath(new Random(4), { rows: 9000, length: 12 });
  const iterateOn = (kernels: string, threads = 1) => {
    const { problem, point, direction, aim } = structuredClone(given);
    const kernel = engineFor(kernels, threads).path(problem);
    const steps = { primal: 0.1, dual: 0.2 };
    const inverseTheta = new Float64Array(point.x.length);
    const numbers = Object.values(kernel.evaluate(point));
    kernel.weigh(point, inverseTheta.slice(), { rho: 1, mu: 1, reach: 1, scale: 1 }, inverseTheta);
    kernel.aimAtRange(point, direction, steps, 0.1, 10, aim);
    numbers.push(...Object.values(kernel.expand(point, direction, aim.target)));
    const shares = Float64Array.of(1, 0.5, 0.2, 0);
    numbers.push(...kernel.stepsBetween(point, given.direction, direction, shares).flatMap(Object.values));
    numbers.push(...Object.values(kernel.blend(point, given.direction, direction, steps)));
    numbers.push(kernel.products(point, direction, steps));
    kernel.move(point, direction, steps);
    return [...numbers.map((value) => Float64Array.of(value)), inverseTheta, aim.f, ...Object.values(point)];
  };
  const expected = iterateOn("typescript");
  for (const threads of TEAMS) {
    const found = iterateOn("native", threads);
    found.forEach((values, k) => expect(relativeError(values, expected[k])).toBeLessThan(1e-10));
    iterateOn("native", threads).forEach((values, k) => expect(relativeError(values, found[k])).toBe(0));
  }
});

test("a cancellation from another thread stops the whole team, which then works as before", () => {
  const flag = new Int32Array(new SharedArrayBuffer(8));
  const canceller = new Worker(
    `const flag = require("node:worker_threads").workerData;
     for (let round = 0; ; round++) {
       Atomics.wait(flag, 1, round);
       Atomics.wait(flag, 1, round + 1, 1 + (round % 5));
       Atomics.store(flag, 0, 1);
     }`,
    { eval: true, workerData: flag },
  );
  onTestFinished(async () => void (await canceller.terminate()));
  const cholesky = choleskyOf(engineFor("native", 4, new Limits(Infinity, Infinity, flag)), SYSTEM);
  const factor = () => cholesky.factor(SYSTEM.inverseTheta, SYSTEM.delta, 4, "double");
  factor();
  const before = solveBy(cholesky, SYSTEM, 1, 0);
  for (let round = 0; round < 10; round++) {
    Atomics.add(flag, 1, 1);
    Atomics.notify(flag, 1);
    expect(() => {
      for (;;) factor();
    }).toThrow(new Stopped("cancelled"));
    Atomics.store(flag, 0, 0);
    expect(() => solveBy(cholesky, SYSTEM, 1, 0)).toThrow("finished factorization");
  }
  factor();
  expect(solveBy(cholesky, SYSTEM, 1, 0)).toEqual(before);
});
