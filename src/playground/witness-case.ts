/** A witness as a case. */
import { parameterWords } from '../scenario/algorithm-options.js';
import type { Activation } from '../swarm/script.js';
import { initialSwarm } from '../swarm/start.js';
import type { Request } from '../verify/jobs.js';
import { configurationOf } from '../verify/outline.js';
import { replayOptions, scriptOf, startOf, storyOf, type Witness } from '../verify/witness.js';
import { omitting, type Case, type WitnessCase } from './case.js';

/** `lead` opens the note. */
export function caseOfWitness(found: Witness, request: Request, title: string, lead: string): WitnessCase {
  const { program, daemon, parameters = {} } = request;
  const witness = withWayIn(found, request);
  const script = scriptOf(witness);
  const needs: Case = Object.fromEntries(
    Object.entries(replayOptions(witness, program)).map(([key, value]) => [key, String(value)]),
  );
  const param = parameterWords(parameters);
  return {
    title,
    note: [lead, storyOf(witness), ...(script.length > 0 ? ['Press Step for each.'] : [])].join(' '),
    options: {
      algorithm: program.source!.entry,
      shape: witness.start,
      ...(script.length > 0 && { daemon: { script } }),
      ...needs,
      seed: '1',
    },
    retry: {
      shape: omitting(witness.start, 'parameters'),
      daemon,
      ...(param.length > 0 && { param }),
      ...(needs.anyShape && { anyShape: needs.anyShape }),
      seed: '1',
    },
  };
}

/**
 * The smallest witness of a wrong final configuration is that configuration, with no step to watch. This goes back from
 * it: a particle starts blank if one activation gives it its register. Every configuration is a start, so that one is too.
 */
function withWayIn(witness: Witness, { program, starts, daemon }: Request): Witness {
  if (witness.steps.length > 0 || starts !== 'all' || daemon === 'synchronous' || !program.silent) return witness;
  const swarm = initialSwarm(program, configurationOf(witness.start), 'given');
  if (swarm.slots().some((slot) => swarm.isActivable(slot))) return witness;
  const steps: Activation[][] = [];
  for (const slot of swarm.slots()) {
    const register = swarm.registers.slice(slot * swarm.words, (slot + 1) * swarm.words);
    const blank = swarm.blankRegister(slot);
    if (swarm.holds(slot, blank)) continue;
    swarm.store(slot, blank);
    const outcomes = swarm.outcomesOf(slot);
    const draw = outcomes.findIndex((words) => register.every((word, i) => word === words[i]));
    if (draw < 0) swarm.store(slot, register);
    else steps.unshift([{ at: swarm.shape.name(slot), ...(outcomes.length > 1 && { draw }) }]);
  }
  return { ...witness, start: startOf(swarm), steps };
}
