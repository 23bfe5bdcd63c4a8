import type { Source } from '../program/program.js';
import { commandLine, shellWord } from '../scenario/command-line.js';
import { dashed, SCENARIO_KEYS, type ScenarioOptions } from '../scenario/options.js';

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

/** An execution that `verify` found. */
export interface WitnessCase extends ReadyCase {
  /** The same start with no script, for another text: that one's moves and parameters may differ. */
  retry: Case;
}

/** Which of those options an algorithm takes, each with what its field shows while it is empty. */
export type Takes = Partial<Record<AlgorithmKey, string>>;

/** The flags of `gouda verify` that a page offers. It has either `upTo` or `shape`. */
export interface VerifyOptions {
  upTo?: string;
  shape?: string;
  daemon?: string;
  fairness?: string;
  param?: string[];
}

/** An algorithm that the editor can open: an example, or the user's own. */
export interface Starter {
  /** Its name in a case. */
  file: string;
  text: string;
  /** The built-in algorithm that has the same rules. */
  builtIn?: string;
  /** A case that suits it, but for its algorithm. The user's own has the opening case. */
  options?: Case;
  /** A check that takes seconds. */
  verify: VerifyOptions;
}

/** What `gouda playground` puts in the page. */
export interface Offer {
  opening: Case;
  ready: ReadyCase[];
  starters: Starter[];
  /** The user's algorithm, with the files that it imports. Its name in a case is its `entry`. */
  source: Source | null;
  /** The code that runs a case, in base64. */
  worker: { licences: string; gzipped: string };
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

export function omitting(record: object, ...keys: string[]): object {
  return Object.fromEntries(Object.entries(record).filter(([key]) => !keys.includes(key)));
}

/** The case with another algorithm. A configuration then no longer says which one it is for. */
export function withAlgorithm(options: Case, algorithm: string): Case {
  const { shape } = options;
  if (typeof shape !== 'object') return { ...options, algorithm };
  return { ...options, algorithm, shape: omitting(shape, 'algorithm', 'fingerprint') };
}

export function verifyCommandOf(file: string, options: VerifyOptions): string {
  const flags = Object.entries(options).flatMap(([key, value]: [string, string | string[]]) =>
    [value].flat().flatMap((one) => [`--${dashed(key)}`, one]),
  );
  return ['gouda', 'verify', '--algorithm', file, ...flags].map(shellWord).join(' ');
}
