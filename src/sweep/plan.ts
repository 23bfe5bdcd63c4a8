import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { InputError, quote, within } from '../base/errors.js';
import { formatCount, parseInteger } from '../base/quantities.js';
import { inputFiles } from '../formats/input-files.js';
import { loadScenario } from '../formats/load.js';
import { isSeeded } from '../graph/generate.js';
import { isOffGrid } from '../graph/topology.js';
import { joinParameters } from '../scenario/algorithm-options.js';
import { scriptPath } from '../scenario/daemon-option.js';
import { dashed, parseSwitch, read, SCENARIO_OPTIONS, type Entry, type Given } from '../scenario/options.js';
import { shortestToCome, type Scenario } from '../scenario/scenario.js';
import { CELLS, faultsOf, nameOf, type Factor } from './vary.js';

export const MAX_RUNS = 1_000_000;
const MAX_COMBINATIONS = 10_000;
/** Drawing more nodes than this would hold up the start, so then a graph is refused only when its run comes. */
const MAX_NODES_CHECKED = 200_000;

/**
 * The versions of Gouda in which a result or the columns changed, each with the runs that this concerns. Add one at each
 * such change, or old and new rows would be mixed. A sweep belongs to the last edition that concerns one of its runs.
 */
const EDITIONS: Record<string, (scenario: Scenario) => boolean> = {
  '0.1.0': () => true,
  '0.2.0': () => true,
  // `faithful` came to cover waits, and all the overhead of an activation.
  '0.3.0': (scenario) => scenario.runtime === 'processes' && shortestToCome(scenario) < Infinity,
};

/** One value of each factor. */
export interface Combination {
  values: string[];
  given: Given;
  /** The number of particles at the start. */
  size: number;
  digest: string;
  /** Whether the variables at the start come from a configuration. */
  givenVariables: boolean;
  /** Whether its algorithm declares `silent: false`. */
  neverStops: boolean;
}

/** A checked sweep. Its runs are numbered: all the seeds of the first combination, then those of the next. */
export interface Plan {
  /** The same for two sweeps only if they ask for the same runs. */
  id: string;
  /** The ids that earlier editions gave to this sweep, each with its version. */
  earlierIds: Map<string, string>;
  factors: Factor[];
  combinations: Combination[];
  firstSeed: number;
  seeds: number;
  runs: number;
  /** These four say whether any combination does, and so which further columns the sweep has. */
  hasGraph: boolean;
  hasParameters: boolean;
  hasRoot: boolean;
  neverStops: boolean;
  /** The shape, script and algorithm files that the runs read. */
  inputs: string[];
}

/** `params` are the words of `--param`, since `fixed` has them joined with a scenario file's, which may be varied. */
export function makePlan(fixed: Given, factors: Factor[], seeds: number, params: string[] = []): Plan {
  const count = factors.reduce((product, { values }) => product * values.length, 1);
  requireAtMost(count, MAX_COMBINATIONS, 'combinations');
  requireAtMost(count * seeds, MAX_RUNS, 'runs');
  const firstSeed = read(fixed.seed, (text) => parseInteger(text, 0, Number.MAX_SAFE_INTEGER - seeds + 1)) ?? 1;
  for (const factor of factors) requireNotFixed(factor, fixed, params);

  const inputs = new Set<string>();
  const editions = new Set<string>();
  const needs = { hasGraph: false, hasParameters: false, hasRoot: false, neverStops: false };
  const crossed = factors.reduce<string[][]>(
    (sofar, { values }) => sofar.flatMap((earlier) => values.map((value) => [...earlier, value])),
    [[]],
  );
  const combinations = crossed.map((values): Combination => {
    const given = { ...fixed };
    factors.forEach((factor, index) => (given[factor.key] = entryFor(factor, values[index], given)));
    const label = factors.map((factor, index) => `${nameOf(factor)}=${quote(values[index])}`).join(', ');
    const check = (): Scenario => checked(given, firstSeed, seeds);
    const scenario = label === '' ? check() : within(`with ${label}`, check);
    factors.forEach(({ key }, index) => requireRepeatable(scenario, key, values[index], fixed[key]));
    for (const path of inputFiles(scenario)) inputs.add(path);
    const { layout, silent } = scenario.program;
    needs.hasGraph ||= isOffGrid(scenario.topology);
    needs.hasParameters ||= Boolean(layout.setting.parameters);
    needs.hasRoot ||= Boolean(layout.root);
    needs.neverStops ||= !silent;
    for (const [version, concerns] of Object.entries(EDITIONS)) if (concerns(scenario)) editions.add(version);
    return {
      values,
      given,
      size: scenario.configuration.shape.size,
      digest: digestOf(scenario),
      givenVariables: scenario.init === 'given',
      neverStops: !silent,
    };
  });

  const digests = combinations.map(({ digest }) => digest);
  const ids = Object.keys(EDITIONS)
    .filter((version) => editions.has(version))
    .map((version) => {
      const essence = JSON.stringify([version, factors, firstSeed, seeds, digests]);
      // The letter keeps a spreadsheet from reading an id such as 12e345 as a number.
      return [`s${createHash('sha256').update(essence).digest('hex').slice(0, 12)}`, version] as const;
    });
  const [id] = ids.pop()!;
  const runs = count * seeds;
  return { id, earlierIds: new Map(ids), factors, combinations, firstSeed, seeds, runs, ...needs, inputs: [...inputs] };
}

export function runAt(plan: Plan, index: number): { combination: Combination; seed: number } {
  return {
    combination: plan.combinations[Math.floor(index / plan.seeds)],
    seed: plan.firstSeed + (index % plan.seeds),
  };
}

export function scenarioOf(given: Given, seed: number): Scenario {
  return loadScenario({ ...given, seed: { value: seed, place: '--seed' } });
}

/** Stands for all that a run depends on but its seed, the contents of its files included. */
export function digestOf(scenario: Scenario): string {
  const options = Object.entries(scenario.options)
    .filter(([key]) => key !== 'seed')
    .map(([key, value]) => [key, typeof value === 'number' ? String(value) : value]);
  const hash = createHash('sha256').update(JSON.stringify(options));
  for (const path of digestedFiles(scenario)) {
    if (!statSync(path).isFile()) throw new InputError(`${path} is read for every run, so it must be a plain file`);
    hash.update(readFileSync(path));
  }
  return hash.update(scenario.program.fingerprint ?? '').digest('hex');
}

/** Stored ids depend on this list, so it cannot follow `inputFiles`. */
function digestedFiles({ options: { shape, daemon } }: Scenario): string[] {
  return [shape, scriptPath(daemon)].flatMap((path) =>
    typeof path === 'string' && existsSync(path.trim()) ? [path.trim()] : [],
  );
}

function requireAtMost(count: number, limit: number, what: string): void {
  if (count <= limit) return;
  throw new InputError(`that makes ${formatCount(count)} ${what}; the limit for one sweep is ${formatCount(limit)}`);
}

function requireNotFixed({ key, parameter }: Factor, fixed: Given, params: string[]): void {
  const refuse = (flag: string): never => {
    throw new InputError(`${flag} is both fixed and varied; leave one out`);
  };
  if (params.some((word) => word.split('=')[0].trim() === parameter)) refuse(`--param ${parameter}`);
  if (key !== 'fault' && key !== 'param' && fixed[key] && !fixed[key].file) refuse(`--${dashed(key)}`);
}

/** A varied value acts as one more flag would: it overrides a scenario file, and its faults follow those of `--fault`. */
function entryFor(factor: Factor, value: string, { fault, param }: Given): Entry {
  const place = `--vary ${nameOf(factor)}`;
  if (factor.key === 'param') {
    const words = [`${factor.parameter}=${value}`];
    return joinParameters(param, { value: words, place: param ? `${param.place} or ${place}` : place });
  }
  if (factor.key !== 'fault') return { value, place };
  const earlier = fault && !fault.file ? [fault.value].flat() : [];
  return { value: [...earlier, ...faultsOf(value)], place: 'fault' };
}

export function hasRandomShape({ options: { shape } }: Scenario): boolean {
  return typeof shape === 'string' && isSeeded(shape);
}

/** A random shape differs by seed. That matters where particles are named, and where a graph may not suit the algorithm. */
function checked(given: Given, firstSeed: number, seeds: number): Scenario {
  requireWholeCell(given, firstSeed);
  const scenario = scenarioOf(given, firstSeed);
  const { daemon, faults } = scenario;
  const namesParticles =
    given.root !== undefined || daemon.name === 'script' || faults.some(({ command }) => command.names.length > 0);
  const mayNotSuit = isOffGrid(scenario.topology) && scenario.configuration.shape.size * seeds <= MAX_NODES_CHECKED;
  if ((namesParticles || mayNotSuit) && hasRandomShape(scenario)) {
    for (let i = 1; i < seeds; i++) within(`seed ${firstSeed + i}`, () => scenarioOf(given, firstSeed + i));
  }
  return scenario;
}

/** `--vary root=1,0` lists two roots, which suits only a graph. */
function requireWholeCell({ root, ...others }: Given, seed: number): void {
  if (root?.place !== '--vary root' || String(root.value).includes(',')) return;
  if (isOffGrid(scenarioOf(others, seed).topology)) return;
  throw new InputError(`${root.place}: ${quote(String(root.value))} is not a cell; ${CELLS}`);
}

/** A row's command names a scenario file that holds a shape or a script, and no flag can switch off what it sets. */
function requireRepeatable({ options }: Scenario, key: Factor['key'], value: string, replaced?: Entry): void {
  const namesFile = [options.shape, options.daemon].some((option) => typeof option === 'object');
  if (!namesFile || !replaced?.file) return;
  if (key === 'fault' ? faultsOf(value).length === 0 : SCENARIO_OPTIONS[key][0] === '' && !parseSwitch(value)) {
    throw new InputError(`${replaced.place}: gouda run could not undo this to repeat a row; take it out of the file`);
  }
}
