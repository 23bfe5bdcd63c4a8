import type { PortRules } from '../orientation.js';
import { NONE } from '../shape.js';
import { topologyOf } from '../topology.js';
import { step, type Cell } from './cell.js';
import { Grid } from './grid.js';

/**
 * The simply connected shapes of size 1, then of size 2, and so on: one for each class under translation, rotation and
 * reflection, those with the fewest edges first. Erosion can take a particle from any such shape and leave it simply
 * connected, so growing the shapes of one size gives all those of the next. Chirality tells a shape from its reflection,
 * and a compass from its rotations too.
 */
export function* shapesBySize({ chirality, compass }: PortRules = {}): Generator<Grid[], never> {
  const images = compass ? 1 : chirality ? 6 : 12;
  for (let shapes = [Grid.of([[0, 0]])]; ; shapes = grow(shapes, images)) yield shapes;
}

function grow(shapes: Grid[], images: number): Grid[] {
  const found = new Map<string, Cell[]>();
  for (const shape of shapes) {
    const cells = shape.cells();
    const rim = new Grid(6 * shape.size);
    for (const cell of cells) for (let direction = 0; direction < 6; direction++) rim.add(...step(cell, direction));
    for (const cell of rim.cells()) {
      if (shape.indexOf(...cell) !== NONE) continue;
      const form = canonical([...cells, cell], images);
      found.set(keyOf(form), form);
    }
  }
  return [...found.values()]
    .map((cells) => Grid.of(cells))
    .filter((shape) => topologyOf(shape).holes === 0)
    .sort((a, b) => a.countEdges() - b.countEdges());
}

/** The same one of a shape's 1, 6 or 12 images, whichever of them is given. */
function canonical(cells: Cell[], images: number): Cell[] {
  if (images === 1) return anchored(cells);
  let best: Cell[] = [];
  let bestKey = '';
  for (let turn = 0, image = cells; turn < images; turn++) {
    image = image.map(([q, r]) => (turn === 6 ? [r, q] : [-r, q + r]));
    const form = anchored(image);
    const key = keyOf(form);
    if (turn === 0 || key < bestKey) [best, bestKey] = [form, key];
  }
  return best;
}

/** Row by row, with the first cell at 0,0. */
function anchored(cells: Cell[]): Cell[] {
  const sorted = cells.toSorted((a, b) => a[1] - b[1] || a[0] - b[0]);
  const [q0, r0] = sorted[0];
  return sorted.map(([q, r]) => [q - q0 + 0, r - r0 + 0]); // Adding 0 turns -0 into 0.
}

function keyOf(form: Cell[]): string {
  return String.fromCharCode(...form.map(([q, r]) => 128 * r + q));
}
