// Installs the package as a user would. This needs the registry, so it runs only with RITZLP_TEST_PACKAGE=1. With
// RITZLP_TEST_PACKAGE=all it also compiles the addon twice, once from the git URL, which has the last commit.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { VERSION } from "../../src/engine/native/package-root.js";
import { COMPILERS, pathWithout, readmeSample, run } from "../support/installing.js";
import { ROOT, scratchFolder } from "../support/models.js";

const folder = scratchFolder();
const WANTED = process.env.RITZLP_TEST_PACKAGE;
const SOLVE = 'readModel("bakery.mps").then(solveAsync).then((result) => console.log(JSON.stringify(result)))';
const NPM = "npm install --no-audit --no-fund";
const PNPM = `node "${join(ROOT, "node_modules/pnpm/bin/pnpm.cjs")}" add --store-dir .store`;

function newProject(name: string, hidden: RegExp) {
  const project = join(folder, name.replace(/\W+/g, "-"));
  const env = { PATH: pathWithout(hidden, join(project, ".path")) };
  writeFileSync(join(project, "package.json"), "{}");
  copyFileSync(join(ROOT, "examples", "bakery.mps"), join(project, "bakery.mps"));
  const sh = (command: string) => run(command, project, env);
  const write = (file: string, text: string) => writeFileSync(join(project, file), text);
  const expectEngine = (engine: string) => {
    const { code, promised } = readmeSample();
    write("sample.mjs", code);
    expect(sh("node sample.mjs").stdout.trim().split("\n")).toEqual([...promised, engine]);
    write("use.cjs", `const { readModel, solveAsync } = require("ritzlp"); ${SOLVE}`);
    for (const command of ["npx --no ritzlp solve bakery.mps --json", "node use.cjs"]) {
      expect(JSON.parse(sh(command).stdout), command).toMatchObject({ objective: expect.closeTo(679.2, 3), engine });
    }
  };
  return { project, sh, write, expectEngine };
}

test("the code knows its package's version", () => {
  expect(VERSION).toBe(JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).version);
});

describe.runIf(WANTED)("the package", { timeout: 1_200_000 }, () => {
  let archive: string;
  let files: string[];
  let packingLog: string;

  beforeAll(() => {
    const { stdout, stderr } = run(`npm pack --json --pack-destination "${folder}"`, ROOT);
    const [packed] = JSON.parse(stdout);
    archive = join(folder, packed.filename);
    files = packed.files.map(({ path }: { path: string }) => path);
    packingLog = stderr;
  }, 1_200_000);

  test("holds only what a user needs, and an addon that needs no more of a system than Node does", () => {
    const needed =
      /^(dist\/.*\.(m?js|d\.ts)|native\/.*|prebuilds\/[\w-]+\/ritzlp\.node|scripts\/(build-addon|cache-command|install|native-sources)\.js|CMakeLists\.txt|binding\.gyp|package\.json|README\.md|LICENSE)$/;
    expect(files.filter((path) => !needed.test(path))).toEqual([]);
    const sourceOf = (path: string) =>
      join(ROOT, path.replace(/^dist/, "src").replace(/(\.node|-source)?\.js$/, ".ts"));
    expect(files.filter((path) => /^dist\/.*\.js$/.test(path) && !existsSync(sourceOf(path)))).toEqual([]);
    expect(files).toContain(`prebuilds/${process.platform}-${process.arch}/ritzlp.node`);
    expect(packingLog).not.toContain("which Node 20 does not");
  });

  test("passes publint and attw", () => {
    run(`npx publint run --strict "${archive}"`, ROOT);
    run(`npx attw "${archive}"`, ROOT);
  });

  test.each([
    ["npm without scripts", `${NPM} --ignore-scripts --engine-strict`],
    ["pnpm", PNPM],
  ])("runs on the native engine with no compiler, from %s", (name, install) => {
    const { sh, expectEngine } = newProject(name, COMPILERS);
    sh(`${install} "${archive}"`);
    expectEngine("native");
  });

  test("installs without compiling, has types that stand alone, and can stand in for javascript-lp-solver", () => {
    const { project, sh, write } = newProject("npm", /^$/);
    mkdirSync(join(project, "lp-solver"));
    write("lp-solver/package.json", '{ "name": "javascript-lp-solver", "version": "1.0.3" }');
    write("lp-solver/index.js", 'module.exports = require("ritzlp/javascript-lp-solver");');
    mkdirSync(join(project, "old"));
    write(
      "old/package.json",
      '{ "name": "old", "version": "1.0.0", "dependencies": { "javascript-lp-solver": "^0.4.24" } }',
    );
    write("old/index.js", 'module.exports = require("javascript-lp-solver");');
    sh("npm pack ./old");
    const dependencies = {
      "javascript-lp-solver": "file:lp-solver",
      old: "file:old-1.0.0.tgz",
      ritzlp: `file:${archive}`,
    };
    write(
      "package.json",
      JSON.stringify({ dependencies, overrides: { "javascript-lp-solver": "$javascript-lp-solver" } }),
    );
    sh(NPM);
    expect(existsSync(join(project, "node_modules/ritzlp/build"))).toBe(false);
    expect(sh(`node -p "require('old') === require('ritzlp/javascript-lp-solver')"`).stdout).toContain("true");

    // What is internal has been stripped from the declarations.
    write(
      "use.mts",
      'import { Model, solve } from "ritzlp"; const gap: number | null = solve(new Model(), { threads: 1 }).gap;',
    );
    sh(`node "${join(ROOT, "node_modules/typescript/bin/tsc")}" --noEmit --strict --module node16 use.mts`);
  });

  test("with neither a prebuilt addon nor a compiler, says so and runs on the TypeScript engine", () => {
    const { project, sh, expectEngine } = newProject("bare", COMPILERS);
    sh(`${NPM} --ignore-scripts "${archive}"`);
    rmSync(join(project, "node_modules/ritzlp/prebuilds"), { recursive: true });
    const { stdout, stderr } = sh("npm rebuild ritzlp --foreground-scripts");
    expect(stdout + stderr).toContain("the native addon was not built");
    expectEngine("typescript");
  });

  describe.runIf(WANTED === "all")("compiles", () => {
    test("from a git URL", () => {
      const { sh, expectEngine } = newProject("git", /^$/);
      sh(`${NPM} "git+${pathToFileURL(ROOT)}"`);
      expectEngine("native");
    });

    test("with node-gyp, if CMake is there but fails", () => {
      const { project, sh, expectEngine } = newProject("gyp", /^cmake/);
      writeFileSync(join(project, ".path/cmake"), '#!/bin/sh\n[ "$1" = --version ]', { mode: 0o755 });
      sh(`${NPM} --ignore-scripts "${archive}"`);
      rmSync(join(project, "node_modules/ritzlp/prebuilds"), { recursive: true });
      sh("npm rebuild ritzlp");
      expectEngine("native");
    });
  });
});
