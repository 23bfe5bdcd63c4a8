/** What a pointer or an arrow key means. Points are in the plane. */
import { wayTo } from '../../../figure/geometry.js';
import type { Cell } from '../../../graph/grid/cell.js';
import { nearestCell } from '../../../graph/grid/geometry.js';
import type { Name } from '../../../graph/name.js';
import { NONE, type Xy } from '../../../graph/shape.js';
import type { Picture } from '../picture.js';

/** How far from an edge a click may be, in edges. */
const EDGE_REACH = 0.17;

/** On the grid it may be an empty cell. */
export function nameNear(_: Picture, at: Xy): Name {
  return nearestCell(...at);
}

/** The edge at a point, with its nearer end last. */
export function edgeNear(picture: Picture, at: Xy): [Name, Name] | null {
  const { marks } = picture;
  const near = nameNear(picture, at);
  const index = picture.indexAt(near);
  const from = picture.place(near);
  const [dx, dy] = [at[0] - from[0], at[1] - from[1]];
  if (index === NONE || Math.hypot(dx, dy) <= marks.style.radius + 0.1) return null;
  let [best, least] = [NONE, EDGE_REACH];
  for (let side = 0; side < marks.shape.sides(index); side++) {
    const other = marks.neighbour(index, side);
    if (other === NONE) continue;
    const { way } = wayTo(from, [picture.xs[other], picture.ys[other]]);
    const aside = Math.abs(dx * way[1] - dy * way[0]);
    if (dx * way[0] + dy * way[1] > 0 && aside < least) [best, least] = [other, aside];
  }
  return best === NONE ? null : [marks.shape.name(best), near];
}

/** Where an arrow key leads. No cell lies straight above another, so up and down zigzag. */
export function nameBeside(_: Picture, from: Name, [dx, dy]: Xy): Name {
  const [q, r] = from as Cell;
  return [q + dx + Math.floor(r / 2) - Math.floor((r - dy) / 2), r - dy];
}
