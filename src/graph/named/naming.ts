import { closest } from 'fastest-levenshtein';
import { InputError, quote } from '../../base/errors.js';
import type { Name, Naming, SideNames } from '../name.js';
import { NONE } from '../shape.js';
import { wordOf } from '../quoted-names.js';
import type { Adjacency } from './adjacency.js';

/** Off the grid, a particle goes by its node's name and a side by the neighbour there. */
export class NodeNames implements Naming {
  private indices: Map<string, number> | undefined;

  constructor(private readonly adjacency: Adjacency) {}

  find(name: Name): number {
    this.indices ??= new Map(this.adjacency.names.map((one, index) => [one, index]));
    return this.indices.get(name as string) ?? NONE;
  }

  mayBeName(): boolean {
    return true;
  }

  parse(text: string): string {
    if (this.find(text) !== NONE) return text;
    throw new InputError(
      `${quote(text)} is not in the swarm; the nearest name is ${quote(this.nearest(text, this.adjacency.names))}`,
    );
  }

  areNeighbours(one: Name, other: Name): boolean {
    return this.adjacency.neighbours[this.find(one)]?.includes(this.find(other)) ?? false;
  }

  nearest(name: string, among: readonly string[]): string {
    return closest(name, among);
  }

  sidesOf(name: Name): SideNames {
    const { names, neighbours } = this.adjacency;
    const words = neighbours[this.find(name)].map((other) => names[other]);
    const form = `different neighbours among ${words.map(wordOf).join()}`;
    return { words, noun: 'neighbour', form, find: (text) => words.indexOf(text) };
  }

  across(name: Name, side: number): string {
    const { names, neighbours } = this.adjacency;
    return names[neighbours[this.find(name)][side]];
  }
}
