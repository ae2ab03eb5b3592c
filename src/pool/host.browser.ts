import { InputError } from "../model/input-error.js";

export function coresOf(): never {
  throw new InputError("solving on worker threads needs Node.js; call solve in a Web Worker instead");
}
