import { InputError } from "../model/input-error.js";
import type { Limits } from "../run/limits.js";
import type { Settings } from "../run/options.js";
import type { Engine } from "./engine.js";
import { openNative } from "./native/open.js";
import { TypeScriptEngine } from "./typescript/engine.js";

let warned = false;

/** The engine that the settings ask for. Under `auto`, a missing addon is reported to `warn` once in a process. */
export function openEngine(
  settings: Pick<Settings, "engine" | "threads">,
  limits: Limits,
  warn: (text: string) => void,
): Engine {
  if (settings.engine === "typescript") return new TypeScriptEngine(limits);
  const native = openNative(settings.threads, limits);
  if (native === null) {
    if (settings.engine === "native") throw new InputError("The native engine needs Node.js.");
    return new TypeScriptEngine(limits);
  }
  if (!(native instanceof Error)) return native;
  if (settings.engine === "native") throw new InputError(`${native.message} ${native.remedy}`);
  if (!warned) warn(`${native.message} The slower TypeScript engine stands in. ${native.remedy}`);
  warned = true;
  return new TypeScriptEngine(limits);
}
