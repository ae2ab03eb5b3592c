import type { Command } from "commander";
import { choice, integers, number, type Option } from "../run/options.js";
import { seconds, SERVER_OPTIONS, WORKER_OPTIONS } from "../server/options.js";
import { addFlags } from "./flags.js";
import type { ServeFlags, WorkerFlags } from "./services.js";

const LOG_OPTIONS: Record<string, Option> = {
  logLevel: choice(
    ["info", "debug", "warn", "error", "silent"],
    "the least level that is logged, as lines of JSON on standard error",
  ),
};

const LISTEN_OPTIONS: Record<string, Option> = {
  port: number(8080, integers(0, 65535), "the port; 0 is any free one"),
  host: {
    type: "path",
    default: "127.0.0.1",
    unit: "address",
    range: "an address",
    help: "the address; any but loopback needs a token (default: 127.0.0.1)",
    accepts: (value) => value !== "",
  },
};

/** An upload holds a place in the queue, so it may not take for ever. */
const uploadTimeout = seconds(120, 86_400, "how long a request may take to arrive");

const PROBE_OPTIONS: Record<string, Option> = {
  port: { ...LISTEN_OPTIONS.port, default: undefined, help: "answer /healthz, /readyz and /metrics on this port" },
  host: LISTEN_OPTIONS.host,
};

export function addServeCommands(root: Command): void {
  const serve = root.command("serve").description("solve models over HTTP");
  addFlags(serve, "Listening:", { ...LISTEN_OPTIONS, uploadTimeout, ...LOG_OPTIONS });
  addFlags(serve, "Serving:", SERVER_OPTIONS);
  const host = LISTEN_OPTIONS.host.default as string;
  const address = { host, port: LISTEN_OPTIONS.port.default as number, uploadTimeout: uploadTimeout.default as number };
  serve.action(async (flags: Partial<ServeFlags>) => (await import("./services.js")).serve({ ...address, ...flags }));

  const worker = root.command("worker").description("solve the jobs that servers queue in Redis");
  addFlags(worker, "Working:", { ...WORKER_OPTIONS, ...PROBE_OPTIONS, ...LOG_OPTIONS });
  worker.action(async (flags: Partial<WorkerFlags>) => (await import("./services.js")).work({ host, ...flags }));
}
