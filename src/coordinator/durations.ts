/** The durations that the user has asked for, beside which the machine's overhead must be small. */

/** A mean wait in milliseconds, or one that follows the swarm. */
export type Wait = number | 'auto';

/** The scale of the swarm's time: its mean delay, or with none 1 ms, unless a single link's is less. */
export function unitMsOf(swarmMs: number, linksMs: readonly number[]): number {
  return swarmMs || linksMs.reduce((least, ms) => Math.min(least, ms || least), 1);
}

/**
 * The shortest under this wait and these mean delays, or Infinity if they ask for none. Where only some links are
 * delayed, `--wait auto` may be as short as the unit of time, and the other links must be quick beside that.
 */
export function shortestMsOf(wait: Wait, swarmMs: number, linksMs: readonly number[]): number {
  const delayMs = linksMs.reduce((least, ms) => Math.min(least, ms || least), swarmMs || Infinity);
  if (wait !== 'auto') return Math.min(wait || Infinity, delayMs);
  return delayMs === Infinity ? delayMs : Math.min(delayMs, unitMsOf(swarmMs, linksMs));
}
