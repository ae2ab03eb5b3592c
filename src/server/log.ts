import { destination, type Logger, pino } from "pino";

const STANDARD_ERROR = 2;

/** Writing each line by itself takes a third of the event loop's time on small models. */
const BATCH = { minLength: 4096, periodicFlush: 200 };

/** Lines of JSON, written within a fifth of a second and at exit. */
export function logger(level = "info", descriptor = STANDARD_ERROR): Logger {
  return pino({ level }, destination({ dest: descriptor, sync: false, ...BATCH }));
}
