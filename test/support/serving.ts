import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished, vi } from "vitest";
import type * as Library from "../../src/index.js";
import { ROOT } from "./models.js";
import { Random } from "./random.js";

/** The variable names another build, on which the test of a mended fault must fail. */
export const BUILD = process.env.RITZLP_TEST_BUILD ?? ROOT;
export const MAIN = join(BUILD, "dist/cli/main.js");

/** Worker threads run compiled files, so these tests take the package as it is built. */
export const requireBuilt = createRequire(join(ROOT, "dist/index.js"));
export const built: typeof Library = requireBuilt("./index.js");

/** Its optimum is 101 at the scale 1, with 13 bread and 7 cake, and grows with the scale. */
export function bakeryText(scale = 1) {
  const rows = `oven: 2 bread + 5 cake <= ${61 * scale}\nflour: 3 bread + 2 cake <= ${53 * scale}`;
  return `Maximize\nprofit: 4 bread + 7 cake\nSubject To\n${rows}\nEnd\n`;
}

/** A market split problem: small, and far beyond what branch and bound can finish. */
export function endlessText() {
  const random = new Random(1);
  const names = Array.from({ length: 70 }, (_, j) => `x${j}`);
  const rows = Array.from({ length: 8 }, () => {
    const weights = names.map(() => random.integer(1, 99));
    const half = Math.floor(weights.reduce((sum, weight) => sum + weight) / 2);
    return `${names.map((name, j) => `${weights[j]} ${name}`).join(" + ")} = ${half}`;
  });
  return `Minimize\nx0\nSubject To\n${rows.join("\n")}\nBinary\n${names.join(" ")}\nEnd\n`;
}

/** Its answer has about 60 bytes for each variable, and takes no solving. */
export function wideText(variables: number) {
  const lines = Array.from(
    { length: variables },
    (_, j) => ` a_variable_with_a_name_that_is_long_enough_to_count_${j} cost 1`,
  );
  return `NAME\nROWS\n N cost\nCOLUMNS\n${lines.join("\n")}\nENDATA\n`;
}

export function eventually<T>(check: () => T | Promise<T>) {
  return vi.waitFor(check, { timeout: Number(process.env.RITZLP_TEST_PATIENCE ?? 100_000), interval: 20 });
}

export async function kill(child: ChildProcess, signal: NodeJS.Signals = "SIGKILL") {
  if (child.exitCode === null && child.signalCode === null) {
    child.kill(signal);
    await once(child, "exit");
  }
  return child.exitCode;
}

/** Runs the command until the test ends. Each line of its log must be JSON. */
export function startCommand(args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { env: { ...process.env, ...env } });
  onTestFinished(async () => void (await kill(child)));
  const lines: string[] = [];
  createInterface(child.stderr).on("line", (line) => lines.push(line));
  const log = () => lines.map((line) => JSON.parse(line));
  const logged = (pattern: RegExp) =>
    eventually(() => {
      const entry = log().find(({ msg }) => pattern.test(msg));
      if (!entry) throw new Error(`no ${pattern} in\n${lines.join("\n")}`);
      return entry;
    });
  return { child, log, logged };
}

export async function startServer(args: string[] = [], env: Record<string, string> = {}) {
  const command = startCommand(["serve", "--port", "0", ...args], env);
  const url: string = (await command.logged(/listening at/)).msg.match(/http:\S+/)[0];
  const request = async (path: string, init: RequestInit = {}) => {
    const response = await fetch(url + path, init);
    const text = await response.text();
    const json = response.headers.get("content-type")?.includes("application/json") ? JSON.parse(text) : null;
    return { code: response.status, headers: response.headers, text, json };
  };
  const post = (path: string, body: RequestInit["body"], init: RequestInit = {}) =>
    request(path, { method: "POST", body, ...init });
  /** Waits until `/metrics` has this line. */
  const measured = (line: string) =>
    eventually(async () => {
      const { text } = await request("/metrics");
      if (!text.split("\n").includes(line)) throw new Error(`no ${line} in\n${text}`);
    });
  return { ...command, url, request, post, measured };
}
