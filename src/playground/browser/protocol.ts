/** What the page and its worker say to each other. A worker runs one case. */
import type { Name } from '../../graph/name.js';
import type { Source } from '../../program/program.js';
import type { Case } from '../case.js';

export type Question = { type: 'command'; text: string } | { type: 'particle'; at: Name } | { type: 'scenario' };

export type ToWorker =
  | { type: 'open'; options: Case; source: Source | null; speed: number }
  | { type: 'speed'; speed: number }
  /** The page has taken an `event` of this length. */
  | { type: 'taken'; length: number }
  | Question;

/** Questions are answered or refused in the order in which they were asked. */
export type ToPage =
  | { type: 'opened'; seed: number }
  | { type: 'event'; json: string }
  | { type: 'answer'; value: unknown }
  | { type: 'refused' | 'skipped' | 'failed'; why: string };
