import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type bindings from "bindings";
import type { BasisFunctions } from "./basis-factor.js";
import type { CholeskyFunctions } from "./cholesky.js";
import type { KrylovFunctions } from "./krylov.js";
import { INSTALL_IT, NOT_INSTALLED, packageRoot, requireOfPackage } from "./package-root.js";
import type { PathFunctions } from "./path.js";
import type { ContextFunctions } from "./session.js";

export type Addon = ContextFunctions & BasisFunctions & CholeskyFunctions & KrylovFunctions & PathFunctions;

const FILE = "ritzlp.node";
const COMPILE_IT = "Install a C++17 compiler and run `npx ritzlp build`.";

/** Why there is no addon, and what to do about it. */
export class AddonError extends Error {
  constructor(
    reason: string,
    readonly remedy: string,
  ) {
    super(reason);
  }
}

let loaded: Addon | AddonError | undefined;

/** The folder of `prebuilds` for this system, as in `linux-x64` or `linux-arm64-musl`. */
function platformName(): string {
  const maps =
    process.platform === "linux" && existsSync("/proc/self/maps") && readFileSync("/proc/self/maps", "latin1");
  return `${process.platform}-${process.arch}${maps && maps.includes("/ld-musl-") ? "-musl" : ""}`;
}

function open(path: string): Addon {
  const module = { exports: {} };
  process.dlopen(module, path);
  return module.exports as Addon;
}

/** One that was compiled here goes before a prebuilt one. */
function openIn(root: string): Addon {
  let failure: Error | undefined;
  for (const folder of [() => join("build", "Release"), () => join("prebuilds", platformName())]) {
    const path = join(root, folder(), FILE);
    try {
      if (existsSync(path)) return open(path);
    } catch (error) {
      failure ??= error as Error;
    }
  }
  if (failure) throw failure;
  try {
    return (requireOfPackage()("bindings") as typeof bindings)({ bindings: FILE, module_root: root }) as Addon;
  } catch (cause) {
    throw new Error(`none is prebuilt for ${platformName()}, and none has been compiled`, { cause });
  }
}

function load(): Addon | AddonError {
  const other = process.env.RITZLP_ADDON;
  const root = other ? null : packageRoot();
  try {
    if (other) return open(resolve(other));
    return root ? openIn(root) : new AddonError(`The native addon was not found. ${NOT_INSTALLED}`, INSTALL_IT);
  } catch (error) {
    const reason = `The native addon cannot be loaded (${(error as Error).message.split("\n")[0]}).`;
    return new AddonError(reason, other ? "Correct or unset RITZLP_ADDON." : COMPILE_IT);
  }
}

/** The addon, or why it cannot be loaded. The environment variable `RITZLP_ADDON` names another build of it. */
export function loadAddon(): Addon | AddonError {
  return (loaded ??= load());
}
