import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { posix } from 'node:path';

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8').trim();
  } catch {
    return '';
  }
}

/** The cores' worth of time that Linux control groups allow this process: the least quota of its group and those above. */
export function cpuQuota(root = '/sys/fs/cgroup', membership: string = read('/proc/self/cgroup')): number {
  const quotas = [...membership.matchAll(/^\d+:((?:\w+,)*cpu(?:,\w+)*)?:(\/.*)$/gm)].flatMap(([, version1, group]) => {
    const parts = group.split('/');
    return parts.map((_, depth) => {
      const at = (file: string): string =>
        read(posix.join(root, version1 ? 'cpu' : '', ...parts.slice(0, depth + 1), file));
      const [quota, period] = version1 ? [at('cpu.cfs_quota_us'), at('cpu.cfs_period_us')] : at('cpu.max').split(' ');
      return Number(quota) / Number(period);
    });
  });
  return Math.min(...quotas.filter((quota) => quota > 0));
}

let cores: number | undefined;

/** How many cores can be kept busy. Node 20 counts the machine's, whatever a container's quota. */
export function availableCores(): number {
  cores ??= Math.min(availableParallelism(), Math.ceil(cpuQuota()));
  return cores;
}
