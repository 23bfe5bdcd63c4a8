/** The nodes within some steps of one node, in the triangulation where every node has the same degree. */
import { InputError } from '../../base/errors.js';
import { join } from './adjacency.js';

const SOLIDS: Record<number, string> = { 3: 'tetrahedron', 4: 'octahedron', 5: 'icosahedron' };

/** It refuses a disc that cannot exist. */
export function discSize(degree: number, radius: number): number {
  let size = 1;
  for (let step = 1, inner = 0, ring = degree; step <= radius && size < Infinity; step++) {
    if (ring <= 0) {
      throw new InputError(
        `at degree ${degree} the triangles close up into the ${SOLIDS[degree]}, ` +
          `so the largest disc is disc:${degree}:${step - 1}`,
      );
    }
    size += ring;
    [inner, ring] = [ring, (degree - 4) * ring - inner];
  }
  return size;
}

/** Nodes are numbered ring by ring, from the centre. */
export function disc(degree: number, radius: number): number[][] {
  const neighbours: number[][] = [[]];
  for (let step = 1, inner = 0; step <= radius; step++) {
    const first = neighbours.length;
    const size = discSize(degree, step) - first;
    for (let i = 0; i < size; i++) neighbours.push([]);
    for (let i = 0; i < size; i++) join(neighbours, first + i, first + ((i + 1) % size));
    // A node's last outer neighbour is the next node's first, which closes the triangle on the edge between them.
    for (let node = inner, outer = 0; node < first; node++, outer--) {
      while (neighbours[node].length < degree) join(neighbours, node, first + (outer++ % size));
    }
    inner = first;
  }
  return neighbours;
}
