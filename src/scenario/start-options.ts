/** The options that say what a run starts from: its algorithm, its shape and its registers. */
import { InputError, oneOf, quote, within } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import type { Configuration } from '../graph/configuration.js';
import { formatName } from '../graph/name.js';
import { describeTopology, isInClass, isOffGrid, topologyOf, type Topology } from '../graph/topology.js';
import { builtIn, isDefault, programFor, WrongAlgorithm } from '../program/catalogue.js';
import { INITS } from '../program/declaration.js';
import type { Program } from '../program/program.js';
import {
  configurationFor,
  givesVariables,
  initialSwarm,
  programOfConfiguration,
  programOn,
  type Init,
} from '../swarm/start.js';
import { withOptions } from './algorithm-options.js';
import { parseSwitch, read, textOf, type Given } from './options.js';

/** Gets what an option names. In a browser there are no files, so it is passed in. */
export interface Reader {
  /** A spec, a path, or a configuration given in place. `admit` hears its size as early as it is known. */
  shape(value: unknown, seed: number, admit: (size: number) => void): Configuration;
  script(path: string): string;
  /** A name, a path or an algorithm. It runs code, so it is never called for what a file says. */
  algorithm(value: unknown): Program;
}

export interface Start {
  program: Program;
  configuration: Configuration;
  topology: Topology;
  init: Init;
}

export function resolveStart(given: Given, seed: number, reader: Reader, admit: (size: number) => void): Start {
  const askedInit = read(given.init, (text) => oneOf('kind of start', text, INITS));
  const anyShape = read(given.anyShape, parseSwitch) ?? false;
  const named = namedProgram(given, reader);
  const { value, place } = given.shape ?? { value: 'hexagon:2', place: 'shape' };
  const stored = within(place, () => reader.shape(value, seed, admit));
  const chosen = named && askedInit ? named : within(place, () => programOfConfiguration(stored, named));
  const configuration = withOptions(configurationFor(chosen, stored), chosen, given);
  return within(place, () => {
    const program = programOn(chosen, configuration);
    const topology = topologyOf(configuration.shape);
    if (!anyShape) (isOffGrid(topology) ? requireFittingGraph : requireSimplyConnected)(topology, program);
    const init = askedInit ?? (givesVariables(configuration, program) ? 'given' : program.start);
    // Values that the algorithm does not have are refused here, with their place.
    if (configuration.variables && (init === 'given' || program.layout.root))
      initialSwarm(program, configuration, init);
    return { program, configuration, topology, init };
  });
}

/** A flag or the library may name code. A scenario file only says which algorithm it is for. */
function namedProgram({ algorithm, signature }: Given, reader: Reader): Program | undefined {
  const named = algorithm && within(algorithm.place, () => reader.algorithm(algorithm.value));
  if (!signature) return named;
  return within(signature.place, () => {
    const stated = signature.value as { algorithm?: unknown; fingerprint?: unknown };
    if (stated.algorithm === undefined) throw new InputError('it needs the name of the algorithm beside it');
    const name = textOf(stated.algorithm);
    const fingerprint = (stated.fingerprint ?? null) === null ? null : textOf(stated.fingerprint);
    const isPath = /\.[cm]?[jt]s$/i.test(name);
    if (named && fingerprint === null && (isPath || builtIn(name))) return named;
    if (!isPath || name === named?.name) return programFor({ name, fingerprint }, named, true);
    const message = `${quote(name)} is a file of code, which only a flag may name. If you trust it, pass it to --algorithm`;
    throw new WrongAlgorithm(message, 'FILE');
  });
}

function requireSimplyConnected(topology: Topology): void {
  if (isInClass(topology)) return;
  const stray = topology.stray ? `, and ${formatName(topology.stray)} is apart from the largest` : '';
  throw new InputError(
    `the shape has ${describeTopology(topology)}${stray}. An election is proved only for one component with no hole; ` +
      'pass --any-shape to run it anyway',
  );
}

function requireFittingGraph({ components, stray, flaw }: Topology, program: Program): void {
  const anyway = 'pass --any-shape to run it anyway';
  if (flaw && isDefault(program)) {
    throw new InputError(
      `the election is not proved for this graph: ${flaw}. Choose another --algorithm, or ${anyway}`,
    );
  }
  if (components === 1) return;
  throw new InputError(
    `the graph has ${plural(components, 'component')}, and ${quote(String(stray))} is apart from the largest; ${anyway}`,
  );
}
