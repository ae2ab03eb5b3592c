import type { FastifyReply, FastifyRequest } from "fastify";
import { readBody } from "./body.js";
import { HttpError } from "./http-error.js";
import type { ServerSettings } from "./options.js";
import type { Answer, Task } from "./solve-thread.js";
import type { Solvers } from "./solvers.js";

/** Admits a bounded number of requests that carry a model, before their bodies are read, which bounds the memory. */
export class Intake {
  admitted = 0;

  constructor(
    readonly solvers: Solvers,
    private readonly settings: ServerSettings,
  ) {}

  async admit<T>(work: () => Promise<T>): Promise<T> {
    if (this.admitted >= this.solvers.slots + this.settings.maxQueue) {
      throw new HttpError(429, "the server is at its capacity; try again shortly");
    }
    this.admitted++;
    try {
      return await work();
    } finally {
      this.admitted--;
    }
  }

  /** Runs the request's body on a thread, for as long as the client waits. Bad input is thrown. */
  async run(request: FastifyRequest, reply: FastifyReply, task: Pick<Task, "options" | "readOnly">): Promise<Answer> {
    const { inputLimit } = this.settings;
    const gone = new AbortController();
    reply.raw.once("close", () => reply.raw.writableEnded || gone.abort());
    const input = await readBody(request, inputLimit);
    const answer = await this.solvers.run({ ...task, input, inputLimit }, { signal: gone.signal });
    if (!answer) throw new HttpError(400, "the client went away");
    if (answer.status !== "error") return answer;
    throw new HttpError(answer.tooLarge ? 413 : 400, answer.message ?? "");
  }
}
