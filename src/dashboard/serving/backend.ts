import { particleState } from '../../api/state.js';
import type { Coordinator } from '../../coordinator/coordinator.js';
import { descriptionOf, styleOf } from '../../figure/appearance.js';
import type { Name } from '../../graph/name.js';
import { sidesOfPorts } from '../../graph/orientation.js';
import { NONE } from '../../graph/shape.js';
import { wordOf } from '../../graph/quoted-names.js';
import { membersOf } from '../../particle/masks.js';
import { ScenarioRecorder } from '../scenario-export/scenario-recorder.js';
import type { ParticleDetail } from './connection.js';
import { Feed } from './feed.js';

const MAX_OUTCOMES = 12;

/** The coordinator's end of a page's `Connection`. It needs nothing of Node. Make it before the run starts. */
export class Backend {
  readonly feed: Feed;
  readonly scenarioRecorder: ScenarioRecorder;

  constructor(private readonly coordinator: Coordinator) {
    this.feed = new Feed(coordinator);
    this.scenarioRecorder = new ScenarioRecorder(coordinator);
  }

  particle(at: Name): ParticleDetail | null {
    const { coordinator } = this;
    const { swarm, activity } = coordinator.execution;
    const { program } = swarm;
    const slot = swarm.slotAt(at);
    if (slot === NONE) return null;
    const orientation = swarm.orientations[slot];
    const outcomes = activity.isAvailable(slot) ? swarm.outcomesOf(slot).map((words) => words.slice()) : [];
    const written = outcomes.at(0) ?? null;
    const distinct = tally(outcomes);
    const { words } = swarm.shape.naming.sidesOf(at);
    const wordsFor = (ports: number): string[] =>
      membersOf(sidesOfPorts(orientation, ports)).map((side) =>
        typeof at === 'string' ? `the edge to ${wordOf(words[side])}` : words[side],
      );
    const reason =
      written && styleOf(descriptionOf(program)).reason?.(swarm.labels[slot], swarm.readsOf(slot), wordsFor);
    return {
      ...particleState(coordinator, slot),
      values: program.layout.read(program.codec.decode(coordinator.particles.latestRegister(slot)), 0, orientation),
      activable: outcomes.some((words) => !swarm.holds(slot, words)),
      next: written && program.layout.read(written, 0, orientation),
      outcomes: distinct.slice(0, MAX_OUTCOMES).map(({ register, count }) => ({
        values: program.layout.read(register, 0, orientation),
        chance: count / outcomes.length,
        moves: !swarm.holds(slot, register),
      })),
      outcomesOmitted: Math.max(0, distinct.length - MAX_OUTCOMES),
      reason: reason ?? null,
    };
  }
}

/** Each different register once, the commonest first. */
function tally(registers: Int32Array[]): { register: Int32Array; count: number }[] {
  const counts = new Map<string, { register: Int32Array; count: number }>();
  for (const register of registers) {
    const key = register.join();
    counts.set(key, { register, count: (counts.get(key)?.count ?? 0) + 1 });
  }
  return [...counts.values()].sort((a, b) => b.count - a.count);
}
