/** Every way in which a run can end. verdict.ts says when each applies. */
import type { Name } from '../graph/name.js';

const SUCCESSES = ['elected', 'solved', 'stabilised'] as const;
const SETTLED = [...SUCCESSES, 'leaderless', 'several-leaders', 'stuck'] as const;
export const OUTCOMES = [...SETTLED, 'livelock', 'blocked', 'timeout', 'interrupted'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export const isSuccess = (outcome: string): boolean => SUCCESSES.some((one) => one === outcome);
export const isSettled = (outcome: string): boolean => SETTLED.some((one) => one === outcome);

export interface Verdict {
  outcome: Outcome;
  leader: Name | null;
  /** The outcome in plain words. */
  explanation: string;
}
