// Adds to what tsc has compiled:
// - dist/pool/web-worker-source.js, the solver as a string, for Web Workers;
// - dist/bundlers, ES modules for bundlers, which cannot all turn `require("node:fs")` into an import;
// - dist/compat/*.node.js, each drop-in as one file, which Node loads several times sooner than two hundred.
const { readFileSync, writeFileSync } = require("node:fs");
const { join, relative, resolve } = require("node:path");
const { build } = require("esbuild");

const root = join(__dirname, "..");
/** @type {{ browser: Record<string, string> }} */
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const sourceOf = (/** @type {string} */ built) => join(root, built.replace("dist", "src").replace(/\.js$/, ".ts"));
const WORKER_SOURCE = join(root, "dist/pool/web-worker-source.js");
const COMMON = { bundle: true, target: "es2022", logLevel: /** @type {const} */ ("error"), absWorkingDir: root };

/** @type {import("esbuild").Plugin} */
const forBrowser = {
  name: "browser",
  setup(bundler) {
    const standIns = new Map(Object.entries(manifest.browser).map((pair) => [sourceOf(pair[0]), sourceOf(pair[1])]));
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const standIn = standIns.get(resolve(resolveDir, path).replace(/\.js$/, ".ts"));
      return standIn ? { path: standIn } : null;
    });
  },
};

/** @type {import("esbuild").Plugin} */
const asModules = {
  name: "modules",
  setup(bundler) {
    bundler.onResolve({ filter: /web-worker-source\.js$/ }, () => ({ path: "web-worker-source", namespace: "text" }));
    bundler.onLoad({ filter: /./, namespace: "text" }, () => ({
      contents: readFileSync(WORKER_SOURCE, "utf8").replace("exports.source =", "export const source ="),
    }));
    // Under Node, `import x from` gives a CommonJS module's exports, so each entry has them as its default too.
    bundler.onResolve({ filter: /^entry:/ }, ({ path }) => ({ path: path.slice(6), namespace: "entry" }));
    bundler.onLoad({ filter: /./, namespace: "entry" }, ({ path }) => ({
      contents: `import * as all from "./${path}"; export * from "./${path}"; export default { ...all };`,
      resolveDir: root,
    }));
    // A package that is required only when needed becomes an import.
    bundler.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      let imports = "";
      const text = readFileSync(path, "utf8").replace(/\brequire\("([\w-]+)"\)/g, (_, name) => {
        const local = `required_${name.replaceAll("-", "_")}`;
        imports += `import ${local} from "${name}";`;
        return local;
      });
      return { contents: imports + text, loader: "ts" };
    });
  },
};

/** @type {import("esbuild").Plugin} */
const sharing = {
  name: "sharing",
  setup(bundler) {
    // The main entry point must have the same class of errors, and the same addon.
    bundler.onResolve({ filter: /\/(input-error|addon)\.js$/ }, ({ path, resolveDir }) => ({
      path: relative(join(root, "src/compat"), resolve(resolveDir, path)).replaceAll("\\", "/"),
      external: true,
    }));
  },
};

async function main() {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/pool/web-worker.ts"],
    platform: "browser",
    plugins: [forBrowser],
    minify: true,
    write: false,
  });
  writeFileSync(WORKER_SOURCE, `exports.source = ${JSON.stringify(outputFiles[0].text)};\n`);

  const entries = {
    index: "src/index.ts",
    yalps: "src/compat/yalps.ts",
    "javascript-lp-solver": "src/compat/lp-solver/api.ts",
  };
  for (const platform of /** @type {const} */ (["node", "browser"])) {
    const all = platform === "node" ? { ...entries, server: "src/server/index.ts" } : entries;
    await build({
      ...COMMON,
      entryPoints: Object.entries(all).map(([out, path]) => ({ out, in: `entry:${path}` })),
      outdir: `dist/bundlers/${platform}`,
      outExtension: { ".js": ".mjs" },
      chunkNames: "shared-[hash]",
      format: "esm",
      splitting: true,
      platform,
      packages: "external",
      plugins: platform === "node" ? [asModules] : [forBrowser, asModules],
    });
  }

  await build({
    ...COMMON,
    entryPoints: ["src/compat/yalps.ts", "src/compat/javascript-lp-solver.ts"],
    outdir: "dist/compat",
    entryNames: "[name].node",
    platform: "node",
    packages: "external",
    minifyWhitespace: true,
    lineLimit: 160,
    plugins: [sharing],
  });
}

void main();
