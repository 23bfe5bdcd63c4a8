import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { childrenOf, memoryMb } from '../proc.js';

export interface Measurement {
  /** From the command to its exit. */
  seconds: number;
  /** The peaks of the process and its children, added up. */
  mb: number;
  stdout: string;
}

const POLL_MS = 50;

/** Runs Node with these arguments, which must succeed. */
export async function measure(...args: string[]): Promise<Measurement> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  const peaks = new Map<number, number>();
  const poll = setInterval(() => {
    try {
      for (const pid of [child.pid!, ...childrenOf(child.pid!)])
        peaks.set(pid, memoryMb(pid, 'VmHWM') || peaks.get(pid)!);
    } catch (error) {
      // A process may end between two looks.
      if (!['ENOENT', 'ESRCH'].includes((error as NodeJS.ErrnoException).code!)) throw error;
    }
  }, POLL_MS);
  const [stdout, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  const seconds = (performance.now() - start) / 1000;
  clearInterval(poll);
  if (code !== 0) throw new Error(`node ${args.join(' ')} exited with ${code}`);
  return { seconds, mb: [...peaks.values()].reduce((sum, mb) => sum + (mb || 0), 0), stdout };
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}
