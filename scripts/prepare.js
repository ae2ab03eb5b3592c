// Builds dist in a clone, except when `npx ritzlp` only links a clone that is built already.
const { spawnSync } = require("node:child_process");
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const cwd = join(__dirname, "..");
if (process.env.npm_command !== "exec" || !existsSync(join(cwd, "dist", "cli", "program.js"))) {
  process.exitCode = spawnSync("npm run build", { cwd, shell: true, stdio: ["ignore", 2, 2] }).status ?? 1;
}
