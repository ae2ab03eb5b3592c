// Replaces the compiled command with one file, in the form that src/cli/launcher.ts runs. Running tsc again undoes
// this, so the bundle is never stale.
const { createHash } = require("node:crypto");
const { readFileSync, writeFileSync } = require("node:fs");
const { dirname, join, relative, resolve } = require("node:path");
const { build } = require("esbuild");

const commands = join(__dirname, "..", "src", "cli");
const output = join(__dirname, "..", "dist", "cli");

/** @type {import("esbuild").Plugin} */
const separate = {
  name: "separate",
  setup(bundler) {
    // The addon's loader looks for files relative to itself, and what is imported late is not needed to solve.
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      if (kind !== "dynamic-import" && !path.endsWith("/addon.js")) return null;
      return { path: `./${relative(commands, resolve(resolveDir, path)).replaceAll("\\", "/")}`, external: true };
    });
    bundler.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
      path === "commander" || kind === "entry-point" ? null : { path, external: true },
    );
  },
};

async function main() {
  const { outputFiles } = await build({
    entryPoints: [join(commands, "program.ts")],
    write: false,
    bundle: true,
    platform: "node",
    target: "node20",
    supported: { "dynamic-import": false },
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [separate],
  });
  const [{ text }] = outputFiles;
  if (/[^\0-\x7f]/.test(text)) throw new Error("the bundle must be ASCII, which is read faster");
  const hash = createHash("sha256").update(text).digest("hex");
  const licence = readFileSync(join(dirname(require.resolve("commander")), "LICENSE"), "utf8");
  const program = `(function (require, __dirname, module) {${text}})\n/* This includes commander:\n${licence}*/\n`;
  writeFileSync(join(output, "program.js"), `// bundle ${hash}\n${program}`);
}

void main();
