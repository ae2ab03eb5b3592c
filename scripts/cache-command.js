// Caches the command's bytecode for this Node. Without the cache, the command only starts more slowly.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

// In a fresh clone, installing comes before the first build.
const launcher = join(__dirname, "..", "dist", "cli", "launcher.js");
if (existsSync(launcher)) require(launcher).cacheProgram();
