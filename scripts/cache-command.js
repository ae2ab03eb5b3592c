// Caches the bytecode that the command runs on sample models. Without the cache, it only starts more slowly.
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

// In a fresh clone, installing comes before the first build.
const launcher = join(__dirname, "..", "dist", "cli", "launcher.js");
if (existsSync(launcher)) {
  process.on("uncaughtException", ({ message }) => {
    console.error(`ritzlp: the command's bytecode was not cached: ${message}`);
    process.exit(0);
  });
  const folder = mkdtempSync(join(tmpdir(), "ritzlp-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const files = [false, true].map((quadratic, k) => {
    const file = join(folder, `${k}.mps.gz`);
    writeFileSync(file, gzipSync(sample(quadratic)));
    return file;
  });
  process.argv.splice(2, Infinity, "solve", "--json", "--quiet", "--time-limit", "60", ...files);
  process.stdout.write = (_text, done) => {
    if (typeof done === "function") done();
    return true;
  };
  require(launcher).cacheProgram();
}
