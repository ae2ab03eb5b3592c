// Caches the bytecode that the command runs on sample models. Without the cache, it only starts more slowly.
const { spawnSync } = require("node:child_process");
const { existsSync, mkdtempSync, rmSync, writeFileSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { gzipSync } = require("node:zlib");

const ROWS = 90;

/** @returns {string} a feasible MPS model with rows and columns of several kinds, for presolve to work on */
function sample(/** @type {boolean} */ quadratic) {
  const rows = [...Array(ROWS).keys()];
  const columns = [...Array(2 * ROWS).keys()];
  const entriesOf = (/** @type {number} */ j) =>
    [...new Set([j, j * j, 3 * j + 1].slice(0, 1 + (j % 3)).map((i) => i % ROWS))].map(
      (i) => ` x${j} r${i} ${1 + ((i * j) % 40)}`,
    );
  return [
    ["NAME", "ROWS", " N cost", ...rows.map((i) => ` ${"EGL"[i % 3]} r${i}`)],
    ["COLUMNS", ...columns.flatMap((j) => [` x${j} cost ${(j % 7) - 3}`, ...entriesOf(j)])],
    ["RHS", ...rows.filter((i) => i % 3 === 2).map((i) => ` b r${i} 5e1`)],
    ["BOUNDS", ...columns.map((j) => ` ${j % 11 ? "UP" : "FX"} b x${j} ${j % 11}`)],
    ["", ...columns.filter((j) => j % 11 > 1).map((j) => ` LO b x${j} -1`)],
    quadratic ? ["QUADOBJ", " x1 x2 1", ...columns.slice(0, ROWS).map((j) => ` x${j} x${j} 2`)] : [],
    ["ENDATA"],
  ]
    .flat()
    .join("\n");
}

function cacheWith(/** @type {string} */ launcher) {
  const folder = mkdtempSync(join(tmpdir(), "ritzlp-"));
  try {
    const files = [false, true].map((quadratic, k) => {
      const file = join(folder, `${k}.mps.gz`);
      writeFileSync(file, gzipSync(sample(quadratic)));
      return file;
    });
    const script = join(folder, "cache.cjs");
    writeFileSync(script, `require(${JSON.stringify(launcher)}).cacheProgram();`);
    const command = [script, "solve", "--json", "--quiet", "--time-limit", "60", ...files];
    const { stderr } = spawnSync(process.execPath, command, { encoding: "utf8" });
    const failure = /^\w*Error: (.*)/m.exec(stderr);
    if (failure) throw new Error(failure[1]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

// In a fresh clone, installing comes before the first build.
const launcher = join(__dirname, "..", "dist", "cli", "launcher.js");
if (existsSync(launcher)) {
  try {
    cacheWith(launcher);
  } catch (error) {
    console.error(`ritzlp: the command's bytecode was not cached: ${/** @type {Error} */ (error).message}`);
  }
}
