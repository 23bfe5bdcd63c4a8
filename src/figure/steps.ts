/** A scripted execution as panels. */
import { InputError } from '../base/errors.js';
import type { Activation } from '../swarm/script.js';
import { wordOf } from '../graph/quoted-names.js';
import type { Swarm } from '../swarm/swarm.js';
import { judgedPanel, type Panel } from './figure.js';

/** By slot, what those who move in a step write. The others are passed over, as the script daemon does. */
function writesOf(swarm: Swarm, step: readonly Activation[]): Map<number, Int32Array> {
  const writes = new Map<number, Int32Array>();
  for (const { at, draw } of step) {
    const slot = swarm.slotAt(at);
    const outcomes = swarm.outcomesOf(slot);
    if (outcomes.length > 1 && draw === undefined)
      throw new InputError(`${wordOf(at)} tosses a coin, so the script must fix its outcome, as in ${wordOf(at)}@0`);
    const words = outcomes[(draw ?? 0) % outcomes.length];
    if (!swarm.holds(slot, words)) writes.set(slot, words.slice());
  }
  return writes;
}

/**
 * Plays a script once through on `swarm`. It gives a panel before each step in which someone moves, and one for the end.
 * No step starts once there have been `maxMoves` moves.
 */
export function* panelsOfScript(swarm: Swarm, script: readonly Activation[][], maxMoves: number): Generator<Panel> {
  const start = swarm.registers.slice();
  let [number, moves] = [0, 0];
  for (const step of script) {
    if (moves >= maxMoves) break;
    const writes = writesOf(swarm, step);
    const slots = [...writes.keys()];
    if (slots.length === 0) continue;
    yield {
      ...judgedPanel(swarm).panel,
      movers: slots.map((slot) => swarm.shape.place(swarm.name(slot))),
      caption: `(${++number})`,
    };
    for (const [slot, words] of writes) swarm.store(slot, words);
    moves += slots.length;
  }
  const isBack = number > 0 && start.every((word, i) => word === swarm.registers[i]);
  yield { ...judgedPanel(swarm).panel, caption: `(${number + 1})${isBack ? ' = (1)' : ''}` };
}
