import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { formatModel } from "../../src/index.js";
import { CHROMIUM } from "../support/chromium.js";
import { bakery, ROOT } from "../support/models.js";
import { bakeryText, endlessText } from "../support/serving.js";

const PAGE_SCRIPT = `
import { parseModel, solve } from "ritzlp";
const model = parseModel(${JSON.stringify(formatModel(bakery(), "mps"))});
const refusal = (options) => { try { solve(model, options); } catch (error) { return error.message; } };
globalThis.outcome = {
  results: ["auto", "direct", "hybrid", "minres", "simplex"].map((method) => solve(model, { method, presolve: false }).toJSON()),
  refusals: [refusal({ report: "run.html" }), refusal({ metod: "auto" })],
};`;

async function bundle(contents = PAGE_SCRIPT) {
  const stdin = { contents, resolveDir: ROOT };
  return build({ stdin, bundle: true, platform: "browser", write: false, logLevel: "silent" });
}

test("the package bundles for a browser", async () => {
  expect((await bundle()).warnings).toEqual([]);
});

test.skipIf(!CHROMIUM)("a bundled page solves a model by every method", async () => {
  const browser = await chromium.launch({ executablePath: CHROMIUM });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: (await bundle()).outputFiles[0].text });
    expect(await page.evaluate("outcome")).toMatchObject({
      results: new Array(5).fill(
        expect.objectContaining({ status: "optimal", engine: "typescript", objective: expect.closeTo(101, 4) }),
      ),
      refusals: [expect.stringContaining("needs Node.js"), expect.stringContaining('did you mean "method"?')],
    });
  } finally {
    await browser.close();
  }
});

const ASYNC_SCRIPT = `
import { parseModel, solveAsync } from "ritzlp";
const bakery = parseModel(${JSON.stringify(bakeryText())});
const first = solveAsync(bakery);
const controller = new AbortController();
const onProgress = ({ stage }) => { if (stage === "branch-and-bound") globalThis.searching = true; };
const endless = first.then(() => solveAsync(parseModel(${JSON.stringify(endlessText())}), { signal: controller.signal, onProgress }));
document.querySelector("button").onclick = () => controller.abort();
globalThis.outcome = Promise.all([first, endless, endless.then(() => solveAsync(bakery))]).then(([a, b, c]) => 
  [crossOriginIsolated, a.value("bread"), b.status, c.value("cake")]);`;

test.skipIf(!CHROMIUM).each([false, true])(
  "solveAsync leaves a page free to take the click that cancels it (isolated: %s)",
  async (isolated) => {
    const script = (await bundle(ASYNC_SCRIPT)).outputFiles[0].text;
    const isolation = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
    const server = createServer(({ url }, response) => {
      response.writeHead(200, {
        "content-type": `text/${url === "/" ? "html" : "javascript"}; charset=utf-8`,
        ...(isolated && isolation),
      });
      response.end(url === "/" ? '<button>Stop</button><script src="/page.js"></script>' : script);
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const browser = await chromium.launch({ executablePath: CHROMIUM });
    onTestFinished(async () => void (await browser.close(), server.close()));
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
    await page.waitForFunction("globalThis.searching");
    await page.click("button");
    expect(await page.evaluate("outcome")).toEqual([
      isolated,
      expect.closeTo(13, 5),
      "cancelled",
      expect.closeTo(7, 5),
    ]);
  },
);
