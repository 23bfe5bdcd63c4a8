import { digest } from '../../base/digest.js';
import type { Random } from '../../base/random.js';
import { drawOrientation } from '../../graph/grid/orientation.js';
import { roomOf } from '../../graph/room.js';
import { NONE } from '../../graph/shape.js';
import type { Execution } from '../../swarm/execution.js';
import type { Memo } from '../../transport/messages.js';

/**
 * Hosts keep a memo of how the swarm came to be, so that a coordinator that restarts with the same shape can go on. It
 * says where each added or removed particle stands, and not its history, so it holds at most two edits for each slot.
 */
export class MemoWriter {
  readonly origin: string;
  faults: Memo['faults'];
  private readonly firstSize: number;
  private readonly edited = new Set<number>();
  /** How many edits there have been. */
  private revision = 0;

  constructor(private readonly execution: Execution) {
    const { swarm } = execution;
    const { shape, program } = swarm;
    const { setting, constantMask } = program.layout;
    // A register means something else under other parameters, and must not bring in another root or id.
    const more = [setting.parameters, constantMask !== 0 && swarm.slots().map((slot) => swarm.constantsOf(slot))];
    const { graph } = roomOf(shape);
    this.origin = digest(
      (graph ? JSON.stringify([graph.names, graph.neighbours, setting]) : shape.names().join(' ')) +
        (more.some(Boolean) ? JSON.stringify(more) : ''),
    );
    this.firstSize = shape.size;
  }

  /** Notes that this particle was added or removed. */
  note(slot: number): void {
    this.edited.add(slot);
    this.revision++;
  }

  /** Made in this order, the edits leave each particle under its slot. */
  write(): Memo {
    const { swarm } = this.execution;
    const slots = [...this.edited].sort((a, b) => a - b);
    const edit = (slot: number, present: boolean): Memo['edits'][number] => ({ at: swarm.name(slot), present });
    const edits = [
      ...slots.flatMap((slot) =>
        slot >= this.firstSize ? [edit(slot, true)] : swarm.has(slot) ? [edit(slot, false), edit(slot, true)] : [],
      ),
      ...slots.filter((slot) => !swarm.has(slot)).map((slot) => edit(slot, false)),
    ];
    return { origin: this.origin, edits, revision: this.revision, faults: this.faults };
  }

  /** Takes over what a host remembers, if that is later. Gives the slots that this concerns. */
  catchUp({ edits, faults, revision = edits.length }: Memo, random: Random): number[] {
    const { execution } = this;
    const { swarm } = execution;
    if ((faults?.count ?? 0) > (this.faults?.count ?? 0)) this.faults = faults;
    if (revision <= this.revision) return [];
    this.revision = revision;
    const wanted = new Map<number, boolean>();
    const changed = new Set<number>();
    for (const { at, present } of edits) {
      if (present && typeof at !== 'string' && swarm.slotAt(at) === NONE && swarm.hasRoomFor(at))
        changed.add(execution.put(at, drawOrientation(random, swarm.program.layout)));
      wanted.set(swarm.shape.find(at), present);
    }
    wanted.delete(NONE);
    for (const [slot, present] of wanted) {
      const goes = !present && swarm.has(slot) && swarm.size > 1;
      if (goes) execution.remove(slot);
      if (goes || !this.edited.has(slot)) changed.add(slot);
      this.edited.add(slot);
    }
    return [...changed];
  }
}
