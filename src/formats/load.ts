/** Reads what a user's options name from the disk. */
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { readText } from '../base/text-file.js';
import type { Configuration } from '../graph/configuration.js';
import { FAMILY_NAMES, generateShape } from '../graph/generate.js';
import { loadAlgorithm } from '../program/loading/load.js';
import { scriptPath } from '../scenario/daemon-option.js';
import { textOf, type Given } from '../scenario/options.js';
import { resolveScenario, type Scenario } from '../scenario/scenario.js';
import type { Reader } from '../scenario/start-options.js';
import { givesVariables } from '../swarm/start.js';
import { tell } from './notes.js';
import { readConfiguration, readConfigurations } from './shape-file.js';
import { configurationFromObject } from './shapes/json.js';

const MAX_SCRIPT_BYTES = 2 ** 24;

/** `hexagon:2` is a spec, and so are `hexagn:2` and a bare `hexagon`, which then get the right complaint. */
export function isSpec(text: string): boolean {
  return /^[a-z]{2,}:[^/\\]*$/i.test(text) || (FAMILY_NAMES.includes(text) && !existsSync(text));
}

/** `admit` may refuse the shape for its size, which for a spec is before it is built. */
export function loadShape(value: unknown, seed: number, admit?: (size: number) => void): Configuration {
  const text = typeof value === 'object' && value !== null ? null : textOf(value);
  if (text !== null && isSpec(text)) return { shape: generateShape(text, seed, admit) };
  const configuration = text === null ? configurationFromObject(value) : readConfiguration(text);
  admit?.(configuration.shape.size);
  return configuration;
}

/** The same for `--shape` of `verify`, which may be a file of several graphs. */
export function loadShapes(text: string, seed: number, admit: (size: number) => void): Configuration[] {
  if (isSpec(text.trim())) return [loadShape(text, seed, admit)];
  const configurations = readConfigurations(text.trim());
  for (const { shape } of configurations) admit(shape.size);
  return configurations;
}

const DISK: Reader = {
  shape: loadShape,
  script: (path) => readText(path, MAX_SCRIPT_BYTES),
  algorithm: loadAlgorithm,
};

/**
 * Checks options, and reads the files that they name. A scenario file names other files from its own folder. `admit` is
 * the caller's own limit on the shape's size.
 */
export function loadScenario(given: Given, admit?: (size: number) => void): Scenario {
  const { shape, daemon } = given;
  const moved = { ...given };
  const from = (file: string, path: string): string => (isAbsolute(path) ? path : join(dirname(file), path));
  if (shape?.file && typeof shape.value === 'string' && !isSpec(shape.value)) {
    moved.shape = { ...shape, value: from(shape.file, shape.value) };
  }
  const script = scriptPath(daemon?.value);
  if (daemon?.file && script !== undefined) moved.daemon = { ...daemon, value: `script:${from(daemon.file, script)}` };
  const scenario = resolveScenario(moved, DISK, admit);
  const { configuration, init, program } = scenario;
  if (init !== 'given' && (configuration.out ?? givesVariables(configuration, program))) {
    const cause = given.init ? `${given.init.place} is ${init}` : `${program.name} has none of them`;
    tell(`${shape!.place}: the variables that it gives were not used, since ${cause}`);
  }
  return scenario;
}
