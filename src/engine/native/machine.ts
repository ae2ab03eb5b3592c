// What this process may use of the machine. Node 20 sees the CPUs that it may run on, but not a container's quota.
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";

const CGROUPS = "/sys/fs/cgroup";

function read(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

/** The folders of this process's control group and of those above it, in version 2 or under a version 1 controller. */
function foldersOf(controller: string): string[] {
  return read("/proc/self/cgroup")
    .split("\n")
    .flatMap((line) => {
      const [, names, path] = /^\d+:([^:]*):(.*)/.exec(line) ?? [];
      if (path === undefined || (names !== "" && !names.split(",").includes(controller))) return [];
      const parts = [names ? `${CGROUPS}/${controller}` : CGROUPS, ...path.split("/").filter(Boolean)];
      return parts.map((_, k) => parts.slice(0, k + 1).join("/"));
    });
}

/** The words for no limit are `max` and -1, and a file that is absent sets none. */
function least(limits: number[]): number {
  return Math.min(...limits.filter((limit) => limit > 0));
}

let cores: number | undefined;

/** The cores that can be kept busy: those of the machine, or a container's quota, rounded up. */
export function usableCores(): number {
  if (cores) return cores;
  const quotas = foldersOf("cpu").map((folder) => {
    const [quota, period] = (read(`${folder}/cpu.max`) || read(`${folder}/cpu.cfs_quota_us`)).split(" ");
    return Number(quota) > 0 ? Number(quota) / Number(period ?? read(`${folder}/cpu.cfs_period_us`)) : 0;
  });
  return (cores = Math.min(availableParallelism(), Math.ceil(least(quotas))));
}

/** A container's limit in bytes, or `Infinity`. */
export function containerBytes(): number {
  const limitOf = (folder: string): string => read(`${folder}/memory.max`) || read(`${folder}/memory.limit_in_bytes`);
  return least(foldersOf("memory").map((folder) => Number(limitOf(folder))));
}

/** The address space that `ulimit -v` still allows, in bytes, or `Infinity`. */
export function addressSpaceLeft(): number {
  const limit = /^Max address space +(\d+)/m.exec(read("/proc/self/limits"));
  const used = limit && /^VmSize:\s+(\d+) kB/m.exec(read("/proc/self/status"));
  return used ? Number(limit[1]) - 1024 * Number(used[1]) : Infinity;
}
