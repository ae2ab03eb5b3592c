import { setTimeout as sleep } from "node:timers/promises";
import type { FastifyBaseLogger } from "fastify";
import { InputError } from "../../model/input-error.js";
import type { Progress } from "../../run/progress.js";
import { optionsOfQuery } from "../query.js";
import type { Solvers } from "../solvers.js";
import type { Answer } from "../task.js";
import type { Connection } from "./connection.js";
import { MOST_ATTEMPTS, type Payload, PAYLOAD_VERSION } from "./payload.js";
import type { JobRecords, Lease } from "./records.js";

/** How often a running job writes its progress, which renews its lease, and learns whether it was deleted. */
const REPORT_MILLISECONDS = 250;
/** A worker that was only cut off from Redis reports within this time of its return. */
const RETURN_MILLISECONDS = 2000;

/** What the attempts of a worker share. */
export interface Workshop {
  readonly solvers: Solvers;
  readonly connection: Connection;
  readonly records: JobRecords;
  readonly log: FastifyBaseLogger;
}

/** The answer, or why none is wanted any more. An `InputError` ends the job for good. */
export async function attempt(
  { solvers, connection, records, log }: Workshop,
  lease: Lease,
  number: number,
  { version, query, inputLimit, deadline }: Payload,
): Promise<Answer | "ended" | "taken"> {
  if (version !== PAYLOAD_VERSION) {
    throw new InputError(`the job's payload has version ${version}, but this worker reads ${PAYLOAD_VERSION}`);
  }
  let latest: Progress = { kind: "stage", stage: "read" };
  if (number > MOST_ATTEMPTS) {
    await sleep(RETURN_MILLISECONDS);
    const standing = await records.report(lease, number, latest);
    if (standing !== "held") return standing;
    throw new InputError(`the job's worker died in each of ${MOST_ATTEMPTS} attempts`);
  }
  const asked = optionsOfQuery(query, {});
  const options = { ...asked, memoryLimit: Math.min(asked.memoryLimit ?? Infinity, solvers.memoryShare) };
  const model = await records.model(lease.id);
  if (!model) return "ended";
  log.info({ job: lease.id, attempt: number }, "job started");

  // A copy, since the reply may share its memory with others.
  const task = { kind: "solve", input: new Uint8Array(model), inputLimit, options, deadline } as const;
  // A point has every value, which is too much to write four times a second.
  const solving = solvers.submit(task, (progress) => void (progress.kind !== "point" && (latest = progress)));
  let lost: "ended" | "taken" | undefined;
  const report = async (): Promise<void> => {
    const standing = await records.report(lease, number, latest);
    if (standing === "held") return;
    lost = standing;
    solvers.pool.cancel(solving);
  };
  const timer = setInterval(() => {
    if (!connection.usable) return;
    report().catch((err: unknown) => log.warn({ job: lease.id, err }, "could not write the progress"));
  }, REPORT_MILLISECONDS);
  try {
    const answer = await solvers.answer(solving);
    return lost ?? answer ?? "ended";
  } finally {
    clearInterval(timer);
  }
}
