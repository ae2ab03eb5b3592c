import { matrixArguments } from "../../src/engine/native/session.js";
import { INSTRUCTION_SETS, requireAddon } from "../support/engines.js";
import { randomSystem, zeroStep } from "../support/newton-system.js";
import { randomPath } from "../support/path.js";
import type { Random } from "../support/random.js";

/** The addon as a careless caller sees it. */
export const addon = requireAddon() as unknown as Record<string, (...input: unknown[]) => unknown>;

const MPS = Buffer.from("ROWS\n N cost\n L r\nCOLUMNS\n x cost 1 r 2\nRHS\n b r 4\nBOUNDS\n UP b x 3\nENDATA\n");

/** One kernel of each kind in a new context, and a valid call of every function of the addon. */
export class Scene {
  readonly cancelFlag = new Int32Array(new SharedArrayBuffer(4));
  /** Every handle made here, released or not. */
  readonly handles: number[] = [];
  /** In an order in which all succeed. Each call gets arrays of its own. */
  readonly calls: Record<string, () => unknown[]>;

  constructor(random: Random, rows: number) {
    const system = randomSystem(random, { rows, full: 2, couplings: 2 });
    const { columns } = system.matrix;
    const copies = (...values: unknown[]) => structuredClone(values);
    const a = () => copies(...matrixArguments(system.matrix));
    const order = (length: number) => Int32Array.from(random.permutation(length));
    const scaling = () => copies(system.inverseTheta, system.delta);
    const sides = () => copies(system.f, system.g);
    const step = (count: number) => Object.values(zeroStep(system)).slice(0, count);
    const sparse = (length: number) => [new Float64Array(length).fill(1, 0, 1), new Int32Array(length), 1];
    const goal = (...methods: string[]) => [random.pick(["cg", "cgne", "cgnr", ...methods]), 1e-8, 20];
    const variable = () => random.integer(0, columns + rows - 1);

    const createContext = () => [random.integer(1, 3), Infinity, 2 ** 28, this.cancelFlag];
    const context = this.call("createContext", createContext());
    const createPattern = () => [context, ...a(), ...copies(...matrixArguments(system.hessian), system.keep)];
    const pattern = this.call("createPattern", createPattern());
    const vertices = (addon.orderPattern(pattern, "minimum-degree") as Int32Array).length;
    const createCholesky = () => [pattern, order(vertices), random.pick(INSTRUCTION_SETS)];
    const cholesky = this.call("createCholesky", createCholesky());
    const createControlled = () => [context, ...a(), system.keep.slice(), order(rows)];
    const controlled = this.call("createControlled", createControlled());
    const basis = this.call("createBasis", [context, ...a()]);
    const splitting = this.call("createSplitting", [context, basis, 1, 1]);

    const { problem, point, direction, aim } = randomPath(random, { rows, couplings: 2 });
    const { b, c, lowerBounds, upperBounds, bound } = problem;
    const matrices = [...matrixArguments(problem.matrix), ...matrixArguments(problem.hessian!)];
    const createPath = () => [context, ...copies(...matrices, b, c, lowerBounds, upperBounds, bound)];
    const path = this.call("createPath", createPath());
    const at = (...rest: unknown[]) => [path, ...copies(...Object.values(point), ...rest)];
    const along = (...rest: unknown[]) => at(...Object.values(direction), ...rest);

    const reader = this.call("createMpsReader", [context, 1]);
    const sized = (bytes: Uint8Array) => [bytes.length, Uint8Array.from(bytes)];

    this.calls = {
      instructionSets: () => [],
      createContext,
      limitBytes: () => [context, 2 ** 28],
      heldBytes: () => [context],
      createPattern,
      patternEdges: () => [pattern],
      orderPattern: () => [pattern, random.pick(["minimum-degree", "dissection"])],
      countPattern: () => [pattern, order(vertices)],
      createCholesky,
      factorCholesky: () => [cholesky, ...scaling(), 4, random.chance(0.5)],
      solveCholesky: () => [cholesky, ...sides(), 1e-12, 1e-12, 5, false, ...step(2), new Float64Array(2)],
      createControlled,
      factorControlled: () => [controlled, ...scaling(), random.integer(-rows, rows)],
      solveControlled: () => [controlled, ...sides(), ...goal(), ...step(2)],
      createBasis: () => [context, ...a()],
      basisFactorize: () => [basis, Int32Array.from({ length: rows }, variable), 1e9],
      basisSolve: () => [basis, ...sparse(rows)],
      basisSolveTransposed: () => [basis, ...sparse(rows)],
      basisPrice: () => [basis, ...sparse(rows), ...sparse(columns + rows)],
      basisSolveColumn: () => [basis, variable(), ...sparse(rows)],
      basisSolveRow: () => [basis, random.integer(0, rows - 1), ...sparse(rows)],
      basisExchange: () => [basis],
      basisStale: () => [basis],
      basisNonzeros: () => [basis],
      basisWork: () => [basis],
      createSplitting: () => [context, basis, 0.5, -2],
      scaleSplitting: () => [splitting, ...scaling()],
      solveSplitting: () => [splitting, ...sides(), ...goal("minres"), ...step(3)],
      createPath,
      pathEvaluate: () => at(new Float64Array(12)),
      pathWeigh: () => at(c, 1e-9, 1, 10, 1, aim.f),
      pathAimAtZero: () => at(aim.target, aim.f),
      pathAimAtCentre: () => along(1, aim.target, aim.f),
      pathAimAtRange: () => along(0.5, 0.5, 0.1, 10, aim.target, aim.f),
      pathExpand: () => along(aim.target, null, new Float64Array(4)),
      pathStepsBetween: () => along(...Object.values(direction), ...[1, 2, 3].map(() => new Float64Array(4))),
      pathBlend: () => along(...Object.values(direction), 0.5, 1, new Float64Array(4)),
      pathProducts: () => along(0.5, 0.5),
      pathMove: () => along(0.5, 0.5),
      createMpsReader: () => [context, 1],
      writeMps: () => [reader, ...sized(MPS)],
      endMps: () => [reader],
      release: () => [random.pick(this.handles)],
    };
  }

  call(name: string, input: unknown[]): unknown {
    const result = addon[name](...input);
    if (name.startsWith("create")) this.handles.push(result as number);
    return result;
  }

  /** The error that a call throws, if any. */
  attempt(name: string, input: unknown[]): Error | undefined {
    try {
      this.call(name, input);
    } catch (error) {
      return error as Error;
    }
  }

  /** Factors every kernel. */
  prepare(): this {
    for (const name in this.calls) if (name !== "release") this.call(name, this.calls[name]());
    return this;
  }

  close(): void {
    for (const handle of this.handles) this.attempt("release", [handle]);
  }
}
