import { describe, expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { topologyOf } from '../../src/graph/topology.js';
import { floodFill } from './flood-fill.js';

const cellsOf = (spec) => generateGrid(spec, 0).cells();

describe('topology', () => {
  it('agrees with a flood fill, and names a cell of a hole and a cell outside the largest component', () => {
    const random = new Random(1, 'topology');
    const field = cellsOf('hexagon:4');
    const met = new Set();
    for (let trial = 0; trial < 200; trial++) {
      const cells = random.sample(field, 1 + random.below(field.length));
      const { components, holes } = floodFill(cells);
      const found = topologyOf(Grid.of(cells));
      expect(found).toMatchObject({ components: components.length, holes: holes.length });

      if (holes.length === 0) expect(found.hole).toBeNull();
      else expect(holes.some((hole) => hole.has(String(found.hole)))).toBe(true);

      if (components.length === 1) expect(found.stray).toBeNull();
      else {
        const home = components.find((component) => component.has(String(found.stray)));
        expect(components.some((other) => other !== home && other.size >= home.size)).toBe(true);
      }
      met.add(`${Math.min(components.length, 2)} ${Math.min(holes.length, 2)}`);
    }
    expect(met.size).toBe(6);
  });

  it('counts a ring inside a ring, with an island inside that', () => {
    const shape = Grid.of([[0, 0], ...cellsOf('ring:2'), ...cellsOf('ring:4')]);
    expect(topologyOf(shape)).toMatchObject({ components: 3, holes: 2 });
  });

  it('copes with parts that lie a billion cells apart', () => {
    const shape = Grid.of([...cellsOf('ring:1'), [1e9, -1e9]]);
    expect(topologyOf(shape)).toEqual({ components: 2, holes: 1, hole: [0, 0], stray: [1e9, -1e9] });
  });
});
