import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/base/errors.js';
import { Random } from '../../src/base/random.js';
import { directionTo, formatCell, opposite, parseCell, step } from '../../src/graph/grid/cell.js';
import { Grid } from '../../src/graph/grid/grid.js';
import { NONE } from '../../src/graph/shape.js';

const DIRECTIONS = [0, 1, 2, 3, 4, 5];

describe('cells', () => {
  it('directions 0 to 5 are E, NE, NW, W, SW and SE', () => {
    expect(DIRECTIONS.map((direction) => formatCell(step([0, 0], direction))).join(' ')).toBe(
      '1,0 0,1 -1,1 -1,0 0,-1 1,-1',
    );
  });

  it('the way back is the opposite direction, and there is none to a cell that is not a neighbour', () => {
    for (const direction of DIRECTIONS)
      expect(directionTo(step([3, -7], direction), [3, -7])).toBe(opposite(direction));
    expect(directionTo([0, 0], [1, 1])).toBe(-1);
  });

  it('are read with signs, and -0 is 0', () => {
    expect(parseCell('-3,+4')).toEqual([-3, 4]);
    expect(parseCell('-0,-0')).toEqual([0, 0]);
  });

  it.each(['', '1', '1,2,3', '1.5,2', 'a,b', '1000000001,0'])('%j is not a cell', (text) => {
    expect(() => parseCell(text)).toThrow(InputError);
  });
});

describe('a shape', () => {
  it.each([0, 999_999_980, -999_999_980])('finds cells and neighbours as a Map does, around %i', (centre) => {
    const random = new Random(1, 'shape');
    const pick = () => [centre + random.below(21) - 10, random.below(21) - 10 - centre];
    const shape = new Grid(300);
    const model = new Map();
    while (model.size < shape.capacity) {
      const cell = pick();
      if (!model.has(String(cell))) model.set(String(cell), model.size);
      expect(shape.add(...cell)).toBe(model.get(String(cell)));
    }
    const indexOf = (cell) => model.get(String(cell)) ?? NONE;
    expect(shape.cells().map(String)).toEqual([...model.keys()]);
    shape.cells().forEach((cell, index) => {
      const around = DIRECTIONS.map((direction) => step(cell, direction));
      expect(around.map((other) => shape.indexOf(...other))).toEqual(around.map(indexOf));
      expect(DIRECTIONS.map((direction) => shape.neighbour(index, direction))).toEqual(around.map(indexOf));
    });
  });

  it('when full, refuses a new cell but still knows an old one', () => {
    const shape = Grid.of([[0, 0]]);
    expect(() => shape.add(1, 0)).toThrow(RangeError);
    expect(shape.add(0, 0)).toBe(0);
    expect(shape.size).toBe(1);
  });

  it('can be copied with room to grow, leaving the original as it was', () => {
    const shape = Grid.of([
      [0, 0],
      [1, 0],
    ]);
    const copy = shape.copy(1);
    expect(copy.add(0, 1)).toBe(2);
    expect([copy.indexOf(1, 0), copy.neighbour(0, 0), copy.neighbour(0, 1)]).toEqual([1, 1, 2]);
    expect([shape.size, shape.indexOf(0, 1), shape.neighbour(0, 1)]).toEqual([2, NONE, NONE]);
  });
});
