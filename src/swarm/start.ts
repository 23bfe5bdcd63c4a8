import { within } from '../base/errors.js';
import { Random } from '../base/random.js';
import { givenOrientation, orientationsOf, settingOf, type Configuration } from '../graph/configuration.js';
import { factsOf } from '../graph/facts.js';
import { formatName } from '../graph/name.js';
import { portsBySide, type Choose } from '../graph/orientation.js';
import { DEFAULT_PROGRAM, programFor } from '../program/catalogue.js';
import { checkedValues } from '../program/parameters.js';
import type { Program } from '../program/program.js';
import { constantsOf, countIds } from './constants.js';
import { Swarm } from './swarm.js';

/** `given` takes the variables from the configuration. */
export type Init = Program['start'] | 'given';

/** Whether a configuration has values for the program. `out` serves any algorithm with such a port variable. */
export function givesVariables({ variables, out }: Configuration, { layout }: Program): boolean {
  const isConstant = (name: string): boolean => layout.constant(name) !== undefined;
  if (layout.constantMask !== 0 && variables?.every((one) => Object.keys(one ?? {}).every(isConstant))) {
    return layout.variables.length === 0;
  }
  return Boolean(variables ?? (out && layout.find('out')?.isPortSet));
}

/** The program that a configuration is for, which must agree with any that the user `named`. */
export function programOfConfiguration(configuration: Configuration, named?: Program): Program {
  const { algorithm, out } = configuration;
  if (!algorithm || (named && out && givesVariables(configuration, named))) return named ?? DEFAULT_PROGRAM;
  return programFor(algorithm, named, true);
}

/**
 * What a configuration holds for another algorithm does not bind this one: its parameters, the empty ports that its
 * triangles need, and orientations that may break an assumption.
 */
export function configurationFor({ name, layout }: Program, configuration: Configuration): Configuration {
  if ((configuration.algorithm?.name ?? name) === name) return configuration;
  const { triangles, chirality, compass } = layout;
  return {
    ...configuration,
    parameters: undefined,
    ...((!triangles || chirality) && { ports: undefined, maxPorts: undefined }),
    ...((chirality || compass) && { mirrored: undefined }),
    ...(compass && { rotation: undefined }),
  };
}

/** The program with a register and parameters that fit the configuration. It refuses one that breaks an assumption. */
export function programOn(program: Program, configuration: Configuration): Program {
  const { layout } = program;
  const { shape } = configuration;
  const setting = settingOf(configuration, layout.triangles);
  shape.requirePorts(layout, (index) => givenOrientation(configuration, index));
  const given = checkedValues(configuration.parameters ?? {}, layout.setting.parameters);
  const parameters = program.parametersFor?.(factsOf(shape), given);
  return program.on({ ...setting, ids: layout.id && countIds(configuration), parameters });
}

/** The swarm at its start, with room for `spare` more particles. */
export function initialSwarm(program: Program, configuration: Configuration, init: Init, seed = 0, spare = 0): Swarm {
  const { shape, out, variables } = configuration;
  const ports = new Random(seed, 'ports');
  // Every choice is drawn, so that giving one particle's leaves the others as they were.
  const choose: Choose = (bound, given) => {
    const drawn = bound === 2 ? ports.bits(1) : ports.below(bound);
    return given ?? drawn;
  };
  const fitted = programOn(program, configuration);
  const { layout } = fitted;
  const orientations = orientationsOf(configuration, layout, choose);
  const swarm = new Swarm(fitted, shape.copy(spare), orientations, constantsOf(layout, configuration, seed));
  const random = new Random(seed, 'registers');
  const words = new Int32Array(swarm.words);
  const takesOut = out && layout.find('out')?.isPortSet;
  for (let slot = 0; slot < shape.size; slot++) {
    const labels = swarm.labels[slot];
    if (init === 'random') layout.arbitrary(random, labels, swarm.constantsOf(slot), words);
    else swarm.blankRegister(slot, words);
    if (init === 'links') {
      layout.drawVariables(words, random, orientations[slot]);
      layout.blankEmptyPorts(words, labels);
    } else if (init === 'given') {
      const given = {
        ...(takesOut && { out: portsBySide(orientations[slot]).map((_, side) => ((out[slot] >> side) & 1) === 1) }),
        ...variables?.[slot],
        ...(layout.root && { root: swarm.isRoot(slot) }),
      };
      within(`particle ${formatName(shape.name(slot))}`, () => layout.write(words, labels, given, orientations[slot]));
    }
    swarm.store(slot, words);
  }
  return swarm;
}
