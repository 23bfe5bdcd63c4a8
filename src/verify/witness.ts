/** An execution that shows something, in a form that goes between threads. */
import { toConfigurationFile, type ConfigurationFile, type ParticleEntry } from '../graph/configuration.js';
import { DIRECTION_NAMES, formatCell, type Cell } from '../graph/grid/cell.js';
import { Shape } from '../graph/grid/grid.js';
import { topologyOf, type Topology } from '../graph/grid/holes.js';
import { DEFAULT_PROGRAM } from '../program/catalogue.js';
import { Execution } from '../swarm/execution.js';
import type { Outcome } from '../swarm/outcome.js';
import type { Swarm } from '../swarm/swarm.js';
import { settled } from '../swarm/verdict.js';

export interface Witness {
  start: ConfigurationFile;
  /** In each step, the cells that move together. */
  steps: Cell[][];
  /** The steps from this index on come back to where they began. Null if the last step leaves no move. */
  cycleFrom: number | null;
  /** How `gouda run` ends it. */
  outcome: Outcome;
  /** For a weakly fair cycle: its steps, and an activation of each other particle at a time when that is no move. */
  fairSteps?: Cell[][];
}

/** In a script, a step is a cell, or a list of cells if several move together. */
type Script = (Cell | Cell[])[];

/** A witness as `--json` gives it. */
export interface WitnessFile extends Pick<Witness, 'start' | 'cycleFrom' | 'outcome'> {
  script: Script;
  fairScript?: Script;
}

export function toWitnessFile({ start, steps, cycleFrom, outcome, fairSteps }: Witness): WitnessFile {
  const scriptOf = (all: Cell[][]): Script => all.map((cells) => (cells.length === 1 ? cells[0] : cells));
  return { start, script: scriptOf(steps), cycleFrom, outcome, ...(fairSteps && { fairScript: scriptOf(fairSteps) }) };
}

/** The default algorithm goes unnamed, so that a copy of it with a rule changed can be given the same start. */
export function startOf(swarm: Swarm): ConfigurationFile {
  const configuration = swarm.configuration();
  return toConfigurationFile(
    swarm.program === DEFAULT_PROGRAM ? { ...configuration, algorithm: undefined } : configuration,
  );
}

/** The outcome of a run that settles like this. */
export function outcomeOf(swarm: Swarm): Outcome {
  return settled(new Execution(swarm, () => 0)).outcome;
}

export function topologyOfFile({ particles }: ConfigurationFile): Topology {
  return topologyOf(Shape.of(particles.map(({ at }) => at)));
}

/** Each particle with its outgoing directions or its variables, as in `0,0[E NE] 1,0[]` and `0,0[colour=2]`. */
export function describeStart({ particles }: ConfigurationFile): string {
  const words = ({ out = [], variables = {} }: ParticleEntry): string[] => [
    ...out.map((direction) => DIRECTION_NAMES[direction]),
    ...Object.entries(variables).map(([name, value]) => `${name}=${[value].flat().map(String).join()}`),
  ];
  return particles.map((particle) => `${formatCell(particle.at)}[${words(particle).join(' ')}]`).join(' ');
}

/** Two lines for a terminal. Cells that move together are joined by `+`. */
export function describeWitness({ start, steps }: Witness): string[] {
  const script = steps.map((cells) => cells.map(formatCell).join('+')).join(' ');
  return [`  start:    ${describeStart(start)}`, `  activate: ${script}`];
}
