import { plural } from '../base/quantities.js';
import { formatName, type Name } from './name.js';
import { NONE, type Holes, type Shape } from './shape.js';

export interface Topology extends Holes {
  components: number;
  /** A particle outside the largest component, if there is one. */
  stray: Name | null;
}

export function topologyOf(shape: Shape): Topology {
  return { ...findComponents(shape), ...shape.holes() };
}

/** Whether the paper's theorem speaks of the shape: on the grid, one component with no hole. */
export function isInClass({ components, holes, flaw }: Topology): boolean {
  return components === 1 && holes === 0 && !flaw;
}

export function isOffGrid({ flaw }: Topology): boolean {
  return flaw !== undefined;
}

/** The one wording for components and holes. It follows "the shape has". */
export function describeTopology({ components, holes, hole }: Topology): string {
  const where = hole ? ` (${holes === 1 ? 'at' : 'one at'} ${formatName(hole)})` : '';
  return `${plural(components, 'component')} and ${plural(holes, 'hole')}${where}`;
}

function findComponents(shape: Shape): Pick<Topology, 'components' | 'stray'> {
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
      for (let side = shape.sides(queue[head]); side-- > 0;) {
        const next = shape.neighbour(queue[head], side);
        if (next === NONE || seen[next]) continue;
        seen[next] = 1;
        queue[size++] = next;
      }
    }
    components++;
    stray = size > largest.size ? largest.first : first;
    if (size > largest.size) largest = { first, size };
  }
  return { components, stray: stray === NONE ? null : shape.name(stray) };
}
