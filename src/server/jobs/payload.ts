export const QUEUE_NAME = "ritzlp";

/** A job is started at most this often, so that one which kills its worker cannot kill them all for good. */
export const MOST_ATTEMPTS = 3;

/** BullMQ's own bound on deliveries. It is looser, since it also counts those that were lost before they started. */
export const MOST_DELIVERIES = 4 * MOST_ATTEMPTS;

export const PAYLOAD_VERSION = 1;

/** What BullMQ delivers. The model is in the job's record. */
export interface Payload {
  readonly version: number;
  readonly query: Record<string, string>;
  readonly inputLimit: number;
  readonly resultTtl: number;
  /** By `Date.now`. A worker that does not know this field ignores it. */
  readonly deadline?: number;
}
