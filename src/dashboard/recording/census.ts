import type { Program } from '../../program/program.js';
import type { Cell } from '../../graph/grid/cell.js';
import type { Orientation } from '../../graph/grid/orientation.js';
import { Shape } from '../../graph/grid/grid.js';
import { Swarm } from '../../swarm/swarm.js';

/** Counts the activable particles of a swarm that is known only by its events. One that is down counts too. */
export class Census {
  private readonly swarm: Swarm;
  private readonly activable = new Set<number>();
  private readonly touched = new Set<number>();

  constructor(program: Program, capacity: number) {
    this.swarm = new Swarm(program, new Shape(capacity), []);
  }

  put(cell: Cell, orientation: Orientation): void {
    this.touch(this.swarm.put(cell, orientation));
  }

  store(slot: number, words: Int32Array): void {
    this.swarm.store(slot, words);
    this.touch(slot);
  }

  remove(slot: number): void {
    this.swarm.remove(slot);
    this.touch(slot);
  }

  count(): number {
    for (const slot of this.touched) {
      if (this.swarm.has(slot) && this.swarm.isActivable(slot)) this.activable.add(slot);
      else this.activable.delete(slot);
    }
    this.touched.clear();
    return this.activable.size;
  }

  private touch(slot: number): void {
    for (const one of [slot, ...this.swarm.neighbours(slot)]) this.touched.add(one);
  }
}
