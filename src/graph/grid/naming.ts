import type { Naming, SideNames } from '../name.js';
import { DIRECTION_NAMES, directionTo, parseCell, step, type Cell } from './cell.js';

const DIRECTIONS: SideNames = {
  words: DIRECTION_NAMES,
  noun: 'direction',
  form: 'different directions from 0 to 5, as in 0,1 or E,NE',
  find: (word) => DIRECTION_NAMES.findIndex((name, d) => word.toUpperCase() === name || word === String(d)),
};

/** On the grid, particles go by their cells and sides by the compass. */
export const CELLS: Naming = {
  mayBeName: (text) => !/^[a-z]/i.test(text),
  parse: parseCell,
  areNeighbours: (one: Cell, other: Cell) => directionTo(one, other) >= 0,
  nearest([q0, r0]: Cell, among: readonly Cell[]): Cell {
    const distance = ([q, r]: Cell): number => Math.abs(q - q0) + Math.abs(r - r0) + Math.abs(q + r - q0 - r0);
    return among.reduce((best, other) => (distance(other) < distance(best) ? other : best));
  },
  sidesOf: () => DIRECTIONS,
  across: step,
};
