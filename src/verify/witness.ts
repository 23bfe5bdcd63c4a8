/** An execution that shows something, in a form that goes between threads. */
import { plural } from '../base/quantities.js';
import { toConfigurationFile, type ConfigurationFile, type ParticleEntry } from '../graph/configuration.js';
import type { Name } from '../graph/name.js';
import { isInClass, topologyOf, type Topology } from '../graph/topology.js';
import { wordOf } from '../graph/quoted-names.js';
import { isDefault } from '../program/catalogue.js';
import { formatValues } from '../program/parameters.js';
import type { Program } from '../program/program.js';
import { Execution } from '../swarm/execution.js';
import type { Outcome } from '../swarm/outcome.js';
import { linesOf, REPEAT, wordOfActivation, type Activation } from '../swarm/script.js';
import type { Swarm } from '../swarm/swarm.js';
import { settled } from '../swarm/verdict.js';
import { configurationOf } from './outline.js';

export interface Witness {
  start: ConfigurationFile;
  /** In each step, the particles that are activated together. */
  steps: Activation[][];
  /** The steps from this index on come back to where they began. Null if the execution ends with the last step. */
  cycleFrom: number | null;
  /** How `gouda run` ends it. */
  outcome: Outcome;
  /** For a weakly fair cycle: its steps, and an activation of each other particle at a time when that is no move. */
  fairSteps?: Activation[][];
  /** Where particles can move after the last step: the `--max-moves` that ends the run there. */
  maxMoves?: number;
  /** In place of that, where the last step leaves a legitimate swarm: steps to repeat, under which it is seen to stay so. */
  observation?: Activation[][];
}

/** In a script, a step is a particle, or a list of particles if several move together. */
type Script = (Name | Name[])[];

/** A witness as `--json` gives it. */
export interface WitnessFile extends Pick<Witness, 'start' | 'cycleFrom' | 'outcome' | 'maxMoves'> {
  script: Script;
  /** Only if a coin is tossed: by step and then by particle, the place of the outcome drawn, or null. */
  draws?: (number | null)[][];
  fairScript?: Script;
}

export function toWitnessFile({ start, steps, cycleFrom, outcome, fairSteps, maxMoves }: Witness): WitnessFile {
  const namesOf = (all: Activation[][]): Script =>
    all.map((step) => (step.length === 1 ? step[0].at : step.map(({ at }) => at)));
  return {
    start,
    script: namesOf(steps),
    ...(hasDraws(steps) && { draws: steps.map((step) => step.map(({ draw }) => draw ?? null)) }),
    cycleFrom,
    outcome,
    ...(fairSteps && { fairScript: namesOf(fairSteps) }),
    ...(maxMoves && { maxMoves }),
  };
}

/** The lines of the script that replays it. */
export function scriptOf({ steps, fairSteps = steps, cycleFrom, observation }: Witness): string[] {
  return linesOf({
    steps: [...fairSteps, ...(observation ?? [])],
    repeatFrom: observation ? steps.length : (cycleFrom ?? 0),
  });
}

/** What a run needs beside its start and its script, to end as it does. */
export function replayOptions(
  { start, steps, cycleFrom, maxMoves, observation }: Witness,
  { silent }: Program,
): { anyShape?: true; maxMoves?: number; observe?: number } {
  // No verdict may come before the last step.
  const observe = observation ? 1 : !silent && cycleFrom === null && steps.length > 1 && steps.length + 1;
  return {
    ...(!isInClass(topologyOfFile(start)) && { anyShape: true }),
    ...(maxMoves && { maxMoves }),
    ...(observe && { observe }),
  };
}

export function hasDraws(steps: Witness['steps']): boolean {
  return steps.some((step) => step.some(({ draw }) => draw !== undefined));
}

/** How to end a run after that many moves, in this configuration. It needs nothing if no particle can move. */
export function cutOff(swarm: Swarm, maxMoves: number): Pick<Witness, 'outcome' | 'maxMoves'> {
  return swarm.slots().some((slot) => swarm.isActivable(slot))
    ? { outcome: 'timeout', maxMoves }
    : { outcome: outcomeOf(swarm) };
}

/** The default algorithm goes unnamed, so that a copy of it with a rule changed can be given the same start. */
export function startOf(swarm: Swarm): ConfigurationFile {
  const configuration = swarm.configuration();
  return toConfigurationFile(isDefault(swarm.program) ? { ...configuration, algorithm: undefined } : configuration);
}

/** The outcome of a run that settles like this. */
export function outcomeOf(swarm: Swarm): Outcome {
  return settled(new Execution(swarm, () => 0)).outcome;
}

export function topologyOfFile(file: ConfigurationFile): Topology {
  return topologyOf(configurationOf(file).shape);
}

/** Each particle with its outgoing directions or its variables, as in `0,0[E NE] 1,0[]` and `0,0[colour=2]`. A graph's edges follow. */
export function describeStart(file: ConfigurationFile): string {
  const { shape } = configurationOf(file);
  const { naming } = shape;
  const words = ({ at, out = [], variables = {} }: ParticleEntry): string[] => [
    ...out.map((side) => wordOf(typeof side === 'string' ? side : naming.sidesOf(at).words[side])),
    ...Object.entries(variables).map(([name, value]) => `${name}=${[value].flat().map(String).join()}`),
  ];
  const particles = file.particles.map((particle) => `${wordOf(particle.at)}[${words(particle).join(' ')}]`).join(' ');
  const edges = file.particles.flatMap(({ at, neighbours = [] }, index) =>
    neighbours.filter((_, side) => shape.isFirstEnd(index, side)).map((other) => `${wordOf(at)}--${wordOf(other)}`),
  );
  const values = file.parameters ? `, with ${formatValues(file.parameters)}` : '';
  return `${particles}${edges.length === 0 ? '' : `, on the edges ${edges.join(' ')}`}${values}`;
}

/** How it ends, in a sentence. */
export function storyOf({ steps, cycleFrom, fairSteps, maxMoves, observation }: Witness): string {
  const count = plural(steps.length, 'step');
  if (maxMoves) return `The run is cut off after the ${count}.`;
  if (observation) return `The swarm is legitimate after ${count}. Those after "repeat:" are only to observe it.`;
  if (cycleFrom === null) return `No particle can move ${steps.length === 0 ? 'at the start' : `after the ${count}`}.`;
  if (cycleFrom > 0) return `After the ${count}, the swarm is back where it was after step ${cycleFrom}.`;
  if (!fairSteps)
    return `${hasDraws(steps) ? 'After' : 'Every step of the script is a move, and after'} ${count} the swarm is back where it began.`;
  return `The script names every particle, and after ${plural(steps.length, 'move')} the swarm is back where it began.`;
}

/** Two lines for a terminal. Particles that move together are joined by `+`. */
export function describeWitness({ start, steps, cycleFrom }: Witness): string[] {
  const script = steps.map((step) => step.map(wordOfActivation).join('+'));
  return [
    `  start:    ${describeStart(start)}`,
    `  activate: ${(cycleFrom ? script.toSpliced(cycleFrom, 0, REPEAT) : script).join(' ')}`,
  ];
}
