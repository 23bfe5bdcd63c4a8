import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { floodFill } from './flood-fill.js';

const cellsOf = (spec, seed = 0) => generateGrid(spec, seed).cells();
const textOf = (spec, seed = 0) => cellsOf(spec, seed).map(String).sort();
const distance = ([q, r]) => Math.max(Math.abs(q), Math.abs(r), Math.abs(q + r));

describe('shape generators', () => {
  it.each([
    ['hexagon:0', '0,0'],
    ['line:3', '0,0 1,0 2,0'],
    ['triangle:3', '0,0 1,0 2,0 0,1 1,1 0,2'],
    ['parallelogram:3x2', '0,0 1,0 2,0 0,1 1,1 2,1'],
    ['Parallelogram:1X2', '0,0 0,1'],
    ['ring:1', '1,0 0,1 -1,1 -1,0 0,-1 1,-1'],
  ])('%s is %s', (spec, cells) => {
    expect(textOf(spec)).toEqual(cells.split(' ').sort());
  });

  it.each([1, 2, 5])('hexagon:%i is every cell within that distance, and its ring is the rim', (radius) => {
    const hexagon = cellsOf(`hexagon:${radius}`);
    expect(hexagon).toHaveLength(3 * radius * (radius + 1) + 1);
    expect(Math.max(...hexagon.map(distance))).toBe(radius);
    const rim = hexagon.filter((cell) => distance(cell) === radius);
    expect(textOf(`ring:${radius}`)).toEqual(rim.map(String).sort());
    expect(textOf(`spiral:${hexagon.length}`)).toEqual(hexagon.map(String).sort());
  });

  it.each(['spiral', 'random'])('%s:N is simply connected and has N particles', (name) => {
    for (let size = 1; size <= 80; size++) {
      const cells = cellsOf(`${name}:${size}`, size);
      expect(cells).toHaveLength(size);
      expect(floodFill(cells)).toMatchObject({ components: { length: 1 }, holes: [] });
    }
  });

  it('a random shape follows its seed, and no other shape does', () => {
    expect(cellsOf('random:30', 1)).toEqual(cellsOf('random:30', 1));
    expect(textOf('random:30', 1)).not.toEqual(textOf('random:30', 2));
    expect(cellsOf('spiral:30', 1)).toEqual(cellsOf('spiral:30', 2));
  });

  it.each([
    ['hexgon:2', /did you mean "hexagon"/],
    ['hexagon', /hexagon:R/],
    ['parallelogram:3', /parallelogram:WxH/],
    ['line:2x3', /line:N/],
    ['line:0', /"0" is not a whole number/],
    ['ring:0', /"0" is not a whole number/],
    ['line:-1', /"-1" is not a whole number/],
    ['line:2.5', /"2.5" is not a whole number/],
    ['hexagon:1000', /3,003,001 particles; the limit/],
  ])('refuse %s', (spec, message) => {
    expect(() => generateGrid(spec, 0)).toThrow(InputError);
    expect(() => generateGrid(spec, 0)).toThrow(message);
  });
});
