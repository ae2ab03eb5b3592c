// Compiles the addon, unless a prebuilt one loads, and caches the command's bytecode. Neither is needed for a solve.
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..");

/** In a process of its own, since an addon for another system may crash. */
function hasPrebuilt() {
  const test = 'process.exitCode = require("./dist/engine/native/addon.js").loadAddon() instanceof Error ? 1 : 0';
  const isClone = existsSync(join(root, "src"));
  return !isClone && spawnSync(process.execPath, ["-e", test], { cwd: root }).status === 0;
}

function run(/** @type {string} */ script, /** @type {string[]} */ ...args) {
  spawnSync(process.execPath, [join(__dirname, script), ...args], { stdio: "inherit" });
}

// `npx ritzlp` in a clone links the clone into its cache, which runs the scripts of an install again.
const rerun = process.env.npm_command === "exec" && existsSync(join(root, "build", "Release", "ritzlp.node"));
if (!rerun && !hasPrebuilt()) run("build-addon.js", "--optional");
if (!rerun) run("cache-command.js");
