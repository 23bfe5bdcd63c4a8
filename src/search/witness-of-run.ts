import { meetsGoal } from '../program/program.js';
import type { Activation } from '../swarm/script.js';
import type { Swarm } from '../swarm/swarm.js';
import type { ParticleFairness } from '../verify/fairness.js';
import { cutOff, startOf, type Witness } from '../verify/witness.js';
import { replay } from './cycle-search.js';
import type { Run } from './walker.js';

/** Enough to end the round that is open, and one more. */
const OBSERVED_LAPS = 2;

/** `fairness` is that of a cycle, and null for an execution that converges. */
export function witnessOf(run: Run, fairness: ParticleFairness | null): Witness {
  const { walker, moves } = run;
  const { swarm } = walker;
  const isFair = fairness !== null && fairness !== 'none';
  const idle = new Set(isFair ? swarm.slots() : []);
  for (const mover of moves) idle.delete(mover);
  const script = replay(run, (mover): Activation[] => [
    ...[...idle]
      .filter((particle) => !swarm.isActivable(particle) && idle.delete(particle))
      .map((one) => ({ at: swarm.name(one) })),
    { at: swarm.name(mover), draw: walker.drawOf(mover) },
  ]);
  const ending = fairness === null ? endingOf(swarm, moves.length) : ({ outcome: 'livelock' } as const);
  swarm.registers.set(run.start);
  return {
    start: startOf(swarm),
    steps: script.map((some) => some.slice(-1)),
    cycleFrom: fairness === null ? null : 0,
    ...ending,
    ...(isFair && { fairSteps: script.flat().map((one) => [one]) }),
  };
}

/** A swarm that can still move is legitimate. If it stays so while its particles take turns, a run can observe that. */
function endingOf(swarm: Swarm, moves: number): Pick<Witness, 'outcome' | 'maxMoves' | 'observation'> {
  const ending = cutOff(swarm, moves);
  if (ending.maxMoves === undefined) return ending;
  let draw: number | undefined;
  for (let lap = 0; lap < OBSERVED_LAPS; lap++) {
    for (const slot of swarm.slots()) {
      const outcomes = swarm.outcomesOf(slot);
      if (outcomes.length > 1) draw = 0;
      swarm.store(slot, outcomes[0]);
      if (!meetsGoal(swarm.judge())) return ending;
    }
  }
  return { outcome: 'stabilised', observation: swarm.slots().map((slot) => [{ at: swarm.name(slot), draw }]) };
}
