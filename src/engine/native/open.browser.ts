/**
 * Stands in for open.ts in a browser bundle, where no addon can be loaded. The same code serves as a thread of Node if
 * the package's files are missing, and is then told why by pool/host.ts.
 */
export function openNative(): Error | null {
  const fault = Reflect.get(globalThis, "ritzlpAddonFault") as { message: string } | undefined;
  return fault ? Object.assign(new Error(fault.message), fault) : null;
}
