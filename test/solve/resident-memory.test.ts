import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { qapRelaxation } from "../../bench/generators/qap.js";
import { ROOT } from "../support/models.js";

const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };

/** Leaves about 190 MiB of holes in malloc's heap, then prints how far the resident size falls in a solve, in MiB. */
const PROGRAM = `
  const { parseModel, solve } = require("ritzlp");
  const model = parseModel(require("node:fs").readFileSync(0, "utf8"));
  const blocks = Array.from({ length: 3200 }, () => new Uint8Array(65536).fill(1));
  for (let k = 0; k < blocks.length; k++) if (k % 20 !== 19) blocks[k] = null;
  gc();
  gc();
  const before = process.memoryUsage.rss();
  solve(model, { engine: "native", method: "direct", folding: false, memoryLimit: 60, iterationLimit: 1 });
  console.log((before - process.memoryUsage.rss()) / 2 ** 20);
`;

test.runIf(header.glibcVersionRuntime)("a factor near the memory limit does not come on top of freed memory", () => {
  const output = execFileSync(
    process.execPath,
    ["--expose-gc", "--no-concurrent-array-buffer-sweeping", "-e", PROGRAM],
    {
      cwd: ROOT,
      input: qapRelaxation(12, 1),
      encoding: "utf8",
    },
  );
  expect(parseFloat(output)).toBeGreaterThan(100);
});
