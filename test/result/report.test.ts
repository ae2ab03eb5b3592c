import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Model, solve, type SolveOptions } from "../../src/index.js";
import { CHROMIUM } from "../support/chromium.js";
import { bakery, scratchFolder } from "../support/models.js";

const folder = scratchFolder();

describe.skipIf(!CHROMIUM)("the report in a browser", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await chromium.launch({ executablePath: CHROMIUM })));
  afterAll(() => browser.close());

  /** `faults` gathers the page's errors, and every request for more than the file. */
  async function open(model: Model, options: SolveOptions) {
    const report = join(folder, "run.html");
    solve(model, { ...options, report });
    const page = await browser.newPage();
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.isNavigationRequest() || faults.push(request.url()));
    await page.goto(pathToFileURL(report).href);
    return { page, faults, names: () => page.locator("#solution td:first-child").allTextContents() };
  }

  test("shows the answer and draws the charts, offline", async () => {
    const { page, faults, names } = await open(bakery(), { method: "hybrid", presolve: false });
    expect(await page.textContent("#status")).toBe("optimal");
    expect(Number(await page.locator("#answer dd").nth(1).textContent())).toBeCloseTo(101, 4);
    for (const chart of ["residuals", "krylov", "ritz"])
      expect(await page.locator(`#${chart} canvas`).count(), chart).toBe(1);
    await page.selectOption("#kind", "Constraints");
    expect(await names()).toEqual(["oven", "flour"]);
    expect(faults).toEqual([]);
  });

  test("keeps names as text", async () => {
    const name = `</script><!--<img src=x onerror="throw 1">$&`;
    const model = new Model({ name });
    model.addVariable(name, { upper: 1 });
    model.addConstraint(name, [[name, 1]], { lower: 2 });
    const { page, faults, names } = await open(model, {});
    expect(await names()).toEqual([name]);
    expect(await page.textContent("h1")).toBe(`${name} infeasible`);
    expect(await page.textContent("#answer")).toContain(`${name} >= 2`);
    expect(await page.locator("img").count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test("opens on the conflict of an infeasible model, and has no empty panel", async () => {
    const model = bakery();
    model.addConstraint("order", { bread: 1 }, { lower: 20 });
    const { page, faults } = await open(model, { explain: true, method: "simplex", presolve: false });
    const panels = await page.locator("section").evaluateAll((all) => all.map(({ id }) => id));
    expect(panels).toEqual(["conflict", "relaxation", "answer", "check", "time", "matrix", "solution"]);
    expect(await page.locator("#conflict td:first-child").allTextContents()).toEqual(["order", "flour", "cake"]);
    expect(await page.locator("#relaxation td:first-child").allTextContents()).toEqual(["order"]);
    expect(faults).toEqual([]);
  });

  test("shows the ranges beside the values", async () => {
    const { page } = await open(bakery(), { sensitivity: true });
    expect(await page.textContent("#solution tbody tr")).toContain("2.8 to 10.5");
  });

  test("pages and searches a large table", async () => {
    const model = new Model();
    for (let j = 0; j < 50_000; j++) model.addVariable(`Item ${j}`, { equal: j % 2 });
    const { page, faults, names } = await open(model, {});
    await page.click("#next");
    expect(await page.textContent("#count")).toBe("26 to 50 of 50000");
    await page.fill("#search", "item 4999");
    await page.check("#nonzero");
    expect(await names()).toEqual([4999, 49991, 49993, 49995, 49997, 49999].map((j) => `Item ${j}`));
    expect(faults).toEqual([]);
  });
});
