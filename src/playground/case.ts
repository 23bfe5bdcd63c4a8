import type { Source } from '../program/program.js';
import { commandLine } from '../scenario/command-line.js';
import { SCENARIO_KEYS, type ScenarioOptions } from '../scenario/options.js';

/** The options that a case may have. Its runtime is always `virtual`. */
export type CaseKey = Exclude<keyof ScenarioOptions, 'runtime' | 'dilate'>;

export const CASE_KEYS = SCENARIO_KEYS.filter((key): key is CaseKey => key !== 'runtime' && key !== 'dilate');

/** Run options as text. `fault` and `param` are lists, and a configuration or a script is an object, since a page has no files. */
export type Case = Partial<Record<CaseKey, string | object>>;

/** The options that only some algorithms take, and no built-in one. */
export const ALGORITHM_KEYS = ['param', 'root', 'observe'] as const;
type AlgorithmKey = (typeof ALGORITHM_KEYS)[number];

export interface ReadyCase {
  title: string;
  /** What to watch for. */
  note: string;
  options: Case;
}

/** What `gouda playground` puts in the page. */
export interface Offer {
  opening: Case;
  ready: ReadyCase[];
  /** The names that a case may give as its algorithm. */
  algorithms: string[];
  /** The user's algorithm. Its name in a case is its `entry`. */
  source: Source | null;
  /** Which of those options the user's algorithm takes, each with what its field shows while it is empty. */
  takes: Partial<Record<AlgorithmKey, string>>;
  /** The code that runs a case. */
  worker: string;
}

export const CASE_FILE = 'case.yaml';

/** What no flag can say of a case, as the text of `CASE_FILE`; or null if flags can say it all. */
export function caseFile(options: Case): string | null {
  const parts = Object.entries(options).filter(([, value]) => typeof value === 'object' && !Array.isArray(value));
  if (parts.length === 0) return null;
  return [['format', 1], ...parts].map(([key, value]) => `${String(key)}: ${JSON.stringify(value)}\n`).join('');
}

export function commandOf(options: Case): string {
  return commandLine({ options: { runtime: 'virtual', ...options }, file: CASE_FILE });
}
