/** The library: run a scenario, check a configuration, make a shape. */
import type { Violation } from './algorithms/election/checker.js';
import { loadAlgorithm } from './program/loading/load.js';
import { InputError } from './base/errors.js';
import { SILENT } from './base/log.js';
import { parseInteger } from './base/quantities.js';
import type { Result } from './swarm/result.js';
import { toConfigurationFile, type ConfigurationFile } from './graph/configuration.js';
import { configurationFromObject } from './formats/shapes/json.js';
import { Run } from './runtime/run.js';
import { givenByObject, type ScenarioOptions } from './scenario/options.js';
import { loadScenario, loadShape } from './formats/load.js';
import { check, type Check as AnyCheck } from './swarm/check.js';
import { programOfConfiguration } from './swarm/start.js';

export { InputError };
export type { Algorithm, Neighbour } from './particle/algorithm.js';
export type { Outcome } from './swarm/outcome.js';
export type { Recovery } from './swarm/recoveries.js';
export type { Result } from './swarm/result.js';
export type { Cell } from './graph/grid/cell.js';
export type { ParticleEntry } from './graph/configuration.js';
export type { ConfigurationFile, ScenarioOptions, Violation };

/** For another algorithm than the election, `Rule` is `'check'`: the one violation is its complaint. */
export type Check<Rule = Violation['rule']> = AnyCheck<Omit<Violation, 'rule'> & { rule: Rule }>;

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
export function checkConfiguration(file: ConfigurationFile, { algorithm }: ScenarioOptions = {}): Check<string> {
  const configuration = configurationFromObject(file);
  const named = algorithm === undefined ? undefined : loadAlgorithm(algorithm);
  return check(programOfConfiguration(configuration, named), configuration);
}

/** Makes a shape from a spec such as `hexagon:2`, or reads one from a file. Only `random:N` uses the seed. */
export function makeShape(specOrPath: string, seed: number = 0): ConfigurationFile {
  return toConfigurationFile(loadShape(specOrPath, parseInteger(String(seed), 0)));
}
