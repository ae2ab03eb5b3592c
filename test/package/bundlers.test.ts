import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import webpack from "webpack";
import { ROOT, scratchFolder } from "../support/models.js";
import { bakeryText } from "../support/serving.js";

const folder = scratchFolder();
const project = join(folder, "project");
const entry = join(project, "server.mjs");

const SERVER = `
import { createServer } from "node:http";
import { parseModel, solve, solveAsync } from "ritzlp";
import solver from "ritzlp/javascript-lp-solver";
import { solve as solveAsYalps } from "ritzlp/yalps";

const table = { constraints: { a: { max: 6 } }, variables: { x: { p: 1, a: 2 } } };
const refusal = (options) => { try { solve(model, options); } catch (error) { return error.message; } };
const model = parseModel(${JSON.stringify(bakeryText())});
const server = createServer(async (_, response) => {
  const results = [solve(model), await solveAsync(model)];
  const dropIns = [solver.Solve({ ...table, optimize: "p", opType: "max" }).x, solveAsYalps({ ...table, objective: "p" }).result];
  response.end(JSON.stringify({ results, dropIns, refusals: [refusal({ metod: 1 }), refusal({ report: "report.html" })] }));
}).listen(0, "127.0.0.1", async () => {
  console.log(await (await fetch("http://127.0.0.1:" + server.address().port)).text());
  server.close();
  server.closeAllConnections();
});`;

const byEsbuild = (format: "cjs" | "esm") => async (outfile: string) =>
  (await build({ entryPoints: [entry], bundle: true, platform: "node", format, outfile, logLevel: "silent" })).warnings;

const byWebpack = (outfile: string) =>
  new Promise((resolve, reject) => {
    const output = { path: join(outfile, ".."), filename: "server.cjs", chunkFilename: "[id].cjs" };
    webpack({ mode: "production", optimization: { minimize: false }, target: "node", entry, output }, (error, stats) =>
      stats ? resolve([...stats.compilation.errors, ...stats.compilation.warnings].map(String)) : reject(error),
    );
  });

function answerOf(file: string, cwd: string) {
  const { stdout, stderr, status } = spawnSync(process.execPath, [file], { cwd, encoding: "utf8", timeout: 100_000 });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

beforeAll(() => {
  mkdirSync(join(project, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(project, "node_modules", "ritzlp"), "junction");
  writeFileSync(entry, SERVER);
});

describe.each([
  ["esbuild-cjs", "server.cjs", byEsbuild("cjs")],
  ["esbuild-esm", "server.mjs", byEsbuild("esm")],
  ["webpack", "server.cjs", byWebpack],
])("a server that is bundled by %s", (name, file, bundle) => {
  const out = join(project, name);
  const results = (more: object) => new Array(2).fill({ objective: expect.closeTo(101, 5), ...more });

  test("finds the addon and the threads' file, from any working folder", async () => {
    expect(await bundle(join(out, file))).toEqual([]);
    expect(answerOf(join(out, file), folder)).toMatchObject({
      results: results({ engine: "native", warnings: [] }),
      dropIns: [3, 3],
      refusals: [expect.stringContaining('did you mean "method"'), null],
    });
  });

  test("still answers where the package is not installed, and gives the true remedy", () => {
    const alone = join(folder, name);
    cpSync(out, alone, { recursive: true });
    const remedy = expect.stringMatching(/in a bundle.*Deploy the package beside the bundle/);
    expect(answerOf(join(alone, file), alone)).toMatchObject({
      results: results({ engine: "typescript", warnings: [remedy] }),
      refusals: [expect.anything(), remedy],
    });
  });
});
