/** A scripted execution as panels. */
import type { Name } from '../graph/name.js';
import type { Swarm } from '../swarm/swarm.js';
import { judgedPanel, type Panel } from './figure.js';

/** The particles of a step that can move, each once. The others are passed over, as the script daemon does. */
function moversOf(swarm: Swarm, names: readonly Name[]): number[] {
  return [...new Set(names.map((name) => swarm.slotAt(name)))].filter((slot) => swarm.isActivable(slot));
}

/**
 * Plays a script once through on `swarm`. It gives a panel before each step in which someone moves, and one for the end.
 * No step starts once there have been `maxMoves` moves.
 */
export function* panelsOfScript(swarm: Swarm, script: readonly Name[][], maxMoves: number): Generator<Panel> {
  const start = swarm.registers.slice();
  let [number, moves] = [0, 0];
  for (const names of script) {
    if (moves >= maxMoves) break;
    const slots = moversOf(swarm, names);
    if (slots.length === 0) continue;
    yield {
      ...judgedPanel(swarm).panel,
      movers: slots.map((slot) => swarm.shape.place(swarm.name(slot))),
      caption: `(${++number})`,
    };
    // All read before any writes.
    const writes = slots.map((slot) => swarm.writeOf(slot));
    slots.forEach((slot, i) => swarm.store(slot, writes[i]));
    moves += slots.length;
  }
  const isBack = number > 0 && start.every((word, i) => word === swarm.registers[i]);
  yield { ...judgedPanel(swarm).panel, caption: `(${number + 1})${isBack ? ' = (1)' : ''}` };
}
