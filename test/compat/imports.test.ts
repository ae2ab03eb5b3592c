import { execFileSync } from "node:child_process";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";

const ROOT = join(import.meta.dirname, "../..");

const LP_SOLVER_MODEL =
  '{ optimize: "p", opType: "max", constraints: { a: { max: 6 } }, variables: { x: { p: 1, a: 2 } } }';
const YALPS_MODEL = '{ objective: "p", constraints: { a: { max: 6 } }, variables: { x: { p: 1, a: 2 } } }';

test.each([
  ["module", `import solver from "ritzlp/javascript-lp-solver"; console.log(solver.Solve(${LP_SOLVER_MODEL}).x)`],
  ["module", `import { Solve } from "ritzlp/javascript-lp-solver"; console.log(Solve(${LP_SOLVER_MODEL}).x)`],
  ["commonjs", `console.log(require("ritzlp/javascript-lp-solver").Solve(${LP_SOLVER_MODEL}).x)`],
  [
    "commonjs",
    `console.log(require("ritzlp/javascript-lp-solver/src/solver").Solve(${LP_SOLVER_MODEL}, false, true).solutionSet.x)`,
  ],
  [
    "commonjs",
    `try { require("ritzlp/yalps").solve(3) } catch (error) { console.log(error instanceof require("ritzlp").InputError && 3) }`,
  ],
  ["module", `import { solve, lessEq } from "ritzlp/yalps"; console.log(solve(${YALPS_MODEL}).result)`],
  ["commonjs", `console.log(require("ritzlp/yalps").solve(${YALPS_MODEL}).result)`],
])("as a %s: %s", (type, code) => {
  const env = { ...process.env, FORCE_COLOR: "0" };
  const output = execFileSync(process.execPath, [`--input-type=${type}`, "-e", code], {
    cwd: ROOT,
    env,
    encoding: "utf8",
  });
  expect(output).toBe("3\n");
});

const yalpsProgram = (from: string) => `
  import { solve, lessEq, greaterEq, equalTo, inRange, defaultOptions } from "${from}";
  import type { Coefficients, Constraint, Model, OptimizationDirection, Options, Solution, SolutionStatus } from "${from}";

  const direction: OptimizationDirection = "minimize";
  const options: Required<Options> = { ...defaultOptions, timeout: 100 };
  const constraints = new Map<string, Constraint>().set("a", lessEq(1)).set("b", inRange(1, 2));
  const own: Coefficients = [["a", 1]];
  const model: Model = { direction, objective: "p", constraints, variables: { x: own, y: { b: 2 } }, integers: true };
  const solution: Solution = solve(model, options);
  export const status: SolutionStatus = solution.status;

  const literal: Model<"x" | "y", "a" | "p"> = { constraints: { a: equalTo(1) }, variables: { x: { a: 1, p: 2 } } };
  export const name: "x" | "y" = solve(literal).variables[0][0];
  const keyed = solve({ constraints: [[1, greaterEq(0)]], variables: new Map([[new Date(), new Map([[1, 1]])]]) });
  export const time: number = keyed.variables[0][0].getTime();
  export const inferred: string = solve(${YALPS_MODEL}).variables[0][0];

  // @ts-expect-error the keys are checked
  export const mistyped: Model<"x", "a"> = { constraints: { b: equalTo(1) }, variables: {} };
`;

const lpSolverProgram = `
  import solver, { Solve, type Model, type SolveOptions, type SolveResult } from "ritzlp/javascript-lp-solver";
  const options: SolveOptions = { timeout: 100, presolve: true };
  const model: Model = { ...${LP_SOLVER_MODEL}, options };
  export const results: SolveResult[] = [solver.Solve(model), Solve(model)];

  import type { IModel, IModelOptions, IModelVariableConstraint, ISolutionStatus } from "ritzlp/javascript-lp-solver";
  const bound: IModelVariableConstraint = { max: 6 };
  const older: IModelOptions = { tolerance: 0.1 };
  const typed: IModel<"x", "a" | "p"> = { ...${LP_SOLVER_MODEL}, constraints: { a: bound }, options: older };
  const loose: IModel = solver.ReformatLP(solver.ReformatLP(typed).split(";"));
  export const status: ISolutionStatus = Solve(loose);
  export const values: (number | undefined)[] = [Solve(typed).x, Solve(typed, false, true).solutionSet.x];
`;

test("a program typed against an original compiles with only its import changed", () => {
  const sources = new Map(
    [
      [join(ROOT, "original.mts"), yalpsProgram("yalps")],
      [join(ROOT, "changed.mts"), yalpsProgram("ritzlp/yalps")],
      [join(ROOT, "changed.cts"), yalpsProgram("ritzlp/yalps")],
      [join(ROOT, "solver.mts"), lpSolverProgram],
      [join(ROOT, "solver.cts"), lpSolverProgram],
    ].map(([path, text]) => [path.replaceAll("\\", "/"), text]),
  );
  const options = {
    strict: true,
    noEmit: true,
    module: ts.ModuleKind.Node16,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([...sources.keys()], options, host));
  expect(ts.formatDiagnostics(diagnostics, host)).toBe("");
});
