import { NONE, type Shape } from '../shape.js';
import { step, type Cell } from './cell.js';

/**
 * Walks each boundary, one side of a particle at a time. An outer boundary turns anticlockwise in all, and a hole's
 * turns clockwise. Unlike a flood fill, this takes no memory for the empty cells.
 */
export function findHoles(shape: Shape & { cell(index: number): Cell }): { holes: number; hole: Cell | null } {
  const walked = new Uint8Array(shape.size);
  let holes = 0;
  let hole: Cell | null = null;
  for (let first = 0; first < shape.size; first++) {
    for (let side = 0; side < 6; side++) {
      if (shape.neighbour(first, side) !== NONE) continue;
      let turns = 0;
      for (let index = first, facing = side; !((walked[index] >> facing) & 1);) {
        walked[index] |= 1 << facing;
        const next = shape.neighbour(index, (facing + 1) % 6);
        const turn = next === NONE ? 1 : -1;
        if (next !== NONE) index = next;
        facing = (facing + turn + 6) % 6;
        turns += turn;
      }
      if (turns >= 0) continue;
      holes++;
      hole ??= step(shape.cell(first), side);
    }
  }
  return { holes, hole };
}
