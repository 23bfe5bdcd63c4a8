/** Between cases and scenarios. Nothing here reads a file. */
import { InputError, quote, unknownWord } from '../base/errors.js';
import { formatCount, plural } from '../base/quantities.js';
import { configurationFromObject } from '../formats/shapes/json.js';
import { toConfigurationFile } from '../graph/configuration.js';
import { generateShape } from '../graph/generate.js';
import { BUILT_IN, builtIn, isDefault, programOf } from '../program/catalogue.js';
import type { Program, Source } from '../program/program.js';
import { dashed, textOf, type Given } from '../scenario/options.js';
import { resolveScenario, type Scenario } from '../scenario/scenario.js';
import type { Reader } from '../scenario/start-options.js';
import { linesOf } from '../swarm/script.js';
import { CASE_KEYS, type Case, type Takes } from './case.js';

const MAX_PARTICLES = 2000;
const MAX_FAULTS = 1000;

function algorithmNames(source: Source | null): string[] {
  return [...BUILT_IN.map(({ name }) => name), ...(source ? [source.entry] : [])];
}

export function requireSmall(size: number): void {
  if (size <= MAX_PARTICLES) return;
  throw new InputError(`it has ${plural(size, 'particle')}; the limit is ${formatCount(MAX_PARTICLES)}`);
}

function readerFor(source: Source | null): Reader {
  return {
    shape(value, seed, admit) {
      if (typeof value !== 'object') return { shape: generateShape(textOf(value), seed, admit) };
      const configuration = configurationFromObject(value);
      admit(configuration.shape.size);
      return configuration;
    },
    script() {
      throw new InputError('a page cannot read a file of steps');
    },
    algorithm(value) {
      const name = textOf(value);
      const program = name === source?.entry ? programInPage(source) : builtIn(name);
      if (!program) throw unknownWord('algorithm', name, algorithmNames(source));
      return program;
    },
  };
}

/** A page has no packages. */
export function programInPage(source: Source): Program {
  return programOf(source, () => refusePackage);
}

export function optionsTakenBy({ layout, silent }: Program): Takes {
  const names = Object.keys(layout.setting.parameters ?? {});
  return {
    ...(names.length > 0 && { param: names.map((name) => `${name}=…`).join(' ') }),
    ...(layout.root && { root: 'by the seed' }),
    ...(!silent && { observe: 'default' }),
  };
}

function refusePackage(name: string): never {
  throw new InputError(`it imports ${quote(name)}, but a page holds only files that are imported by a relative path`);
}

/** Checks a case. The only code that it can name is `source`. */
export function resolveCase(options: Case, source: Source | null): Scenario {
  const faults = [options.fault ?? []].flat().length;
  if (faults > MAX_FAULTS) {
    throw new InputError(`there are ${plural(faults, 'fault')}; the limit is ${formatCount(MAX_FAULTS)}`);
  }
  const given: Given = { runtime: { value: 'virtual', place: 'runtime' } };
  for (const key of CASE_KEYS) if (key in options) given[key] = { value: options[key], place: dashed(key) };
  return resolveScenario(given, readerFor(source), requireSmall);
}

/** The case of a scenario, with its seed, and with what it read from files in their place. */
export function caseOf(
  { options, program, configuration, daemon }: Scenario,
  isSpec: (shape: string) => boolean,
): Case {
  const result: Case = isDefault(program) ? {} : { algorithm: program.name };
  for (const key of CASE_KEYS) {
    const value = options[key];
    if (value === undefined) continue;
    if (key === 'shape' && !(typeof value === 'string' && isSpec(value))) {
      result.shape = toConfigurationFile(configuration);
    } else if (key === 'daemon' && daemon.script) {
      result.daemon = { script: linesOf(daemon.script) };
    } else result[key] = key === 'fault' || key === 'param' ? (value as string[]) : textOf(value);
  }
  return result;
}
