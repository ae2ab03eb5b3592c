import { InputError } from "../../model/input-error.js";

/** What Node refuses before it asks the system: a zero byte in a path, or a URL that is not a local file's. */
const BAD_PATH = /^ERR_INVALID_(ARG_VALUE|URL_SCHEME|FILE_URL_)/;

/** Turns a failure of the file system or of zlib into an `InputError`, and returns any other exception as it is. */
export function explained(error: unknown, attempt: string): unknown {
  if (!(error instanceof Error)) return error;
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code?.startsWith("Z_")) return new InputError(`the gzip data is damaged or cut off (${message})`);
  if (!syscall && !BAD_PATH.test(code ?? "")) return error;
  return new InputError(`cannot ${attempt}: ${/^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message}`, { cause: error });
}
