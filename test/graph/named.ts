import type { Adjacency } from '../../src/graph/named/adjacency.js';

/** A graph from chains such as `a-b-c d`. */
export function graphOf(chains: string): Adjacency {
  const names = [...new Set(chains.split(/[ -]/))];
  const neighbours = names.map((): number[] => []);
  for (const chain of chains.split(' ')) {
    const nodes = chain.split('-').map((name) => names.indexOf(name));
    nodes.slice(1).forEach((node, i) => {
      neighbours[node].push(nodes[i]);
      neighbours[nodes[i]].push(node);
    });
  }
  return { names, neighbours };
}

/** Each edge once, as a pair of indices. */
export const pairsOf = ({ neighbours }: Adjacency) =>
  neighbours.flatMap((list, a) => list.filter((b) => a < b).map((b) => [a, b]));
