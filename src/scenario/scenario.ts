import { InputError, oneOf, within } from '../base/errors.js';
import { formatCount, parseDuration, parseInteger, parseNumber, parseProbability, plural } from '../base/quantities.js';
import { parseWait } from '../coordinator/commands/commands.js';
import type { Fault } from '../coordinator/commands/schedule.js';
import { requireParticle } from '../coordinator/commands/validate.js';
import type { Settings } from '../coordinator/coordinator.js';
import { shortestMsOf } from '../coordinator/durations.js';
import type { Name } from '../graph/name.js';
import { MAX_PARTICLES, NONE } from '../graph/shape.js';
import { nameIn } from '../graph/quoted-names.js';
import { RUNTIMES } from '../swarm/result.js';
import { parseDelay } from '../transport/delay.js';
import { parameterWords, rootWord } from './algorithm-options.js';
import { parseDaemon } from './daemon-option.js';
import { itemsOf, parseFault, validateFaults } from './faults.js';
import { parseSwitch, read, SCENARIO_KEYS, type Given } from './options.js';
import { resolveStart, type Reader, type Start } from './start-options.js';

/** Where each particle is an actor, it takes a few kB. */
const MAX_ACTORS = 300_000;
/** Unless the user chooses, a swarm is observed for as many rounds as it has particles, and for at least this many. */
const LEAST_OBSERVED = 20;
const MAX_HOSTS = 256;
export const MAX_DILATION = 1_000_000;

/** A run, checked and ready to start. */
export interface Scenario extends Settings, Start {
  hosts: number | undefined;
  /** 1 on any runtime but `processes`. */
  dilate: number | 'auto';
  timeoutMs: number;
  restartAfterMs: number;
  /** The options that make this run again: those given, with the seed, and with paths as seen from the working folder. */
  options: Record<string, unknown>;
  /** The scenario file, if there was one. */
  file: string | undefined;
}

/** Checks everything that can be checked before a run starts. `admit` may refuse the shape for its size. */
export function resolveScenario(given: Given, reader: Reader, admit?: (size: number) => void): Scenario {
  const seed = read(given.seed, (text) => parseInteger(text, 0)) ?? Math.floor(Math.random() * 1_000_000_000);
  const runtime = read(given.runtime, (text) => oneOf('runtime', text, RUNTIMES)) ?? 'processes';
  const orNever = (text: string): number => (text.toLowerCase() === 'never' ? Infinity : parseDuration(text));
  const dilate = read(given.dilate, parseDilation) ?? 1;
  const settings = {
    dilate: runtime === 'processes' ? dilate : 1,
    seed,
    runtime,
    hosts: read(given.hosts, (text) => parseInteger(text, 1, MAX_HOSTS)),
    timeoutMs: read(given.timeout, orNever) ?? Infinity,
    maxMoves: read(given.maxMoves, (text) => parseInteger(text, 1)) ?? Infinity,
    wait: read(given.wait, parseWait) ?? 'auto',
    blind: read(given.blind, parseSwitch) ?? false,
    network: {
      delay: read(given.delay, parseDelay) ?? parseDelay('0'),
      loss: read(given.loss, parseProbability) ?? 0,
      duplicate: read(given.duplicate, parseProbability) ?? 0,
      fifo: read(given.fifo, parseSwitch) ?? false,
      retryAfterMs: read(given.retryAfter, parseRetry),
    },
    restartAfterMs: read(given.restartAfter, orNever) ?? 1000,
    vacateAfterMs: read(given.vacateAfter, orNever) ?? Infinity,
  };
  const faultItems = itemsOf(given.fault);
  const start = resolveStart(given, seed, reader, (size) => {
    admit?.(size);
    if (runtime === 'atomic' || size <= MAX_ACTORS || size > MAX_PARTICLES) return;
    const excess = `${formatCount(size)} particles are over the limit of ${formatCount(MAX_ACTORS)}`;
    throw new InputError(`${excess}; use --runtime atomic`);
  });
  const { program } = start;
  const { shape } = start.configuration;
  const { naming } = shape;
  const faults = faultItems.map(({ text, place }) => within(place, () => parseFault(text, place, naming)));

  if (settings.hosts !== undefined && settings.hosts > shape.size) {
    throw new InputError(`${given.hosts!.place}: there are more hosts than the ${plural(shape.size, 'particle')}`);
  }
  if (given.observe && program.silent)
    throw new InputError(
      `${given.observe.place}: it is for an algorithm that declares silent: false, and ${program.name} settles`,
    );
  const observe = read(given.observe, (text) => parseInteger(text, 1)) ?? Math.max(LEAST_OBSERVED, shape.size);
  validateFaults(faults, shape, program.layout, settings.vacateAfterMs < Infinity);

  const added = new Set(
    faults.filter(({ command }) => command.verb === 'add').map(({ command }) => String(command.names[0])),
  );
  const has = (name: Name): boolean => shape.find(name) !== NONE || added.has(String(name));
  const parseName = (word: string): Name => {
    const name = nameIn(word, naming);
    requireParticle(name, { has, names: () => shape.names(), naming });
    return name;
  };
  const { value, place } = given.daemon ?? { value: runtime === 'atomic' ? 'central' : 'async', place: 'daemon' };
  const daemon = within(place, () => parseDaemon(value, parseName, (path) => reader.script(path)));
  if (runtime === 'atomic') refuseOutsideAtomic(given, daemon.name, faults);

  const options: Record<string, unknown> = {};
  for (const key of SCENARIO_KEYS) {
    if (key === 'seed') options.seed = seed;
    else if (key === 'algorithm' && (given.algorithm ?? given.signature)) {
      options.algorithm = typeof given.algorithm?.value === 'string' ? given.algorithm.value : program.name;
    } else if (key === 'param' && given.param) options.param = parameterWords(given.param.value);
    else if (key === 'root' && given.root) options.root = rootWord(given.root.value);
    else if (given[key]) options[key] = key === 'fault' ? faultItems.map(({ text }) => text) : given[key].value;
  }
  const file = Object.values(given).find((entry) => entry.file)?.file;
  return { ...settings, ...start, observe, faults, daemon, options, file };
}

/** The shortest duration that the options or the scripted faults ask for, or Infinity. */
export function shortestToCome({ wait, network, faults }: Scenario): number {
  let [swarmMs, linksMs] = [network.delay.meanMs, [] as number[]];
  let shortestMs = shortestMsOf(wait, swarmMs, linksMs);
  for (const { command } of faults) {
    wait = command.wait ?? wait;
    if (command.delay && command.names.length > 0) linksMs.push(command.delay.meanMs);
    else if (command.delay) [swarmMs, linksMs] = [command.delay.meanMs, []];
    shortestMs = Math.min(shortestMs, shortestMsOf(wait, swarmMs, linksMs));
  }
  return shortestMs;
}

function parseDilation(text: string): number | 'auto' {
  return /^[a-z]/i.test(text)
    ? oneOf('dilation', text, ['auto'] as const)
    : parseNumber(text, 1, MAX_DILATION, 'factor');
}

function parseRetry(text: string): number | undefined {
  const ms = parseWait(text);
  if (ms === 0) throw new InputError('it must be above 0, or a read would be sent again without end');
  return ms === 'auto' ? undefined : ms;
}

function refuseOutsideAtomic(given: Given, daemon: string, faults: readonly Fault[]): void {
  const refuse = (place: string, what: string): never => {
    throw new InputError(`${place}: the atomic runtime has no ${what}; use --runtime virtual`);
  };
  for (const key of ['delay', 'loss', 'duplicate', 'fifo', 'retryAfter'] as const)
    if (given[key]) refuse(given[key].place, 'messages');
  for (const key of ['hosts', 'restartAfter'] as const) if (given[key]) refuse(given[key].place, 'processes');
  for (const key of ['wait', 'vacateAfter', 'serve'] as const) if (given[key]) refuse(given[key].place, 'clock');
  if (daemon === 'async') refuse(given.daemon!.place, 'overlapping activations');
  for (const { when, command, place } of faults) {
    if (when.kind === 'at' || when.kind === 'after' || command.verb === 'pace') refuse(place, 'clock');
    if (command.on === 'links') refuse(place, 'messages');
  }
}
