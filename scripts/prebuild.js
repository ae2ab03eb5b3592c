// Puts addons into prebuilds/, for `npm pack`: this system's and, on Linux with Debian's cross compiler, that for arm64.
// With RITZLP_PREBUILDS=host it makes only the first. With `keep` it takes the folder as it is, which is how the
// release workflow packs what several machines have built.
const { spawnSync } = require("node:child_process");
const { copyFileSync, mkdirSync, readFileSync, rmSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "..");
const CROSS = "aarch64-linux-gnu-";
/** What Node 20 itself needs of a Linux system. */
const NEWEST = { GLIBC: [2, 28], GLIBCXX: [3, 4, 25], CXXABI: [1, 3, 11] };

/** Output goes to standard error, since `npm pack --json` owns the other. */
function succeeds(/** @type {string} */ program, /** @type {string[]} */ ...args) {
  return spawnSync(program, args, { cwd: root, stdio: ["ignore", 2, 2] }).status === 0;
}

function checkVersions(/** @type {string} */ file) {
  for (const [text, library, version] of readFileSync(file, "latin1").matchAll(
    /(?<=\0)(GLIBC|GLIBCXX|CXXABI)_([\d.]+)(?=\0)/g,
  )) {
    const newest = NEWEST[/** @type {keyof typeof NEWEST} */ (library)];
    const excess = version.split(".").map((part, k) => Number(part) - (newest[k] ?? 0));
    if ((excess.find((difference) => difference !== 0) ?? 0) < 0 || excess.every((difference) => difference === 0))
      continue;
    console.error(`ritzlp: ${file} needs ${text}, which Node 20 does not; see native/core/old_systems.h`);
  }
}

/** @param {string} prefix of the tools that made it */
function add(/** @type {string} */ name, /** @type {string} */ folder, prefix, /** @type {string[]} */ ...flags) {
  if (!succeeds(process.execPath, join(__dirname, "build-addon.js"), ...flags)) {
    return console.error(`ritzlp: the archive will have no addon for ${name}`);
  }
  const file = join(root, "prebuilds", name, "ritzlp.node");
  mkdirSync(join(file, ".."), { recursive: true });
  copyFileSync(join(root, folder, "Release", "ritzlp.node"), file);
  if (process.platform !== "linux") return;
  succeeds(`${prefix}strip`, "--strip-unneeded", file);
  checkVersions(file);
}

if (process.env.RITZLP_PREBUILDS !== "keep") {
  rmSync(join(root, "prebuilds"), { recursive: true, force: true });
  const musl = process.platform === "linux" && readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  const host = `${process.platform}-${process.arch}${musl ? "-musl" : ""}`;
  add(host, "build", "");
  const crosses = host === "linux-x64" && process.env.RITZLP_PREBUILDS !== "host";
  if (crosses && spawnSync(`${CROSS}g++`, ["--version"]).status === 0) {
    const toolchain = [
      "--CDCMAKE_SYSTEM_NAME=Linux",
      "--CDCMAKE_SYSTEM_PROCESSOR=aarch64",
      `--CDCMAKE_CXX_COMPILER=${CROSS}g++`,
    ];
    add("linux-arm64", "build-arm64", CROSS, "--out", "build-arm64", ...toolchain);
  } else if (crosses) {
    console.error(`ritzlp: the archive will have no addon for linux-arm64, since there is no ${CROSS}g++`);
  }
}
