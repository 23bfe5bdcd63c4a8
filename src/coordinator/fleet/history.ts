import { createHash } from 'node:crypto';
import type { Random } from '../../base/random.js';
import { ORIENTATIONS } from '../../lattice/orientation.js';
import { NONE } from '../../lattice/shape.js';
import type { Memo } from '../../transport/messages.js';
import type { Ledger } from '../ledger.js';

/**
 * The cells added and removed since the start. Hosts keep a copy, so that a coordinator that restarts with the same
 * shape can make the same changes, and find each particle under its old slot.
 */
export class History {
  readonly memo: Memo;

  constructor(
    private readonly ledger: Ledger,
    private readonly random: Random,
  ) {
    const origin = createHash('sha256').update(ledger.board.shape.cells().join(' ')).digest('hex');
    this.memo = { origin, edits: [] };
  }

  note(slot: number): void {
    const { board } = this.ledger;
    this.memo.edits.push({ at: board.shape.cell(slot), present: board.has(slot) });
  }

  /** Makes the edits that a host remembers and we do not, and returns their slots. */
  catchUp({ edits }: Memo): number[] {
    const { ledger } = this;
    const { board } = ledger;
    const slots = [];
    for (const { at, present } of edits.slice(this.memo.edits.length)) {
      let slot = board.slotAt(at);
      if (present ? slot !== NONE || !board.hasRoomFor(at) : slot === NONE || board.size === 1) break;
      if (present) slot = ledger.put(at, this.random.below(ORIENTATIONS));
      else ledger.remove(slot);
      this.note(slot);
      slots.push(slot);
    }
    return slots;
  }
}
