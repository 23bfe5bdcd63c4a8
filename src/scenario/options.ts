import { InputError, quote, unknownWord, within } from '../base/errors.js';
import type { ConfigurationFile } from '../graph/configuration.js';
import type { Name } from '../graph/name.js';
import type { Algorithm, Untyped, Value } from '../particle/algorithm.js';

/** The options of `gouda run`. Durations carry a unit, as in `250ms`. */
export interface ScenarioOptions<At = Name> {
  /**
   * `election`, `erosion`, `colouring`, the path of a file, or the algorithm itself. On real processes, the functions
   * of an algorithm that is passed itself must use nothing from outside them; otherwise pass its path.
   */
  algorithm?: string | Algorithm<Untyped, At>;
  /** Values for the algorithm's parameters: an object, or a list of `NAME=VALUE`. */
  param?: Record<string, Value> | string[];
  /** The name of the root, for an algorithm that assumes one. */
  root?: string | At;
  /** For how many rounds an algorithm that never stops must stay legitimate. */
  observe?: number;
  /** A spec such as `hexagon:2`, the path of a shape file, or a configuration. */
  shape?: string | ConfigurationFile<At>;
  anyShape?: boolean;
  init?: 'random' | 'links' | 'blank';
  seed?: number;
  runtime?: 'processes' | 'virtual' | 'atomic';
  hosts?: number;
  timeout?: string;
  maxMoves?: number;
  /** A name such as `central` or `distributed:0.3`, or a script whose steps each name one or more particles. */
  daemon?: string | { script: string[] };
  wait?: string;
  blind?: boolean;
  delay?: string;
  loss?: number;
  duplicate?: number;
  fifo?: boolean;
  /** How long a read waits for its reply before it is sent again: a duration, or `auto`. */
  retryAfter?: string;
  /** Slows the clock of real processes this many times, so that their own overhead counts for less. */
  dilate?: number | 'auto';
  /** Each is `WHEN: COMMAND`. */
  fault?: string[];
  restartAfter?: string;
  vacateAfter?: string;
}

/** Each option's argument, if it takes one, and its help. */
export const SCENARIO_OPTIONS: Record<keyof ScenarioOptions, [argument: string, help: string]> = {
  algorithm: ['<name|file>', 'election (the default), erosion, colouring, or a .ts, .js or .mjs file of your own'],
  param: ['<name=value>', "repeatable: sets one of the algorithm's parameters"],
  root: ['<name>', 'the root, for an algorithm that assumes one (default: drawn from the seed)'],
  observe: ['<rounds>', 'how long an algorithm that never stops must stay legitimate (default: the size, at least 20)'],
  shape: [
    '<spec|file>',
    'hexagon:R, line:N, triangle:K, parallelogram:WxH, spiral:N, random:N, ring:R or a file (default hexagon:2); ' +
      'off the grid disc:D:R, cycle:N, path:N, star:N, complete:N, mesh:WxH, tree:N, gnp:N:P or a .dot, .edges or .g6 file',
  ],
  anyShape: ['', "allow holes, several components, and for the election a graph outside the paper's class"],
  init: ['<kind>', "random (every bit; the election's default), links (random variables, true views) or blank"],
  seed: ['<n>', 'fixes every random choice (default: a new one, which is printed)'],
  runtime: ['<name>', 'processes (the default), virtual (repeatable, on a virtual clock) or atomic (no messages)'],
  hosts: ['<n>', 'how many processes house the particles (default: one each, up to 64 particles)'],
  timeout: ['<duration>', 'give up after this long (virtual time, under virtual)'],
  maxMoves: ['<n>', 'give up after this many moves'],
  daemon: [
    '<name>',
    'async (the default), central, locally-central, distributed[:P], synchronous, round-robin or script:FILE',
  ],
  wait: ['<auto|duration>', 'mean wait before an activation, or the pause between steps (default auto)'],
  blind: ['', 'also activate particles that are not activable'],
  delay: ['<dist>', 'one-way delay: 5ms, uniform:1ms..9ms, exp:5ms, normal:5ms:1ms or pareto:5ms:1.5'],
  loss: ['<p>', 'probability that a message is lost'],
  duplicate: ['<p>', 'probability that a message is sent twice'],
  fifo: ['', "keep each link's messages in order"],
  retryAfter: [
    '<auto|duration>',
    'send an unanswered read again after this long (default auto: four slow round trips)',
  ],
  dilate: [
    '<k|auto>',
    "slow real processes' clock K times, so that delays and waits are true; auto measures K (default 1)",
  ],
  fault: ['<when: command>', 'repeatable, fired in order; WHEN is 250ms, +250ms, move 20 or stable'],
  restartAfter: ['<duration|never>', 'restart local processes that die unasked (default 1s)'],
  vacateAfter: ['<duration|never>', 'remove a particle that has been down this long (default never)'],
};

export const OUTPUT_OPTIONS = {
  json: ['', 'print the result as one JSON object'],
  save: ['<file>', 'write the final configuration'],
  trace: ['<file>', 'record the run for gouda replay'],
  report: ['<file>', 'write the run as one self-contained HTML page'],
  serve: ['[port]', 'serve the dashboard and API (default 8080), and stay up until interrupted'],
} satisfies Record<string, [argument: string, help: string]>;

export type Key = keyof ScenarioOptions | keyof typeof OUTPUT_OPTIONS;

export const SCENARIO_KEYS = Object.keys(SCENARIO_OPTIONS) as (keyof ScenarioOptions)[];
export const ALL_KEYS = [...SCENARIO_KEYS, ...Object.keys(OUTPUT_OPTIONS)] as Key[];

/** A value as the user gave it, not yet checked. */
export interface Entry {
  value: unknown;
  /** Where they gave it, for complaints. */
  place: string;
  /** For a list, where they gave each item. */
  itemPlaces?: string[];
  /** The scenario file that it is from. */
  file?: string;
}

/** Options from any source. Spread a later source over an earlier one to override it. */
export type Given = Partial<Record<Key, Entry>> & {
  /** The `algorithm` and `fingerprint` that a scenario file states. */
  signature?: Entry;
};

/** `maxMoves` as `max-moves`. */
export function dashed(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** The key that a word means, whatever its letter case, dashes or underscores. */
export function keyOf(word: string, keys: readonly Key[]): Key {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_\s]/g, '');
  const key = keys.find(
    (candidate) =>
      plain(candidate) ===
      plain(word)
        .replace(/^faults$/, 'fault')
        .replace(/^param(eter)?s$/, 'param'),
  );
  if (key === undefined) throw unknownWord('option', word, keys.map(dashed));
  return key;
}

/** Options as a program passes them. */
export function givenByObject(options: object): Given {
  const entries = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    entries.map(([key, value]) => [keyOf(key, SCENARIO_KEYS), { value: value as unknown, place: key }]),
  );
}

export function textOf(value: unknown): string {
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  throw new InputError(value === null ? 'it has no value' : 'it takes a single value');
}

/** An option's value, checked by `parse`, or undefined if it was not given. */
export function read<T>(entry: Entry | undefined, parse: (text: string) => T): T | undefined {
  return entry && within(entry.place, () => parse(textOf(entry.value)));
}

export function parseSwitch(text: string): boolean {
  if (!/^(true|yes|on|false|no|off)$/i.test(text)) throw new InputError(`${quote(text)} is neither true nor false`);
  return /^(true|yes|on)$/i.test(text);
}
