// Where the package is installed. A bundler moves the code, and leaves the addon and the threads' files behind.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { Module } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** That of package.json. The files of another version would not fit this code. */
export const VERSION = "0.1.0";

/** pnpm keeps a dependency's dependencies in the second. */
const PLACES = ["node_modules/ritzlp", "node_modules/.pnpm/node_modules/ritzlp"];

let found: string | null | undefined;

function isRoot(folder: string): boolean {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return false;
  try {
    const { name, version } = JSON.parse(readFileSync(manifest, "utf8")) as Record<string, unknown>;
    // A framework that traces files may copy the manifest alone.
    return name === "ritzlp" && version === VERSION && existsSync(join(folder, "dist", "pool", "worker.js"));
  } catch {
    return false;
  }
}

/** The file that this code runs in, which no variable names in both CommonJS and ES modules. */
function runningFile(): string | undefined {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { prepareStackTrace, stackTraceLimit } = Error;
  try {
    Error.stackTraceLimit = 1;
    Error.prepareStackTrace = (_, [site]) => site.getFileName();
    const name = new Error().stack;
    return name?.startsWith("file:") ? fileURLToPath(name) : name;
  } catch {
    return undefined;
  } finally {
    Reflect.set(Error, "prepareStackTrace", prepareStackTrace);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }
}

function* foldersAbove(file: string): Generator<string> {
  for (let folder = dirname(file), last; folder !== last; last = folder, folder = dirname(folder)) yield folder;
}

function search(): string | null {
  const own = typeof __dirname === "string" && /[\\/]engine[\\/]native$/.test(__dirname) && join(__dirname, "../../..");
  if (own && isAbsolute(own) && existsSync(join(own, "package.json"))) return own;
  for (const start of [runningFile(), process.argv[1], resolve("any")]) {
    if (!start || !isAbsolute(start)) continue;
    for (const folder of foldersAbove(start)) {
      const root = [folder, ...PLACES.map((place) => join(folder, place))].find(isRoot);
      if (root) return realpathSync(root);
    }
  }
  return null;
}

/** This package's folder: from a bundle, the nearest installed copy to it, to the program or to the working folder. */
export function packageRoot(): string | null {
  return found === undefined ? (found = search()) : found;
}

export const NOT_INSTALLED = `The code is in a bundle, and ritzlp ${VERSION} is in no node_modules above that or above the working folder.`;
export const INSTALL_IT = "Deploy the package beside the bundle, or mark it as external to the bundler.";

/** Resolves as the installed package does, out of a bundler's sight. */
export function requireOfPackage(): NodeJS.Require {
  // webpack would replace `createRequire` if it were imported by name.
  return Module.createRequire(join(packageRoot() ?? process.cwd(), "package.json"));
}
