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
import { loadAlgorithm } from './program/loading/load.js';
import type { Violation as AnyViolation } from './program/program.js';
import { Run } from './runtime/run.js';
import { givenByObject, type ScenarioOptions } from './scenario/options.js';
import { check, type Check as AnyCheck } from './swarm/check.js';
import type { Result as AnyResult } from './swarm/result.js';
import { programOfConfiguration } from './swarm/start.js';

export { InputError };
export type { Algorithm, Neighbour } from './particle/algorithm.js';
export type { Outcome } from './swarm/outcome.js';
export type { Recovery } from './swarm/recoveries.js';
export type { Cell, ScenarioOptions };
export type Result = AnyResult<Cell>;
export type ConfigurationFile = AnyFile<Cell>;
export type ParticleEntry = AnyEntry<Cell>;
export type Violation = AnyViolation<Rule, Cell>;
/** For another algorithm than the election, `Broken` is `'check'`: the one violation is its complaint. */
export type Check<Broken = Rule> = AnyCheck<Broken, Cell>;

/**
 * Runs a swarm as `gouda run` does, and gives its result and final configuration.
 * Aborting `signal` ends it as `interrupted`. Bad options reject with an `InputError`.
 */
export async function runScenario(
  options: ScenarioOptions = {},
  { signal }: { signal?: AbortSignal } = {},
): Promise<{ result: Result; configuration: ConfigurationFile }> {
  const run = await Run.open(loadScenario(givenByObject(options)), { log: SILENT });
  const interrupt = (): void => run.interrupt();
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  try {
    const result = await run.finish();
    const configuration = toConfigurationFile(run.coordinator.execution.swarm.configuration());
    return { result: result as Result, configuration: configuration as ConfigurationFile };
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
export function checkConfiguration(file: ConfigurationFile, { algorithm }: ScenarioOptions = {}): Check<string> {
  const configuration = configurationFromObject(file);
  const named = algorithm === undefined ? undefined : loadAlgorithm(algorithm);
  return check(programOfConfiguration(configuration, named), configuration) as Check<string>;
}

/** Makes a shape from a spec such as `hexagon:2`, or reads one from a file. Only `random:N` uses the seed. */
export function makeShape(specOrPath: string, seed: number = 0): ConfigurationFile {
  return toConfigurationFile(loadShape(specOrPath, parseInteger(String(seed), 0))) as ConfigurationFile;
}
