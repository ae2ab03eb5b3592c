import { join, resolve } from "node:path";
import bindings from "bindings";
import type { BasisFunctions } from "./basis-factor.js";
import type { CholeskyFunctions } from "./cholesky.js";
import type { KrylovFunctions } from "./krylov.js";
import type { PathFunctions } from "./path.js";
import type { ContextFunctions } from "./session.js";

export type Addon = ContextFunctions & BasisFunctions & CholeskyFunctions & KrylovFunctions & PathFunctions;

let loaded: Addon | Error | undefined;

function load(): Addon {
  const other = process.env.RITZLP_ADDON;
  if (!other) return bindings({ bindings: "ritzlp.node", module_root: join(__dirname, "..", "..", "..") }) as Addon;
  const module = { exports: {} };
  process.dlopen(module, resolve(other));
  return module.exports as Addon;
}

/** The addon, or why it cannot be loaded. The environment variable `RITZLP_ADDON` names another build of it. */
export function loadAddon(): Addon | Error {
  try {
    return (loaded ??= load());
  } catch (error) {
    return (loaded = error as Error);
  }
}
