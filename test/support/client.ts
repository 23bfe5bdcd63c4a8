import { setTimeout as sleep } from 'node:timers/promises';

/** Polls until `probe` gives something truthy, and returns that. */
export async function until(probe, timeoutMs = 60_000) {
  const deadline = Date.now() + timeoutMs;
  for (let last; ; await sleep(25)) {
    try {
      const value = await probe();
      if (value) return value;
      last = undefined;
    } catch (error) {
      last = error;
    }
    if (Date.now() > deadline) throw new Error(`timed out waiting for ${probe}`, { cause: last });
  }
}

/** A client of the API at `url`, which has no slash at its end. */
export function client(url, headers = {}) {
  const state = async () => (await fetch(`${url}/api/state`, { headers, signal: AbortSignal.timeout(10_000) })).json();
  const command = async (text) => {
    const response = await fetch(`${url}/api/command`, {
      method: 'POST',
      headers,
      body: JSON.stringify({ command: text }),
    });
    return { code: response.status, body: await response.json() };
  };
  /** Waits for a state with this outcome, or one that this function accepts. */
  const reach = (goal) =>
    until(async () => {
      const now = await state();
      return (typeof goal === 'string' ? now.outcome === goal : goal(now)) && now;
    });
  return { url, state, command, reach };
}
