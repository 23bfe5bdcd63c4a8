import { within } from '../base/errors.js';
import { Random } from '../base/random.js';
import { orientationsOf, settingOf, type Configuration } from '../graph/configuration.js';
import { formatName } from '../graph/name.js';
import { portsBySide, type Choose } from '../graph/orientation.js';
import type { Register } from '../particle/register.js';
import { DEFAULT_PROGRAM, programFor } from '../program/catalogue.js';
import type { Program } from '../program/program.js';
import { Swarm } from './swarm.js';

/** `given` takes the variables from the configuration. */
export type Init = Program['start'] | 'given';

/** Whether a configuration has values for the program. `out` serves any algorithm with such a port variable. */
export function givesVariables({ variables, out }: Configuration, { layout }: Program): boolean {
  return Boolean(variables ?? (out && layout.find('out')?.isPortSet));
}

/** The program that a configuration is for, which must agree with any that the user `named`. */
export function programOfConfiguration(configuration: Configuration, named?: Program): Program {
  const { algorithm, out } = configuration;
  if (!algorithm || (named && out && givesVariables(configuration, named))) return named ?? DEFAULT_PROGRAM;
  return programFor(algorithm, named, true);
}

/** The empty ports that one algorithm's triangles need are not for another that has none, so its ports are drawn. */
export function configurationFor(program: Program, configuration: Configuration): Configuration {
  const isForeign = configuration.algorithm !== undefined && configuration.algorithm.name !== program.name;
  return isForeign && !program.layout.triangles
    ? { ...configuration, ports: undefined, maxPorts: undefined }
    : configuration;
}

/** The program with a register that fits the configuration's shape. */
export function programOn(program: Program, configuration: Configuration): Program {
  return program.on(settingOf(configuration, program.layout.triangles));
}

export function arbitraryRegister({ program, labels }: Swarm, slot: number, random: Random): Register {
  return program.codec.encode(program.layout.arbitrary(random, labels[slot]));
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
  const orientations = orientationsOf(configuration, program.layout.triangles, choose);
  const swarm = new Swarm(programOn(program, configuration), shape.copy(spare), orientations);
  const { layout } = swarm.program;
  const random = new Random(seed, 'registers');
  const words = new Int32Array(swarm.words);
  const takesOut = out && layout.find('out')?.isPortSet;
  for (let slot = 0; slot < shape.size; slot++) {
    const labels = swarm.labels[slot];
    if (init === 'random') layout.arbitrary(random, labels, words);
    else swarm.blankRegister(slot, words);
    if (init === 'links') {
      layout.drawVariables(words, random, orientations[slot]);
      layout.blankEmptyPorts(words, labels);
    } else if (init === 'given') {
      const given = {
        ...(takesOut && { out: portsBySide(orientations[slot]).map((_, side) => ((out[slot] >> side) & 1) === 1) }),
        ...variables?.[slot],
      };
      within(`particle ${formatName(shape.name(slot))}`, () => layout.write(words, labels, given, orientations[slot]));
    }
    swarm.store(slot, words);
  }
  return swarm;
}
