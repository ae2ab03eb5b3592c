import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { gzipSync } from "node:zlib";
import { fastify } from "fastify";
import { describe, expect, it } from "vitest";
import { checkExposure } from "../../src/server/server.js";
import { ROOT } from "../support/models.js";
import { bakeryText, built, endlessText, kill, MAIN, requireBuilt, startServer } from "../support/serving.js";

const OPTIMUM = { status: "optimal", objective: expect.closeTo(101, 5) };
const inPieces = (body: string) =>
  [Readable.from(body.match(/[^]{1,5000}/g)!.map((piece) => Buffer.from(piece))), { duplex: "half" }] as const;
const padded = (bytes: number) => "\\ a comment\n".repeat(bytes / 12) + bakeryText();

describe("POST /solve", () => {
  it("explains an infeasible model, and gives ranges", async () => {
    const { post } = await startServer();
    const { json } = await post("/solve?explain", "Minimize\n x\nSubject To\n need: x >= 9\nBounds\n x <= 2\nEnd\n");
    expect(json.conflict).toMatchObject({ members: [{ name: "need" }, { name: "x" }], irreducible: true });
    expect(json.relaxation).toMatchObject({ changes: [{ name: "need", relaxed: 2 }], least: true });
    const [bread] = (await post("/solve?sensitivity", bakeryText())).json.sensitivity.variables;
    expect(bread).toMatchObject({
      cost: [expect.closeTo(2.8), expect.closeTo(10.5)],
      lower: [null, expect.closeTo(13)],
    });
  });

  it("answers every format and compression with the command's JSON", async () => {
    const { post } = await startServer();
    const model = built.parseModel(bakeryText());
    const command = spawnSync(process.execPath, [MAIN, "solve", "--json", "--solution", "-"], { input: bakeryText() });
    const { file, ...printed } = JSON.parse(command.stdout.toString());
    expect([file, (await post("/solve", bakeryText())).json]).toEqual([
      "-",
      { ...printed, seconds: expect.any(Object) },
    ]);

    const yalps = {
      direction: "maximize",
      objective: "p",
      constraints: { a: { max: 101 } },
      variables: { x: { p: 1, a: 1 } },
    };
    const bodies: [string | Buffer, Record<string, string>][] = [
      [built.formatModel(model, "mps"), { "content-type": "text/plain" }],
      [built.formatModel(model, "json"), { "content-type": "application/json" }],
      [JSON.stringify(yalps), { "content-type": "application/json" }],
      [gzipSync(bakeryText()), { "content-type": "application/octet-stream" }],
      [gzipSync(bakeryText()), { "content-type": "text/plain", "content-encoding": "gzip" }],
      [bakeryText(), { "content-type": "application/x-www-form-urlencoded" }],
      [Buffer.from(bakeryText()), {}],
    ];
    for (const [body, headers] of bodies) expect((await post("/solve", body, { headers })).json).toMatchObject(OPTIMUM);
    expect((await post("/solve", ...inPieces(padded(400_000)))).json).toMatchObject(OPTIMUM);
    const bzip2 = await post("/solve?relax", readFileSync(join(ROOT, "test/fixtures/model-v1.mps.bz2")));
    expect(bzip2.json.objective).toBeCloseTo(6.5, 5);
  });

  it("takes options from the query, within the server's limits", async () => {
    const { post } = await startServer(["--time-limit", "1", "--memory-limit", "100"]);
    const { json } = await post(
      "/solve?engine=typescript&solution=false&crossover&memoryLimit=50&threads=0",
      bakeryText(),
    );
    expect(json).toMatchObject({ ...OPTIMUM, engine: "typescript" });
    expect(json).not.toHaveProperty("values");
    expect(await post("/solve", endlessText())).toMatchObject({ code: 200, json: { status: "time-limit" } });

    const refusals = {
      "timeLimit=2": "at most 1 on this server",
      "timeLimit=Infinity": "at most 1 on this server",
      "memoryLimit=101": "at most 100",
      "threads=2": "at most 1",
      "inputLimit=1000": 'unknown option "inputLimit"',
      "report=out.html": 'unknown option "report"',
      "solutionFile=out.json": 'unknown option "solutionFile"',
      "constructor=1": 'unknown option "constructor"',
      "method=simplx": "simplex",
      "tolerance=": "must be a number",
      "relax=maybe": "true or false",
      "gap=1&gap=2": "more than once",
    };
    for (const [query, cause] of Object.entries(refusals)) {
      const refusal = { code: 400, json: { status: "error", message: expect.stringContaining(cause) } };
      expect(await post(`/solve?${query}`, bakeryText())).toMatchObject(refusal);
    }
  });

  it("names the cause of bad input, and refuses what is too large in any form", async () => {
    const { post, measured } = await startServer(["--input-limit", "1"]);
    const bad = await post("/solve", "NAME\nROWS\n Q r\n");
    expect([bad.code, bad.json.message]).toEqual([400, expect.stringMatching(/line 3.*"Q r"/)]);
    expect(await post("/solve", undefined)).toMatchObject({ code: 400, json: { message: "the file is empty" } });
    expect((await post("/solve", bakeryText(), { headers: { "content-encoding": "br" } })).code).toBe(415);

    const large = padded(3_000_000);
    const refusal = { code: 413, json: { message: expect.stringContaining("1 MiB") } };
    expect(await post("/solve", large)).toMatchObject(refusal);
    expect(await post("/solve", ...inPieces(large))).toMatchObject(refusal);
    expect(await post("/solve", gzipSync(large))).toMatchObject(refusal);
    await measured("ritzlp_requests_admitted 0");
  });

  it("answers 429 beyond its queue, and cancels the solves of clients that leave", async () => {
    const { post, request, measured } = await startServer(["--cores", "1", "--max-queue", "1", "--time-limit", "1000"]);
    const clients = [new AbortController(), new AbortController()];
    const leave = ({ signal }: AbortController) => post("/solve", endlessText(), { signal }).catch(({ name }) => name);
    const running = leave(clients[0]);
    await measured("ritzlp_cores_busy 1");
    const waiting = leave(clients[1]);
    await measured("ritzlp_requests_waiting 1");

    const refused = await post("/solve", bakeryText());
    expect([refused.code, refused.headers.get("retry-after")]).toEqual([429, "1"]);
    expect((await request("/healthz")).json).toEqual({ status: "ok" });

    clients[1].abort();
    await measured("ritzlp_requests_admitted 1");
    clients[0].abort();
    await measured('ritzlp_solves_total{status="cancelled"} 1');
    expect(await Promise.all([running, waiting])).toEqual(["AbortError", "AbortError"]);
    expect((await post("/solve", bakeryText())).json).toMatchObject(OPTIMUM);
  });

  it("frees the place of an upload that is cut off", async () => {
    const { post, measured } = await startServer();
    const controller = new AbortController();
    const unfinished = new Readable({ read() {} });
    unfinished.push("NAME\n");
    const upload = post("/solve", unfinished, { duplex: "half", signal: controller.signal });
    await measured("ritzlp_requests_admitted 1");
    controller.abort();
    await expect(upload).rejects.toThrow("abort");
    await measured("ritzlp_requests_admitted 0");
  });
});

describe("ritzlp serve", () => {
  it("listens on loopback, describes its routes, and logs each request", async () => {
    const { url, request, logged, measured } = await startServer(["--time-limit", "7"]);
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
    const { paths } = (await request("/openapi.json")).json;
    expect(Object.keys(paths).sort()).toEqual(["/batch", "/healthz", "/metrics", "/openapi.json", "/readyz", "/solve"]);
    expect(paths["/solve"].post.parameters).toContainEqual(
      expect.objectContaining({ name: "timeLimit", schema: { type: "number", default: 7, maximum: 7 } }),
    );
    expect(await request("/jobs/1")).toMatchObject({
      code: 404,
      json: { message: expect.stringContaining("--redis") },
    });
    expect(await request("/%zz")).toMatchObject({ code: 400, json: { status: "error" } });
    expect(await logged(/^request$/)).toMatchObject({ method: "GET", url: "/openapi.json", statusCode: 200 });
    await measured('ritzlp_request_duration_seconds_count{method="GET",route="/openapi.json",code="200"} 1');
  });

  it("asks for its token everywhere but at /healthz, and does not log it", async () => {
    const { post, request, log } = await startServer([], { RITZLP_TOKEN: "sesame" });
    const as = (token: string) => ({ headers: { authorization: `Bearer ${token}` } });
    expect((await post("/solve", bakeryText(), as("sesame"))).json).toMatchObject(OPTIMUM);
    expect(await post("/solve", bakeryText(), as("barley"))).toMatchObject({ code: 401, json: { status: "error" } });
    const open = [await post("/solve", bakeryText()), await request("/metrics"), await request("/healthz")];
    expect(open.map(({ code }) => code)).toEqual([401, 401, 200]);
    expect(JSON.stringify(log())).not.toContain("sesame");
  });

  it("needs a token for any address but loopback", () => {
    for (const host of ["127.0.0.1", "127.1.2.3", "::1", "localhost"]) checkExposure(host, undefined);
    for (const host of ["0.0.0.0", "::", "192.0.2.1", "127.0.0.1.example"]) {
      expect(() => checkExposure(host, undefined)).toThrow("needs a token");
      checkExposure(host, "sesame");
    }
  });

  it("explains bad usage, with the exit status 2", async () => {
    const { url } = await startServer();
    const usages = [
      [["serve", "--port", new URL(url).port], "cannot listen"],
      [["serve", "--port", "0", "--token", ""], "token must be"],
      [["serve", "--port", "0", "--cores", "1", "--threads", "2"], "threads is 2"],
      [["serve", "--port", "0", "--redis", "nonsense"], "redis://"],
      [["worker"], "--redis"],
    ] as const;
    for (const [args, cause] of usages) {
      const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], { encoding: "utf8", timeout: 60_000 });
      expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
    }
  });

  it("finishes running and waiting requests on SIGTERM", async () => {
    const { child, post, measured } = await startServer(["--cores", "1"]);
    const running = post("/solve?timeLimit=3", endlessText());
    await measured("ritzlp_cores_busy 1");
    const waiting = post("/solve", bakeryText());
    await measured("ritzlp_requests_waiting 1");
    const exit = kill(child, "SIGTERM");
    expect((await running).json.status).toBe("time-limit");
    expect((await waiting).json).toMatchObject(OPTIMUM);
    expect([(await waiting).headers.get("connection"), await exit]).toEqual(["close", 0]);
  });

  it("refuses a request that is completed after SIGTERM, as it does any other", async () => {
    const { child, url, request, logged } = await startServer();
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    await new Promise((resolve) => socket.write("GET /healthz HTTP/1.1\r\nHost: localhost\r\n", resolve));
    // A connection on which the server has read nothing yet would be closed as idle.
    await request("/healthz");
    const exit = kill(child, "SIGTERM");
    await logged(/draining/);
    socket.write("\r\n");
    const [head, body] = (await text(socket)).split("\r\n\r\n");
    expect(head).toMatch(/^HTTP\/1.1 503 [^]*retry-after: 1/);
    expect([JSON.parse(body), await exit]).toEqual([{ status: "error", message: "the server is shutting down" }, 0]);
  });
});

it("is a plugin that leaves the application's own routes alone", async () => {
  const app = fastify();
  await app.register(requireBuilt("ritzlp/server").ritzlp, { prefix: "/lp", token: "sesame" });
  app.post("/echo", (request) => request.body);
  const headers = { authorization: "Bearer sesame" };
  expect((await app.inject({ method: "POST", url: "/lp/solve", body: bakeryText(), headers })).json()).toMatchObject(
    OPTIMUM,
  );
  expect((await app.inject({ url: "/lp/openapi.json", headers })).json().servers).toEqual([{ url: "/lp" }]);
  expect((await app.inject({ method: "POST", url: "/echo", body: { a: 1 } })).json()).toEqual({ a: 1 });
  await app.close();
});
