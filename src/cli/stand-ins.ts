// What the bundled command has in place of two things that take milliseconds to load. See scripts/bundle-command.js.
import { join } from "node:path";
import type bindings from "bindings";

/** For the global of that name, of which the command uses only differences of `now`. */
export const performance = { now: (): number => 1000 * process.uptime() };

/** For the package `bindings`, which is asked only if the addon is not where a release build puts it. */
export default function findAddon(options: { bindings: string; module_root: string }): unknown {
  try {
    const module = { exports: {} };
    process.dlopen(module, join(options.module_root, "build", "Release", options.bindings));
    return module.exports;
  } catch {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded only now
    return (require("bindings") as typeof bindings)(options);
  }
}
