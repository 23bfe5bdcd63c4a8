import { DEFAULT_PROGRAM, programFor } from '../program/catalogue.js';
import type { Program } from '../program/program.js';
import { within } from '../base/errors.js';
import { Random } from '../base/random.js';
import { DQ, formatCell } from '../graph/grid/cell.js';
import { UNSET, type Configuration } from '../graph/configuration.js';
import { orient } from '../graph/grid/orientation.js';
import type { Register } from '../particle/register.js';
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

export function arbitraryRegister({ program, labels }: Swarm, slot: number, random: Random): Register {
  return program.codec.encode(program.layout.arbitrary(random, labels[slot]));
}

/** The swarm at its start, with room for `spare` more cells. */
export function initialSwarm(program: Program, configuration: Configuration, init: Init, seed = 0, spare = 0): Swarm {
  const { shape, out, variables, rotation, mirrored } = configuration;
  const { layout } = program;
  const ports = new Random(seed, 'ports');
  const either = (given: number | undefined, drawn: number): number => ((given ?? UNSET) === UNSET ? drawn : given!);
  const orientations = new Uint8Array(shape.size).map((_, i) =>
    orient(either(rotation?.[i], ports.below(6)), either(mirrored?.[i], ports.bits(1)) === 1),
  );
  const swarm = new Swarm(program, shape.copy(spare), orientations);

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
      const given = { ...(takesOut && { out: DQ.map((_, d) => ((out[slot] >> d) & 1) === 1) }), ...variables?.[slot] };
      within(`particle ${formatCell(shape.cell(slot))}`, () => layout.write(words, labels, given, orientations[slot]));
    }
    swarm.store(slot, words);
  }
  return swarm;
}
