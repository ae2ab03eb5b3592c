import { Readable } from "node:stream";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { compressionOf } from "../io/sink.js";
import { InputError } from "../model/input-error.js";
import { MIB } from "../run/options.js";
import { tooLarge } from "./body.js";
import { HttpError } from "./http-error.js";
import type { Visit } from "./intake.js";
import { joined, linesOf } from "./lines.js";
import { type Answer, bytesOfText, SLICE_MILLISECONDS, type Task } from "./task.js";

const MOST_LINES = 256;
const BYTE_ORDER_MARK = Buffer.from("\uFEFF");

type Common = Pick<Task, "inputLimit" | "options" | "deadline" | "base">;

/** The lines of a batch, which are solved a few to a task on several threads, and answered in their order. */
export class Batch {
  /** How many lines a task gets: as many as fit a thread's slice, by the last task's time. */
  private size = 1;
  private taken = 0;

  private constructor(
    private readonly lines: Iterator<Uint8Array>,
    private readonly common: Common,
    private readonly visit: Visit,
    private readonly onSolved: (status: string) => void,
  ) {}

  /** With `changes` the first line is a model, which is read and solved here, so that a bad one is refused. */
  static async open(
    body: Uint8Array,
    { changes, ...common }: Common & { readonly changes?: boolean },
    visit: Visit,
    onSolved: (status: string) => void,
  ): Promise<Batch> {
    const lines = linesOf(await plain(body, common.inputLimit));
    if (!changes) return new Batch(lines, common, visit, onSolved);
    const first = lines.next();
    if (first.done) throw new InputError("the batch is empty; its first line must be the model to change");
    const { base, status, message } = await visit.run({ ...common, kind: "base", input: new Uint8Array(first.value) });
    if (!base) throw new HttpError(status === "memory-limit" ? 413 : 503, `the model could not be read: ${message}`);
    return new Batch(lines, { ...common, base }, visit, onSolved);
  }

  /** @param width how many tasks to have under way */
  stream(width: number): Readable {
    return Readable.from(this.answers(width), { objectMode: false });
  }

  private async *answers(width: number): AsyncGenerator<Uint8Array> {
    const underWay: Promise<Uint8Array>[] = [];
    for (;;) {
      for (let group; underWay.length < width && (group = this.take()).length > 0;) {
        const answer = this.solve(group, this.taken - group.length);
        // It is awaited in its turn, unless an earlier one fails.
        answer.catch(() => undefined);
        underWay.push(answer);
      }
      if (underWay.length === 0) return;
      yield await underWay.shift()!;
    }
  }

  private take(): Uint8Array[] {
    const group: Uint8Array[] = [];
    for (let next; group.length < this.size && !(next = this.lines.next()).done;) group.push(next.value);
    this.taken += group.length;
    return group;
  }

  private async solve(group: Uint8Array[], first: number): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    for (let done = 0; done < group.length;) {
      const answer = await this.visit.run({
        ...this.common,
        kind: "lines",
        input: joined(group.slice(done)),
        first: first + done,
      });
      const { statuses = [answer.status], milliseconds = Infinity } = answer;
      parts.push(answer.statuses ? answer.bytes : asLine(answer, first + done));
      statuses.forEach(this.onSolved);
      done += statuses.length;
      const fitting = Math.floor((SLICE_MILLISECONDS / 2 / milliseconds) * statuses.length);
      this.size = Math.max(1, Math.min(fitting, 4 * this.size, MOST_LINES));
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }
}

/** A task that missed its deadline or lost its thread has one result, which stands for its first line. */
function asLine({ bytes }: Answer, index: number): Uint8Array {
  return bytesOfText(`{"index":${index},${Buffer.from(bytes).toString("utf8", 1)}\n`);
}

async function plain(body: Uint8Array, limitMiB: number): Promise<Uint8Array> {
  const compression = compressionOf(body);
  if (compression === "bzip2") throw new HttpError(415, "a batch must be plain or compressed by gzip");
  const inflated = (): Promise<Uint8Array> =>
    promisify(gunzip)(body, { maxOutputLength: Math.ceil(limitMiB * MIB) }).catch((error: NodeJS.ErrnoException) => {
      throw error.code === "ERR_BUFFER_TOO_LARGE"
        ? tooLarge(limitMiB)
        : new InputError(`the gzip data is damaged: ${error.message}`);
    });
  const bytes = compression ? await inflated() : body;
  return BYTE_ORDER_MARK.equals(bytes.subarray(0, 3)) ? bytes.subarray(3) : bytes;
}
