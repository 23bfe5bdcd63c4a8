import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateShape } from '../../src/graph/grid/families.js';
import { Shape } from '../../src/graph/grid/grid.js';
import { topologyOf } from '../../src/graph/grid/holes.js';
import { floodFill } from './flood-fill.js';

const cellsOf = (spec) => generateShape(spec, 0).cells();

describe('topology', () => {
  it('agrees with a flood fill, and names a cell of a hole and a cell outside the largest component', () => {
    const random = new Random(1, 'topology');
    const field = cellsOf('hexagon:4');
    const met = new Set();
    for (let trial = 0; trial < 200; trial++) {
      const cells = random.sample(field, 1 + random.below(field.length));
      const { components, holes } = floodFill(cells);
      const found = topologyOf(Shape.of(cells));
      expect(found).toMatchObject({ components: components.length, holes: holes.length });

      if (holes.length === 0) expect(found.holeCell).toBeNull();
      else expect(holes.some((hole) => hole.has(String(found.holeCell)))).toBe(true);

      if (components.length === 1) expect(found.strayCell).toBeNull();
      else {
        const home = components.find((component) => component.has(String(found.strayCell)));
        expect(components.some((other) => other !== home && other.size >= home.size)).toBe(true);
      }
      met.add(`${Math.min(components.length, 2)} ${Math.min(holes.length, 2)}`);
    }
    expect(met.size).toBe(6);
  });

  it('counts a ring inside a ring, with an island inside that', () => {
    const shape = Shape.of([[0, 0], ...cellsOf('ring:2'), ...cellsOf('ring:4')]);
    expect(topologyOf(shape)).toMatchObject({ components: 3, holes: 2 });
  });

  it('copes with parts that lie a billion cells apart', () => {
    const shape = Shape.of([...cellsOf('ring:1'), [1e9, -1e9]]);
    expect(topologyOf(shape)).toEqual({ components: 2, holes: 1, holeCell: [0, 0], strayCell: [1e9, -1e9] });
  });
});
