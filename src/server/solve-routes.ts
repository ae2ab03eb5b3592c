import type { FastifyInstance } from "fastify";
import { Batch } from "./batch.js";
import { ANY_CONTENT, readBody } from "./body.js";
import type { Intake } from "./intake.js";
import type { Metrics } from "./metrics.js";
import { deadlineOf, queryParser, ROUTE_OPTIONS } from "./query.js";
import { sendJson, sendLines } from "./send.js";

/** The routes that solve while the client waits. */
export function addSolveRoutes(app: FastifyInstance, intake: Intake, metrics: Metrics): void {
  const { settings, solvers } = intake;
  const { timeLimit, memoryLimit, inputLimit } = settings;
  const ceilings = { timeLimit, memoryLimit, threads: solvers.threads };
  const solved = metrics.counter(
    "ritzlp_solves_total",
    "The solves of /solve and /batch that ended, by status.",
    "status",
  );

  const parseSolve = queryParser(ROUTE_OPTIONS.solve, ceilings);
  app.post("/solve", ANY_CONTENT, async (request, reply) => {
    const query = parseSolve(request);
    const deadline = deadlineOf(query);
    const visit = intake.admit(reply);
    const input = await readBody(request, inputLimit);
    const { status, bytes } = await visit.run({ kind: "solve", input, inputLimit, options: query.options, deadline });
    solved(status);
    return sendJson(reply, bytes, intake);
  });

  const parseBatch = queryParser(ROUTE_OPTIONS.batch, ceilings);
  app.post("/batch", ANY_CONTENT, async (request, reply) => {
    const query = parseBatch(request);
    const common = { inputLimit, options: query.options, changes: query.changes, deadline: deadlineOf(query) };
    const visit = intake.admit(reply);
    const batch = await Batch.open(await readBody(request, inputLimit), common, visit, solved);
    return sendLines(reply, batch.stream(2 * solvers.slots), intake);
  });
}
