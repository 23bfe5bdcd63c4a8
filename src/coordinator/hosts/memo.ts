import { digest } from '../../base/digest.js';
import type { Random } from '../../base/random.js';
import { ORIENTATIONS } from '../../graph/grid/orientation.js';
import { NONE } from '../../graph/grid/grid.js';
import type { Execution } from '../../swarm/execution.js';
import type { Memo } from '../../transport/messages.js';

/** Hosts keep a memo of how the swarm came to be, so that a coordinator that restarts with the same shape can go on. */
export function newMemo({ swarm }: Execution): Memo {
  return { origin: digest(swarm.shape.cells().join(' ')), edits: [] };
}

/** Notes that this particle was added or removed. */
export function noteEdit(memo: Memo, { swarm }: Execution, slot: number): void {
  memo.edits.push({ at: swarm.shape.cell(slot), present: swarm.has(slot) });
}

/** Takes over what a host remembers and we do not, which leaves each particle under its old slot. Gives those edited. */
export function catchUp(memo: Memo, theirs: Memo, execution: Execution, random: Random): number[] {
  const { swarm } = execution;
  const slots = [];
  if ((theirs.faults?.count ?? 0) > (memo.faults?.count ?? 0)) memo.faults = theirs.faults;
  for (const { at, present } of theirs.edits.slice(memo.edits.length)) {
    let slot = swarm.slotAt(at);
    if (present ? slot !== NONE || !swarm.hasRoomFor(at) : slot === NONE || swarm.size === 1) break;
    if (present) slot = execution.put(at, random.below(ORIENTATIONS));
    else execution.remove(slot);
    noteEdit(memo, execution, slot);
    slots.push(slot);
  }
  return slots;
}
