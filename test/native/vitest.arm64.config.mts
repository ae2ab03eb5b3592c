// Runs tests in an arm64 Node under qemu-user, with the cross-compiled addon. Vitest itself stays on this machine's Node.
// ARM64_ROOT is a folder with that Node in usr/bin, and its libraries.
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { defineConfig } from "vitest/config";

const { ARM64_ROOT } = process.env;
if (!ARM64_ROOT) throw new Error("set ARM64_ROOT");
const emulated = join(mkdtempSync(join(tmpdir(), "ritzlp-")), "node");
writeFileSync(emulated, `#!/bin/sh\nexec qemu-aarch64 -L "${ARM64_ROOT}" "${ARM64_ROOT}/usr/bin/node" "$@"\n`, {
  mode: 0o755,
});
process.execPath = emulated;

export default defineConfig({
  test: {
    root: resolve(import.meta.dirname, "../.."),
    include: ["test/engine/{cholesky,basis-factor,krylov,path}.test.ts"],
    env: { RITZLP_ADDON: "prebuilds/linux-arm64/ritzlp.node" },
    testTimeout: 600_000,
  },
});
