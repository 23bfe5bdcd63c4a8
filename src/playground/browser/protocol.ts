/** What the page and its worker say to each other. A worker runs one case, or verifies one algorithm. */
import type { Name } from '../../graph/name.js';
import type { Source } from '../../program/program.js';
import type { Case, Takes, VerifyOptions } from '../case.js';
import type { Verdict } from '../verification.js';

export type Question = { type: 'command'; text: string } | { type: 'particle'; at: Name } | { type: 'scenario' };

export type ToWorker =
  | { type: 'open'; options: Case; source: Source | null; speed: number }
  | { type: 'verify'; options: VerifyOptions; source: Source }
  | { type: 'speed'; speed: number }
  /** The page has taken an `event` of this length. */
  | { type: 'taken'; length: number }
  | Question;

export interface Opened {
  seed: number;
  takes: Takes;
}

/** Questions are answered or refused in the order in which they were asked. */
export type ToPage =
  | ({ type: 'opened' } & Opened)
  | { type: 'event'; json: string }
  | { type: 'answer'; value: unknown }
  | { type: 'progress'; text: string }
  | { type: 'verified'; verdict: Verdict }
  | { type: 'refused' | 'skipped' | 'failed'; why: string };
