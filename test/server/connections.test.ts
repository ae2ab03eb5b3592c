import { once } from "node:events";
import { connect } from "node:net";
import { buffer, text } from "node:stream/consumers";
import { describe, expect, it, onTestFinished } from "vitest";
import { bakeryText, endlessText, eventually, kill, startServer, wideText } from "../support/serving.js";

/** Longer than the buffers of both ends of a connection. */
const WIDE = wideText(200_000);

async function open(url: string, request = "") {
  const socket = connect(Number(new URL(url).port), "127.0.0.1").on("error", () => undefined);
  onTestFinished(() => void socket.destroy());
  await once(socket, "connect");
  if (request) socket.write(request);
  return socket;
}

const head = (length: number) => `POST /solve HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${length}\r\n\r\n`;

/** A connection on which the answer has begun, and is not being read. */
async function stalled(url: string) {
  const socket = await open(url, head(WIDE.length) + WIDE);
  await once(socket, "readable");
  return socket;
}

describe("on SIGTERM the server", () => {
  it("sends all of an answer that it has begun", async () => {
    const { url, child, logged } = await startServer();
    const socket = await stalled(url);
    const exit = kill(child, "SIGTERM");
    await logged(/draining/);
    const answer = (await buffer(socket)).toString();
    expect(JSON.parse(answer.slice(answer.indexOf("{"))).values).toHaveLength(200_000);
    expect(await exit).toBe(0);
  });

  it("does not wait for a connection that has sent nothing", async () => {
    const { url, child, request } = await startServer();
    const socket = await open(url);
    await request("/healthz");
    socket.resume();
    child.kill("SIGTERM");
    await eventually(() => expect([socket.destroyed, child.exitCode]).toEqual([true, 0]));
  });

  it("is not ready, and at its deadline cancels what runs, refuses what waits and cuts off the rest", async () => {
    const { url, child, post, request, measured, logged } = await startServer(["--cores", "1", "--drain-timeout", "2"]);
    expect((await request("/readyz")).code).toBe(200);
    await open(url, `${head(1000)}NAME`);
    await open(url, "GET /hea");
    const running = post("/solve", endlessText());
    await measured("ritzlp_cores_busy 1");
    const waiting = post("/solve", bakeryText());
    await measured("ritzlp_requests_waiting 1");
    const exit = kill(child, "SIGTERM");
    await logged(/draining/);
    expect((await request("/readyz")).code).toBe(503);
    expect([(await running).json.status, (await waiting).code, await exit]).toEqual(["cancelled", 503, 0]);
  });
});

describe("a client", () => {
  it("that does not read its answer holds a place, until the send timeout", async () => {
    const { url, post, request, measured } = await startServer(["--cores", "1", "--max-queue", "0"]);
    const socket = await stalled(url);
    expect([(await post("/solve", bakeryText())).code, (await request("/readyz")).code]).toEqual([429, 503]);
    socket.destroy();
    await measured("ritzlp_requests_admitted 0");

    const strict = await startServer(["--send-timeout", "1"]);
    const late = await stalled(strict.url);
    await strict.measured("ritzlp_requests_admitted 0");
    expect((await buffer(late).catch(() => Buffer.alloc(0))).length).toBeLessThan(WIDE.length);
  });

  it("that stalls in its upload gets a 408 with the body of a refusal", async () => {
    const { url, measured } = await startServer(["--upload-timeout", "1"]);
    const [status, body] = (await text(await open(url, `${head(1000)}NAME`))).split("\r\n\r\n");
    expect([status.slice(0, 12), JSON.parse(body)]).toMatchObject(["HTTP/1.1 408", { status: "error" }]);
    await measured("ritzlp_requests_admitted 0");
  });

  it("that sends what is not HTTP gets the body of a refusal too", async () => {
    const { url } = await startServer();
    expect(JSON.parse((await text(await open(url, "hello\r\n\r\n"))).split("\r\n\r\n")[1]).status).toBe("error");
  });

  it("may send any content type, even a malformed one", async () => {
    const { post } = await startServer();
    for (const type of ["mps", "text/", ";;", ""]) {
      expect((await post("/solve", bakeryText(), { headers: { "content-type": type } })).json.status).toBe("optimal");
    }
  });

  it("gets a long answer compressed if it accepts that", async () => {
    const { post } = await startServer();
    for (const [accepted, encoding] of [
      ["br, gzip;q=0.5", "gzip"],
      ["gzip;q=0", null],
      ["identity", null],
    ]) {
      const { headers, json } = await post("/solve", wideText(2000), { headers: { "accept-encoding": accepted! } });
      expect([headers.get("content-encoding"), json.values.length]).toEqual([encoding, 2000]);
    }
  });

  it("with a deadline goes ahead of those without, and is answered by then", async () => {
    const { post, measured } = await startServer(["--cores", "1"]);
    const [first, second] = [new AbortController(), new AbortController()];
    const endless = ({ signal }: AbortController) => post("/solve", endlessText(), { signal }).catch(() => null);
    void endless(first);
    await measured("ritzlp_cores_busy 1");
    void endless(second);
    await measured("ritzlp_requests_waiting 1");
    const missed = await post("/solve?deadline=0.1", bakeryText());
    expect(missed.json).toMatchObject({ status: "time-limit", message: expect.stringContaining("waited") });
    const urgent = post("/solve?deadline=50", bakeryText());
    await measured("ritzlp_requests_waiting 2");
    first.abort();
    expect((await urgent).json.status).toBe("optimal");
    second.abort();
    expect((await post("/solve?deadline=0.5", endlessText())).json.status).toBe("time-limit");
  });
});
