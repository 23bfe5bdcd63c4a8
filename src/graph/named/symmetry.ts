import { InputError, quote } from '../../base/errors.js';
import { MAX_NEIGHBOURS, type Adjacency } from './adjacency.js';

/** Refuses lists of neighbours, from a configuration or a trace, that are no simple graph. */
export function requireNeighbours({ names, neighbours }: Adjacency, node: number): void {
  const around = neighbours[node];
  if (around.length > MAX_NEIGHBOURS) throw new InputError(`it has over the limit of ${MAX_NEIGHBOURS} neighbours`);
  around.forEach((other, side) => {
    const name = (): string => quote(names[other] ?? String(other));
    if (other === node) throw new InputError('it is listed as its own neighbour');
    if (around.indexOf(other) < side) throw new InputError(`the neighbour ${name()} is listed twice`);
    if (!neighbours[other]?.includes(node))
      throw new InputError(`its neighbour ${name()} does not list ${quote(names[node])} in turn`);
  });
}
