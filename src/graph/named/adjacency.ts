import { InputError, NOT_UTF8, quote } from '../../base/errors.js';
import { MAX_PORTS } from '../../particle/masks.js';

export const MAX_NODES = 1_000_000;
export const MAX_NEIGHBOURS = MAX_PORTS;
const MAX_NAME_LENGTH = 200;

export type Place = readonly [x: number, y: number];

/** By node, the indices of its neighbours. It is symmetric, with no loop and no repeat. */
export type Neighbours = readonly (readonly number[])[];

/** A simple graph whose nodes have names. */
export interface Adjacency {
  /** Users' text, all different, and none empty. */
  names: readonly string[];
  neighbours: Neighbours;
  /** At any scale, with y upwards as in DOT. */
  places?: readonly (Place | null | undefined)[];
}

export function join(neighbours: number[][], a: number, b: number): void {
  neighbours[a].push(b);
  neighbours[b].push(a);
}

/** A name is refused and never mended, since two mended names could become one node. */
export function requireName(name: string): void {
  if (name.trim() === '') throw new InputError('a node has an empty name; give it one');
  if (name.length > 2 * MAX_NAME_LENGTH || (name.length > MAX_NAME_LENGTH && [...name].length > MAX_NAME_LENGTH)) {
    throw new InputError(`the name ${quote(name)} is over the limit of ${MAX_NAME_LENGTH} characters`);
  }
  if (/[\p{Cc}\u2028\u2029]/u.test(name)) {
    throw new InputError(`the name ${quote(name)} holds a line break, a tab or another control character`);
  }
  if (name.includes(NOT_UTF8)) throw new InputError(`the name ${quote(name)} is not UTF-8; save the file as UTF-8`);
}
