import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "vitest";
import { ROOT } from "./models.js";

export const COMPILERS = /(^|-)(cc|c\+\+|gcc|g\+\+|clang|clang\+\+)(-\d+)?$/;

/** Returns both outputs. What npm tells its own scripts, as under `npm test`, must not reach the command. */
export function run(command: string, cwd: string, more: Record<string, string> = {}) {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(command|lifecycle|package|config_local)/.test(name)),
  );
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    shell: true,
    encoding: "utf8",
    env: { ...env, ...more },
  });
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return { stdout, stderr };
}

/** A PATH with every program of the present one but those that match. */
export function pathWithout(hidden: RegExp, links: string) {
  mkdirSync(links, { recursive: true });
  const seen = new Set<string>();
  for (const place of process.env
    .PATH!.split(delimiter)
    .filter((place) => existsSync(place) && !place.startsWith(ROOT))) {
    for (const name of readdirSync(place)) {
      if (!hidden.test(name) && !seen.has(name)) symlinkSync(join(place, name), join(links, name));
      seen.add(name);
    }
  }
  return links;
}

/** The README's first sample, which then prints its engine, and the output that the README promises. */
export function readmeSample() {
  const [, code] = /```js\n([^]*?)```/.exec(readFileSync(join(ROOT, "README.md"), "utf8"))!;
  const promised = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
  return { code: `${code}\nconsole.log(result.engine);`, promised };
}
