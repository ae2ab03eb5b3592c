import { unsolved } from "../result/result-data.js";
import type { ResultJson } from "../result/result.js";
import type { Option, OptionTable } from "../run/options.js";
import type { ServerSettings } from "./options.js";
import { type Ceilings, QUERY_OPTIONS, ROUTE_OPTIONS } from "./query.js";

const json = (description: string, schema: string): object => ({
  description,
  content: { "application/json": { schema: { $ref: `#/components/schemas/${schema}` } } },
});
const refusal = (description: string): object => json(description, "Error");
const arrayOf = (type: string): object => ({ type: ["array", "null"], items: { type } });

const STATUSES = [
  "optimal",
  "infeasible",
  "unbounded",
  "time-limit",
  "iteration-limit",
  "memory-limit",
  "cancelled",
  "inaccurate",
];

const RESULT = {
  type: "object",
  description: "What `ritzlp solve --json --solution` prints. The arrays are in the model's order.",
  required: Object.keys(unsolved("", "", 0)),
  properties: {
    status: { enum: STATUSES },
    message: { type: ["string", "null"] },
    objective: { type: ["number", "null"] },
    iterations: { type: "integer" },
    simplexIterations: { type: "integer" },
    engine: { enum: ["native", "typescript", null] },
    violation: { type: ["object", "null"] },
    residuals: { type: ["object", "null"] },
    bound: { type: ["number", "null"] },
    gap: { type: ["number", "null"] },
    nodes: { type: "integer" },
    seconds: { type: "object", additionalProperties: { type: "number" } },
    presolve: { type: "object", additionalProperties: { type: "integer" } },
    folding: { type: ["object", "null"] },
    blocks: { type: "integer" },
    dualForm: { type: "boolean" },
    phases: { type: "array", items: { type: "string" } },
    history: { type: "array", items: { type: "object" } },
    warnings: { type: "array", items: { type: "string" } },
    conflict: { type: ["object", "null"], description: "With `explain`: bounds that cannot all hold." },
    relaxation: { type: ["object", "null"], description: "With `explain`: the least changes that make it feasible." },
    sensitivity: { type: ["object", "null"], description: "With `sensitivity`. An infinite end of a range is null." },
    columnNames: arrayOf("string"),
    values: arrayOf("number"),
    reducedCosts: arrayOf("number"),
    columnStatuses: arrayOf("string"),
    rowNames: arrayOf("string"),
    activities: arrayOf("number"),
    duals: arrayOf("number"),
    rowStatuses: arrayOf("string"),
    ray: arrayOf("number"),
    points: { type: "array", items: { type: "object" } },
  } satisfies Record<keyof ResultJson, object>,
};

const JOB = {
  type: "object",
  required: ["id", "state", "attempts", "progress", "message", "result"],
  properties: {
    id: { type: "string", format: "uuid" },
    state: { enum: ["waiting", "active", "completed", "failed"] },
    attempts: { type: "integer", description: "How often a worker has started it." },
    progress: { type: ["object", "null"], description: "The latest event of `onProgress`." },
    message: { type: ["string", "null"], description: "Why it failed." },
    result: { oneOf: [{ $ref: "#/components/schemas/Result" }, { type: "null" }] },
  },
};

const ERROR = {
  type: "object",
  required: ["status", "message"],
  properties: { status: { const: "error" }, message: { type: "string" } },
};

const MODEL = {
  description: "A model as MPS, QPS, LP or JSON, plain or compressed by gzip or bzip2.",
  required: true,
  content: {
    "text/plain": { schema: { type: "string" } },
    "application/octet-stream": {},
    "application/json": { schema: { type: "object" } },
  },
};

const BATCH = {
  description:
    "A line of JSON for each model: a JSON model, or a file's text as a string. With `changes`, one such line and then " +
    'a line for each change, as in {"variables":{"cake":{"cost":9}},"constraints":{"oven":{"upper":70}}}. Plain or gzip.',
  required: true,
  content: { "application/x-ndjson": { schema: { type: "string" } } },
};

const RESULT_LINES = {
  description: "A line for each model or change, in order: a Result with its `index`, or with the status `error`.",
  content: { "application/x-ndjson": { schema: { type: "string" } } },
};

const IDEMPOTENCY_KEY = {
  name: "Idempotency-Key",
  in: "header",
  description: "A request that repeats the key, the model and the query gets the job that the first one made.",
  schema: { type: "string", minLength: 1, maxLength: 255 },
};

const MODEL_REFUSALS = {
  400: refusal("The model or an option is bad."),
  413: refusal("The model is larger than the input limit."),
  415: refusal("The content encoding is not supported."),
  429: { ...refusal("The queue is full."), headers: { "Retry-After": { schema: { type: "integer" } } } },
};

function parameter(name: string, option: Option, ceiling?: number): object {
  const initial = ceiling ?? option.default;
  const schema = {
    ...(option.choices ? { type: "string", enum: option.choices } : { type: option.type }),
    ...(initial !== Infinity && { default: initial, maximum: ceiling }),
  };
  return { name, in: "query", description: `${option.help} (${option.range})`, schema };
}

function parametersOf(table: OptionTable, ceilings: Ceilings = {}): object[] {
  return Object.entries(table).map(([name, option]) => parameter(name, option, ceilings[name as keyof Ceilings]));
}

function postModel(
  operationId: string,
  summary: string,
  parameters: object[],
  responses: object,
  requestBody: object = MODEL,
): object {
  return { post: { operationId, summary, parameters, requestBody, responses: { ...MODEL_REFUSALS, ...responses } } };
}

function get(operationId: string, summary: string, more: object = {}): object {
  return { get: { operationId, summary, responses: { 200: { description: summary } }, ...more } };
}

function jobPaths({ jobTimeLimit, memoryLimit }: ServerSettings): object {
  const down = { 503: refusal("Redis cannot be reached, or is full.") };
  const refusals = { 404: refusal("There is no such job, or it has expired."), ...down };
  return {
    "/jobs": postModel(
      "createJob",
      "Queue a model",
      [
        ...parametersOf({ ...QUERY_OPTIONS, ...ROUTE_OPTIONS.jobs }, { timeLimit: jobTimeLimit, memoryLimit }),
        IDEMPOTENCY_KEY,
      ],
      { 202: json("The job.", "Job"), 422: refusal("The key was used for another request."), ...down },
    ),
    "/jobs/{id}": {
      parameters: [{ name: "id", in: "path", required: true, schema: JOB.properties.id }],
      ...get("getJob", "A job's state, progress and result", {
        parameters: parametersOf(ROUTE_OPTIONS.job),
        responses: { 200: json("The job.", "Job"), 429: MODEL_REFUSALS[429], ...refusals },
      }),
      delete: {
        operationId: "deleteJob",
        summary: "Cancel a job and forget it",
        responses: { 204: { description: "It is gone." }, ...refusals },
      },
    },
  };
}

/** Describes one server: its routes, its limits and whether it needs a token. */
export function openApi(settings: ServerSettings, threads: number, prefix: string): object {
  const { timeLimit, memoryLimit, token, redis } = settings;
  const solving = (own: OptionTable): object[] =>
    parametersOf({ ...QUERY_OPTIONS, ...own }, { timeLimit, memoryLimit, threads });
  return {
    openapi: "3.1.0",
    info: { title: "ritzlp", version: "1" },
    servers: [{ url: prefix || "/" }],
    security: token ? [{ token: [] }] : [],
    paths: {
      "/solve": postModel("solve", "Solve a model", solving(ROUTE_OPTIONS.solve), {
        200: json("The result, whatever its status.", "Result"),
      }),
      "/batch": postModel(
        "solveBatch",
        "Solve many models, or one under many changes",
        solving(ROUTE_OPTIONS.batch),
        { 200: RESULT_LINES },
        BATCH,
      ),
      ...(redis && jobPaths(settings)),
      "/healthz": get("getHealth", "Whether the server is up", { security: [] }),
      "/readyz": get("getReadiness", "Whether the server can take work", {
        security: [],
        responses: { 200: { description: "It can." }, 503: refusal("It is draining or full, or Redis is unusable.") },
      }),
      "/metrics": get("getMetrics", "Metrics for Prometheus"),
      "/openapi.json": get("getOpenApi", "This description"),
    },
    components: {
      schemas: { Result: RESULT, Job: JOB, Error: ERROR },
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
    },
  };
}
