import { isDeepStrictEqual } from 'node:util';
import { InputError, quote, within } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import type { Configuration } from '../graph/configuration.js';
import { requireName } from '../graph/named/adjacency.js';
import { requireNeighbours } from '../graph/named/symmetry.js';
import { shapeFor } from '../graph/room.js';
import { DEFAULT_PROGRAM, programFor } from '../program/catalogue.js';
import { checkedValues } from '../program/parameters.js';
import { settingIn } from '../program/per-setting.js';
import type { Program } from '../program/program.js';
import { scriptPath } from '../scenario/daemon-option.js';
import { textOf } from '../scenario/options.js';
import type { Observer, SwarmEvent } from '../swarm/events.js';
import { resultOf, type Result } from '../swarm/result.js';
import { Auditor } from './auditor.js';
import { Checksum, Header, Line, loadRead, TRACE_FORMAT } from './format.js';
import { traceLines, type TraceLine } from './lines.js';

export interface ReplayOptions {
  /** The algorithm that the user named. A trace never makes any code run but that. */
  program?: Program;
  /** Takes `program` for the trace's if it has the same name. Every write is checked against it, as always. */
  anyFingerprint?: boolean;
  /** Stop after this many activations. */
  to?: number;
  /** Given the header, makes an observer, which then gets each event once that has been checked. */
  observe?: (header: Header, program: Program) => Observer;
}

export interface Replay {
  /** Its outcome is `interrupted` if the replay did not reach the end of the run. */
  result: Result;
  configuration: Configuration;
  /** `end` of the run, the `step` asked for, or the place where the trace is `cut` off. */
  reached: 'end' | 'step' | 'cut';
  unconfirmedReads: number;
}

type Recorded = Extract<Line, { type: 'end' }>['result'];

/** Computes a recorded run again, and refuses it at the first line that cannot be true. */
export async function replay(path: string, options: ReplayOptions = {}): Promise<Replay> {
  const { program: named, anyFingerprint, to, observe } = options;
  const checksum = new Checksum();
  let state: { header: Header; auditor: Auditor; observer?: Observer } | undefined;
  let ending: Result | undefined;
  let lastLine = 0;

  /** Says whether to go on. */
  const take = (source: TraceLine): boolean => {
    if (ending) throw new InputError('there is more after the end of the run');
    const json = parseJson(source, state === undefined);
    if (json === undefined) return false;
    if (!state) {
      const header = parseHeader(json);
      const fingerprint = named && anyFingerprint ? null : (header.fingerprint ?? null);
      const program = fitted(
        programFor({ name: header.algorithm ?? DEFAULT_PROGRAM.name, fingerprint }, named),
        header,
      );
      state = {
        header,
        auditor: new Auditor(program, shapeFor(header), textOf(header.scenario.delay ?? 0), roundsToObserve(header)),
        observer: observe?.(header, program),
      };
    } else {
      const { header, auditor, observer } = state;
      const { data: line } = Line.safeParse(json);
      if (!line) throw new InputError('this is not a line of a trace');
      if (to === 0 && (line.type === 'begin' || line.type === 'fault')) return false;
      if (line.type === 'end') ending = confirmEnd(header, auditor, line.result);
      else {
        const event: SwarmEvent =
          line.type === 'activation' ? { ...line, reads: line.reads.map((read) => read && loadRead(read)) } : line;
        auditor.apply(event);
        observer?.(event);
      }
    }
    if (!checksum.matches(source.text)) throw new InputError('this line was changed, or one before it is missing');
    lastLine = source.number;
    return to === 0 || state.auditor.execution.counts.activations !== to;
  };

  reading: for await (const lines of traceLines(path)) {
    for (const line of lines) {
      const blank = ending && line.text.trim() === '';
      if (!blank && !within(`${path}: line ${line.number}`, () => take(line))) break reading;
    }
  }
  if (!state?.auditor.execution.swarm.size) throw new InputError(`${path}: the trace holds no particle`);

  const { header, auditor } = state;
  const { swarm, counts } = auditor.execution;
  if (to !== undefined && counts.activations < to) {
    throw new InputError(`--to: the trace has only ${plural(counts.activations, 'step')}`);
  }
  const reached = ending ? 'end' : to === undefined ? 'cut' : 'step';
  const explanation =
    reached === 'cut'
      ? `The trace is cut off after line ${lastLine}; it was replayed as far as it goes, to step ${counts.activations}.`
      : `The replay stopped at step ${counts.activations}, as asked.`;
  const result = ending ?? resultSoFar(header, auditor, { outcome: 'interrupted', leader: null, explanation });
  return { result, configuration: swarm.configuration(), reached, unconfirmedReads: auditor.unconfirmedReads };
}

/** Under `--any-fingerprint` the algorithm may have other parameters than the run had. */
function fitted(program: Program, header: Header): Program {
  const defaults = program.layout.setting.parameters;
  const stored = checkedValues(header.parameters ?? {}, defaults);
  const missing = Object.keys(defaults ?? {}).find((name) => !(name in stored));
  if (missing !== undefined) throw new InputError(`the trace has no value for the parameter ${missing}`);
  return program.on(settingIn(header));
}

/** A script may starve a particle, so that no round ends. */
function roundsToObserve({ observe = 0, scenario: { daemon } }: Header): number {
  return typeof daemon === 'object' || scriptPath(daemon) !== undefined ? 0 : observe;
}

/** Undefined for a last line that a crash cut short. */
function parseJson({ text, whole }: TraceLine, first: boolean): unknown {
  try {
    return JSON.parse(text);
  } catch {
    if (!first && !whole && !/"check":"\w{8}"}./s.test(text)) return undefined;
    throw new InputError(first ? 'this is not a Gouda trace' : 'this line is not JSON');
  }
}

function parseHeader(json: unknown): Header {
  const { type, format } = (json ?? {}) as { type?: unknown; format?: unknown };
  if (type === 'header' && typeof format === 'number' && format !== TRACE_FORMAT) {
    throw new InputError(`this Gouda reads traces of format ${TRACE_FORMAT}, not ${format}`);
  }
  const { data } = Header.safeParse(json);
  if (!data || !isWhole(data)) throw new InputError('this is not the header of a Gouda trace');
  return data;
}

function isWhole({ graph, setting, capacity }: Header): boolean {
  if (!graph) return setting === undefined;
  if (
    setting?.views !== false ||
    [new Set(graph.names).size, graph.names.length, graph.neighbours.length].some((size) => size !== capacity)
  )
    return false;
  graph.names.forEach((name, node) =>
    within(`node ${quote(name)}`, () => [requireName(name), requireNeighbours(graph, node)]),
  );
  return true;
}

function resultSoFar(
  { seed, runtime }: Header,
  { execution, nowMs, askedDelayMs }: Auditor,
  known: Pick<Result, 'outcome' | 'leader' | 'explanation'> & Partial<Result>,
): Result {
  const unknown = { hosts: 0, shortestMs: Infinity, dilation: 1 };
  return resultOf(execution, { seed, runtime, askedDelayMs, elapsedMs: nowMs, ...unknown, ...known }) as Result;
}

/** What was measured and not computed, such as the traffic, can only be taken from the trace. The rest must agree. */
function confirmEnd(header: Header, auditor: Auditor, recorded: Recorded): Result {
  if (!auditor.verdict) throw new InputError('the run ends with no verdict');
  const { outcome, leader } = auditor.verdict;
  const {
    hosts,
    messages,
    meanDelayMs,
    askedDelayMs,
    dilation = 1,
    faithful = null,
    elapsedMs,
    explanation,
  } = recorded;
  const computed = resultSoFar(header, auditor, {
    outcome,
    leader,
    explanation,
    hosts,
    askedDelayMs,
    dilation,
    elapsedMs,
  });
  const result = { ...computed, messages, meanDelayMs, faithful };
  // A trace with no `algorithm` in its header is from before results had these.
  const later = header.algorithm === undefined ? ['algorithm', 'fingerprint', 'dilation', 'faithful', 'stableMs'] : [];
  const stored = JSON.parse(
    JSON.stringify(result, (key, value: unknown) => (later.includes(key) ? undefined : value)),
  ) as Result;
  for (const [key, value] of Object.entries(stored)) {
    // A file and an object of the same algorithm have different fingerprints, and the header's has been checked.
    if (key === 'fingerprint' || isDeepStrictEqual(value, recorded[key])) continue;
    throw new InputError(`the recorded "${key}" is not what the replay gives`);
  }
  return result;
}
