// Installs the package as a user would. This compiles the addon twice and needs the registry, so it runs only with
// RITZLP_TEST_PACKAGE=1. The git URL installs the last commit, not the working tree.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, scratchFolder } from "../support/models.js";

const folder = scratchFolder();
const SOLVE = 'readModel("bakery.mps").then((model) => console.log(JSON.stringify(solve(model))))';

function run(command: string, cwd: string, PATH = process.env.PATH) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: "utf8",
    env: { ...process.env, PATH },
  });
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** A PATH with every program of the present one but those that match. */
function pathWithout(hidden: RegExp, links: string) {
  mkdirSync(links, { recursive: true });
  const seen = new Set<string>();
  for (const place of process.env
    .PATH!.split(delimiter)
    .filter((place) => existsSync(place) && !place.startsWith(ROOT))) {
    for (const name of readdirSync(place)) {
      if (!hidden.test(name) && !seen.has(name)) symlinkSync(join(place, name), join(links, name));
      seen.add(name);
    }
  }
  return links;
}

describe.runIf(process.env.RITZLP_TEST_PACKAGE === "1")("the package", { timeout: 1_200_000 }, () => {
  let archive: string;
  let files: string[];

  beforeAll(() => {
    const [packed] = JSON.parse(run(`npm pack --json --pack-destination "${folder}"`, ROOT));
    archive = join(folder, packed.filename);
    files = packed.files.map(({ path }: { path: string }) => path);
  });

  test("holds only what a user needs", () => {
    const needed =
      /^(dist\/.*\.(js|d\.ts)|native\/.*|scripts\/(build-addon|cache-command|native-sources)\.js|CMakeLists\.txt|binding\.gyp|package\.json|README\.md|LICENSE)$/;
    expect(files.filter((path) => !needed.test(path))).toEqual([]);
    const sourceOf = (path: string) => join(ROOT, path.replace(/^dist/, "src").replace(/\.js$/, ".ts"));
    expect(files.filter((path) => /^dist\/.*\.js$/.test(path) && !existsSync(sourceOf(path)))).toEqual([]);
  });

  test("passes publint and attw", () => {
    run(`npx publint run --strict "${archive}"`, ROOT);
    run(`npx attw "${archive}"`, ROOT);
  });

  test.each([
    ["an archive, with CMake", () => archive, /^$/, "native"],
    ["a git URL, without CMake", () => `git+${pathToFileURL(ROOT)}`, /^cmake/, "native"],
    ["an archive, with no compiler", () => archive, /(^|-)(cc|c\+\+|gcc|g\+\+|clang|clang\+\+)(-\d+)?$/, "typescript"],
  ])("installs from %s", (name, source, hidden, engine) => {
    const project = join(folder, name.replace(/\W+/g, "-"));
    const PATH = pathWithout(hidden, join(project, ".path"));
    writeFileSync(join(project, "package.json"), "{}");
    copyFileSync(join(ROOT, "examples", "bakery.mps"), join(project, "bakery.mps"));
    run(`npm install --no-audit --no-fund "${source()}"`, project, PATH);

    writeFileSync(join(project, "use.mjs"), `import { readModel, solve } from "ritzlp"; ${SOLVE}`);
    writeFileSync(join(project, "use.cjs"), `const { readModel, solve } = require("ritzlp"); ${SOLVE}`);
    for (const command of ["npx --no ritzlp solve bakery.mps --json", "node use.mjs", "node use.cjs"]) {
      expect(JSON.parse(run(command, project, PATH)), command).toMatchObject({
        status: "optimal",
        objective: expect.closeTo(679.2, 3),
        engine,
      });
    }

    // The declarations must stand by themselves, though what is internal has been stripped from them.
    const use =
      'import { Model, solve } from "ritzlp"; const gap: number | null = solve(new Model(), { threads: 1 }).gap;';
    writeFileSync(join(project, "use.mts"), use);
    run(
      `node "${join(ROOT, "node_modules/typescript/bin/tsc")}" --noEmit --strict --module node16 use.mts`,
      project,
      PATH,
    );
  });
});
