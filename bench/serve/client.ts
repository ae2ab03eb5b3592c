import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Pool } from "undici";

export interface Sample {
  /** Uncompressed MPS. */
  readonly body: Buffer;
  readonly objective: number;
}

export interface Response {
  readonly code: number;
  readonly milliseconds: number;
  readonly text: string;
}

export interface Tally {
  /** Of the right answers. */
  readonly latencies: number[];
  refused: number;
  wrong: number;
}

const AGREEMENT = 1e-6;
const TICK_MILLISECONDS = 2;

export function isRight(objective: number | null, sample: Sample): boolean {
  return Math.abs((objective ?? NaN) - sample.objective) <= AGREEMENT * (1 + Math.abs(sample.objective));
}

/** A lean client of a server of its own: it shares the cores with what it measures. */
export class Client {
  private constructor(private readonly connections: Pool) {}

  /** @param thread a file to solve with, in place of ours */
  static async using<T>(cores: number, thread: string | null, work: (client: Client) => Promise<T>): Promise<T> {
    const args = thread ? [`${cores}`, thread] : [`${cores}`];
    const child = fork(join(__dirname, "server.cjs"), args, {
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    try {
      const [url] = (await once(child, "message", { signal: AbortSignal.timeout(60_000) })) as [string];
      return await work(new Client(new Pool(url, { headersTimeout: 0 })));
    } finally {
      child.kill();
    }
  }

  send(path: string, body?: Buffer): Promise<Response> {
    const began = performance.now();
    const request = body
      ? ({ path, method: "POST", headers: { "content-type": "text/plain" }, body } as const)
      : ({ path, method: "GET" } as const);
    return new Promise((resolve) => {
      const pieces: Buffer[] = [];
      let code = 0;
      const end = (text: string): void => resolve({ code, text, milliseconds: performance.now() - began });
      this.connections.dispatch(request, {
        onConnect: () => undefined,
        onHeaders: (status) => (code = status) > 0,
        onData: (piece) => pieces.push(piece) > 0,
        onComplete: () => end(Buffer.concat(pieces).toString()),
        onError({ message }) {
          code = 0;
          end(message);
        },
      });
    });
  }

  async solve(sample: Sample, tally: Tally): Promise<void> {
    const { code, text, milliseconds } = await this.send("/solve", sample.body);
    const objective = /^{"status":"optimal","message":null,"objective":([^,]+)/.exec(text)?.[1];
    if (code === 200 && isRight(Number(objective), sample)) tally.latencies.push(milliseconds);
    else if (code === 429) tally.refused++;
    else if (++tally.wrong === 1) console.error(`unexpected answer ${code}: ${text.slice(0, 200)}`);
  }

  /** @param samples one for each line of the answer */
  async batch(path: string, body: Buffer, samples: readonly Sample[], tally: Tally): Promise<void> {
    const { text, milliseconds } = await this.send(path, body);
    const lines = text.split("\n");
    samples.forEach((sample, k) => {
      const objective = /^{"index":\d+,"status":"optimal","message":null,"objective":([^,]+)/.exec(lines[k] ?? "")?.[1];
      if (isRight(Number(objective), sample)) tally.latencies.push(milliseconds);
      else if (++tally.wrong === 1) console.error(`unexpected line ${k}: ${lines[k]?.slice(0, 200)}`);
    });
  }

  async residentMiB(): Promise<number> {
    return Number(/^process_resident_memory_bytes (\d+)/m.exec((await this.send("/metrics")).text)?.[1]) / 2 ** 20;
  }
}

export type Act = (sample: Sample, tally: Tally) => Promise<void>;

/** Each of `lanes` callers starts its next solve when its last one ends. */
export async function closedLoop(
  act: Act,
  samples: readonly Sample[],
  lanes: number,
  seconds: number,
): Promise<Tally & { rate: number }> {
  const tally: Tally = { latencies: [], refused: 0, wrong: 0 };
  const began = performance.now();
  let next = 0;
  const lane = async (): Promise<void> => {
    while (performance.now() - began < 1000 * seconds) await act(samples[next++ % samples.length], tally);
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return { ...tally, rate: (1000 * tally.latencies.length) / (performance.now() - began) };
}

/** Starts `rate` solves a second, whatever becomes of them. After a pause of this process it does not catch up. */
export async function openLoop(act: Act, samples: readonly Sample[], rate: number, seconds: number): Promise<Tally> {
  const tally: Tally = { latencies: [], refused: 0, wrong: 0 };
  const pending = new Set<Promise<void>>();
  let due = 0;
  let next = 0;
  for (let last = performance.now(), end = last + 1000 * seconds; last < end;) {
    await sleep(TICK_MILLISECONDS);
    const now = performance.now();
    for (due += rate * Math.min((now - last) / 1000, 0.1); due >= 1; due--) {
      const started: Promise<void> = act(samples[next++ % samples.length], tally).then(
        () => void pending.delete(started),
      );
      pending.add(started);
    }
    last = now;
  }
  await Promise.all(pending);
  return tally;
}
