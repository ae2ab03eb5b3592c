// Replaces the compiled command with one file, in the form that src/cli/launcher.ts runs. Running tsc again undoes
// this, so the bundle is never stale.
const { createHash } = require("node:crypto");
const { readFileSync, writeFileSync } = require("node:fs");
const { dirname, isAbsolute, join, relative, resolve } = require("node:path");
const { build } = require("esbuild");

const commands = join(__dirname, "..", "src", "cli");
const standIns = join(commands, "stand-ins.ts");
const output = join(__dirname, "..", "dist", "cli");

/** @type {import("esbuild").Plugin} */
const separate = {
  name: "separate",
  setup(bundler) {
    // What is imported late is not needed to solve.
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir, kind }) => {
      if (kind !== "dynamic-import") return null;
      return { path: `./${relative(commands, resolve(resolveDir, path)).replaceAll("\\", "/")}`, external: true };
    });
    bundler.onResolve({ filter: /^[\w@]/ }, ({ path, kind }) => {
      return path === "commander" || kind === "entry-point" || isAbsolute(path) ? null : { path, external: true };
    });
    // The addon's loader looks for files relative to itself.
    bundler.onLoad({ filter: /[\\/]package-root\.ts$/ }, ({ path }) => {
      const folder = JSON.stringify(`/${relative(commands, dirname(path)).replaceAll("\\", "/")}`);
      return { contents: readFileSync(path, "utf8").replaceAll("__dirname", `(__dirname + ${folder})`), loader: "ts" };
    });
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
    inject: [standIns],
    plugins: [separate],
  });
  const [{ text }] = outputFiles;
  if (/[^\0-\x7f]/.test(text)) throw new Error("the bundle must be ASCII, which is read faster");
  const hash = createHash("sha256").update(text).digest("hex");
  const licence = readFileSync(join(dirname(require.resolve("commander")), "LICENSE"), "utf8");
  const program = `(function (require, __dirname, module) {${text}})\n/* This includes commander:\n${licence}*/\n`;
  writeFileSync(join(output, "program.js"), `// bundle ${hash}\n${program}`);
  // Each further file that Node loads costs about as much as the whole bundle.
  const entry = { entryPoints: [join(commands, "main.ts")], outfile: join(output, "main.js") };
  await build({ ...entry, bundle: true, platform: "node", target: "node20", logLevel: "error" });
}

void main();
