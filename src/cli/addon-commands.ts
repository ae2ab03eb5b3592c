import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openEngine } from "../engine/open.js";
import { Limits } from "../run/limits.js";
import { DEFAULTS } from "../run/options.js";

const PACKAGE_ROOT = join(__dirname, "..", "..");

export function versionText(): string {
  const { version } = JSON.parse(readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8")) as { version: string };
  const engine = openEngine(DEFAULTS, new Limits(), (warning) => console.error(`warning: ${warning}`));
  engine.release();
  return `ritzlp ${version} (${engine.name} engine${engine.name === "native" ? `, ${engine.instructionSet}` : ""})`;
}

export function build(): void {
  const run = (script: string): number =>
    spawnSync(process.execPath, [join(PACKAGE_ROOT, "scripts", script)], { stdio: "inherit" }).status ?? 1;
  process.exitCode = Math.max(run("build-addon.js"), run("cache-command.js"));
}
