import { InputError } from "../model/input-error.js";
import type { ResultData } from "../result/result-data.js";
import { type Control, execute, type Job } from "../solve/execute.js";

/** An exception loses its class between threads, so an `InputError` travels as its message. */
export type Reply = ResultData | { readonly refusal: string };

export function solveJob(job: Job, control: Control): Reply {
  try {
    return execute(job, control);
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}
