// Compiles the addon: with cmake-js, or with node-gyp if CMake is absent or fails. Other arguments go to cmake-js.
// With --optional a failure is reported but succeeds, since the TypeScript engine can stand in.
const { spawnSync } = require("node:child_process");
const { appendFileSync } = require("node:fs");
const { availableParallelism } = require("node:os");
const { join } = require("node:path");

const optional = process.argv.includes("--optional");
const extra = process.argv.slice(2).filter((word) => word !== "--optional");
const jobs = String(availableParallelism());
/** @type {import("node:child_process").SpawnSyncOptions} */
const options = { cwd: join(__dirname, ".."), stdio: "inherit" };

function withCmake() {
  if (spawnSync("cmake", ["--version"]).status !== 0) return false;
  const cmakeJs = require.resolve("cmake-js/bin/cmake-js");
  return spawnSync(process.execPath, [cmakeJs, "build", "--parallel", jobs, ...extra], options).status === 0;
}

function withGyp() {
  // Package managers put their node-gyp on the PATH of a script; outside one, npm lends its own.
  const gyp = `node-gyp rebuild --jobs ${jobs}`;
  const command = process.env.npm_lifecycle_event ? gyp : `npm exec --offline --call "${gyp}"`;
  return spawnSync(command, { ...options, shell: true }).status === 0;
}

/** npm hides the output of a dependency's script that succeeds, so this also goes straight to the terminal. */
function announce(/** @type {string} */ text) {
  console.error(text);
  try {
    if (!process.stderr.isTTY && optional)
      appendFileSync(process.platform === "win32" ? "\\\\.\\CONOUT$" : "/dev/tty", `\n${text}\n`);
  } catch {
    // There is no terminal. The first solve warns.
  }
}

if (!withCmake() && (extra.length > 0 || !withGyp())) {
  announce(
    "ritzlp: the native addon was not built, so solves will be slower. Install a C++17 compiler and run `npx ritzlp build`.",
  );
  process.exitCode = optional ? 0 : 1;
}
