import { formatCell, type Cell } from './grid/cell.js';

/** What users call a particle: on the grid its cell, and elsewhere any text. A particle never sees it. */
export type Name = Cell | string;

export function formatName(name: Name): string {
  return typeof name === 'string' ? name : formatCell(name);
}

/** How users write the particles of one kind of shape, and their sides. The grid's also knows cells that are empty. */
export interface Naming {
  /** False for a word that can only have been meant as something else. */
  mayBeName(text: string): boolean;
  parse(text: string): Name;
  areNeighbours(one: Name, other: Name): boolean;
  /** The one among these that may have been meant. */
  nearest(name: Name, among: readonly Name[]): Name;
  sidesOf(name: Name): SideNames;
  /** The name on that side of a particle, whether or not anyone is there. */
  across(name: Name, side: number): Name;
}

/** The words for one particle's sides. */
export interface SideNames {
  readonly words: readonly string[];
  /** What one is called, as in "a value for each direction". */
  readonly noun: string;
  /** How to write a set of them. */
  readonly form: string;
  /** The side that a word means, or -1. */
  find(word: string): number;
}

export function isSameName(one: Name | null | undefined, other: Name | null | undefined): boolean {
  return one != null && other != null && formatName(one) === formatName(other);
}
