/** The library: run a scenario, check a configuration, make a shape. */
import type { Rule } from './algorithms/election/checker.js';
import { InputError } from './base/errors.js';
import { SILENT } from './base/log.js';
import { parseInteger } from './base/quantities.js';
import { loadScenario, loadShape } from './formats/load.js';
import { configurationFromObject } from './formats/shapes/json.js';
import {
  toConfigurationFile,
  type ConfigurationFile as AnyFile,
  type ParticleEntry as AnyEntry,
} from './graph/configuration.js';
import type { Cell } from './graph/grid/cell.js';
import type { Name } from './graph/name.js';
import { loadAlgorithm } from './program/loading/load.js';
import type { Violation as AnyViolation } from './program/program.js';
import { Run } from './runtime/run.js';
import { givenByObject, type ScenarioOptions as AnyOptions } from './scenario/options.js';
import { check, type Check as AnyCheck } from './swarm/check.js';
import type { Result as AnyResult } from './swarm/result.js';
import { programOfConfiguration } from './swarm/start.js';

export { InputError };
export type { Algorithm, Neighbour, ShapeFacts } from './particle/algorithm.js';
export type { Outcome } from './swarm/outcome.js';
export type { Recovery } from './swarm/recoveries.js';
export type { Cell };

// `At` is what a particle goes by: on the grid a `Cell`, and on a graph a `string`.
export type ScenarioOptions<At = Cell> = AnyOptions<At>;
export type Result<At = Cell> = AnyResult<At>;
export type ConfigurationFile<At = Cell> = AnyFile<At>;
export type ParticleEntry<At = Cell> = AnyEntry<At>;
export type Violation<At = Cell> = AnyViolation<Rule, At>;
/** For another algorithm than the election, `Broken` is `'check'`: the one violation is its complaint. */
export type Check<Broken = Rule, At = Cell> = AnyCheck<Broken, At>;

/** A cell, unless the caller says `string`. `ReturnType` takes `At` for any name, and must still give the grid's types. */
type Chosen<At> = [At] extends [string] ? string : Cell;

/**
 * Runs a swarm as `gouda run` does, and gives its result and final configuration.
 * Aborting `signal` ends it as `interrupted`. Bad options reject with an `InputError`.
 * On a graph: `runScenario<string>({ shape: 'disc:7:2' })`.
 */
export function runScenario<At extends Name = Cell>(
  options?: ScenarioOptions<Chosen<At>>,
  control?: { signal?: AbortSignal },
): Promise<{ result: Result<Chosen<At>>; configuration: ConfigurationFile<Chosen<At>> }>;
export async function runScenario(
  options: object = {},
  { signal }: { signal?: AbortSignal } = {},
): Promise<{ result: Result<Name>; configuration: ConfigurationFile<Name> }> {
  const run = await Run.open(loadScenario(givenByObject(options)), { log: SILENT });
  const interrupt = (): void => run.interrupt();
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  try {
    const result = await run.finish();
    return { result, configuration: toConfigurationFile(run.coordinator.execution.swarm.configuration()) };
  } finally {
    signal?.removeEventListener('abort', interrupt);
  }
}

/** Checks a configuration against its algorithm's goal, as `gouda check` does: for the election, R1 to R4. */
export function checkConfiguration(configuration: ConfigurationFile): Check;
export function checkConfiguration(
  configuration: ConfigurationFile,
  options: Pick<ScenarioOptions, 'algorithm'>,
): Check<string>;
export function checkConfiguration<At extends Name>(
  configuration: ConfigurationFile<At>,
  options?: Pick<ScenarioOptions<At>, 'algorithm'>,
): Check<string, At>;
// Once more, since `ReturnType` and `Parameters` take the last signature.
export function checkConfiguration(
  configuration: ConfigurationFile,
  options: Pick<ScenarioOptions, 'algorithm'>,
): Check<string>;
export function checkConfiguration(file: object, { algorithm }: { algorithm?: unknown } = {}): Check<string, Name> {
  const configuration = configurationFromObject(file);
  const named = algorithm === undefined ? undefined : loadAlgorithm(algorithm);
  return check(programOfConfiguration(configuration, named), configuration);
}

/**
 * Makes a shape from a spec such as `hexagon:2`, or reads one from a file. Only a random shape uses the seed.
 * For a graph: `makeShape<string>('cycle:5')`.
 */
export function makeShape<At extends Name = Cell>(specOrPath: string, seed?: number): ConfigurationFile<Chosen<At>>;
export function makeShape(specOrPath: string, seed: number = 0): ConfigurationFile<Name> {
  return toConfigurationFile(loadShape(specOrPath, parseInteger(String(seed), 0)));
}
