import { execFileSync } from 'node:child_process';

/** The first letter of a process's state, as `ps` gives it, or nothing if it has ended. */
export function stateOfProcess(pid) {
  try {
    const [state] = execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).trim();
    return state === 'Z' ? undefined : state;
  } catch (error) {
    if (error.status === 1) return undefined;
    throw error;
  }
}

export const isAlive = (pid) => stateOfProcess(pid) !== undefined;

export const particleAt = (state, cell) => state.particles.find(({ at }) => String(at) === String(cell));
