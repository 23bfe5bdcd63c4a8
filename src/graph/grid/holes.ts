import { plural } from '../../base/quantities.js';
import { formatCell, step, type Cell } from './cell.js';
import { NONE, type Shape } from './grid.js';

export interface Topology {
  components: number;
  holes: number;
  /** An empty cell inside a hole, if there is one. */
  holeCell: Cell | null;
  /** A particle outside the largest component, if there is one. */
  strayCell: Cell | null;
}

export function topologyOf(shape: Shape): Topology {
  return { ...findComponents(shape), ...findHoles(shape) };
}

export function isSimplyConnected({ components, holes }: Topology): boolean {
  return components === 1 && holes === 0;
}

/** The one wording for components and holes. It follows "the shape has". */
export function describeTopology({ components, holes, holeCell }: Topology): string {
  const where = holeCell ? ` (${holes === 1 ? 'at' : 'one at'} ${formatCell(holeCell)})` : '';
  return `${plural(components, 'component')} and ${plural(holes, 'hole')}${where}`;
}

function findComponents(shape: Shape): Pick<Topology, 'components' | 'strayCell'> {
  const seen = new Uint8Array(shape.size);
  const queue = new Int32Array(shape.size);
  let components = 0;
  let largest = { first: NONE, size: 0 };
  let stray = NONE;
  for (let first = 0; first < shape.size; first++) {
    if (seen[first]) continue;
    seen[first] = 1;
    queue[0] = first;
    let size = 1;
    for (let head = 0; head < size; head++) {
      for (let direction = 0; direction < 6; direction++) {
        const next = shape.neighbour(queue[head], direction);
        if (next === NONE || seen[next]) continue;
        seen[next] = 1;
        queue[size++] = next;
      }
    }
    components++;
    stray = size > largest.size ? largest.first : first;
    if (size > largest.size) largest = { first, size };
  }
  return { components, strayCell: stray === NONE ? null : shape.cell(stray) };
}

/**
 * Walks each boundary, one side of a particle at a time. An outer boundary turns anticlockwise in all, and a hole's
 * turns clockwise. Unlike a flood fill, this takes no memory for the empty cells.
 */
function findHoles(shape: Shape): Pick<Topology, 'holes' | 'holeCell'> {
  const walked = new Uint8Array(shape.size);
  let holes = 0;
  let holeCell: Cell | null = null;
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
      holeCell ??= step(shape.cell(first), side);
    }
  }
  return { holes, holeCell };
}
