/** What a pointer or an arrow key means. Points are in the plane. */
import { wayTo } from '../../../figure/geometry.js';
import { nearestCell } from '../../../graph/grid/geometry.js';
import type { Name } from '../../../graph/name.js';
import { NONE, type Xy } from '../../../graph/shape.js';
import type { Picture } from '../picture.js';

/** How far from an edge a click may be, and off the grid how far from a particle. Both are in edges. */
const EDGE_REACH = 0.17;
const PARTICLE_REACH = 0.5;

/** On the grid it may be an empty cell. Elsewhere it is the nearest particle within `reach`, if there is one. */
export function nameNear(picture: Picture, at: Xy, reach = PARTICLE_REACH): Name | null {
  if (picture.onGrid) return nearestCell(...at);
  return best(picture, (x, y) => Math.hypot(x - at[0], y - at[1]), reach);
}

/** The edge at a point, with its nearer end last. */
export function edgeNear(picture: Picture, at: Xy): [Name, Name] | null {
  const { marks, xs, ys } = picture;
  const near = nameNear(picture, at);
  const index = near === null ? NONE : picture.indexAt(near);
  if (index !== NONE && Math.hypot(xs[index] - at[0], ys[index] - at[1]) <= marks.style.radius + 0.1) return null;
  let found: [Name, Name] | null = null;
  let least = EDGE_REACH;
  // Off the grid, an edge may pass nearer to another particle than to its own ends.
  for (const from of picture.onGrid ? (index === NONE ? [] : [index]) : marks.indices()) {
    const [dx, dy] = [at[0] - xs[from], at[1] - ys[from]];
    for (let side = 0; side < marks.shape.sides(from); side++) {
      const to = marks.neighbour(from, side);
      if (to === NONE) continue;
      const { way, length } = wayTo([xs[from], ys[from]], [xs[to], ys[to]]);
      const [along, aside] = [dx * way[0] + dy * way[1], Math.abs(dx * way[1] - dy * way[0])];
      if (along <= 0 || along > length / 2 + 1e-9 || aside >= least) continue;
      [found, least] = [[marks.shape.name(to), marks.shape.name(from)], aside];
    }
  }
  return found;
}

/** Where an arrow key leads. No cell lies straight above another, so on the grid up and down zigzag. */
export function nameBeside(picture: Picture, from: Name, [dx, dy]: Xy): Name | null {
  if (typeof from !== 'string')
    return [from[0] + dx + Math.floor(from[1] / 2) - Math.floor((from[1] - dy) / 2), from[1] - dy];
  const [x0, y0] = picture.place(from);
  return best(
    picture,
    (x, y) => {
      const [along, aside] = [(x - x0) * dx + (y - y0) * dy, Math.abs((x - x0) * dy - (y - y0) * dx)];
      return along > 0.01 ? along + 2 * aside : Infinity;
    },
    Infinity,
  );
}

/** The particle whose place has the least cost, if that is under `limit`. */
function best({ marks, xs, ys }: Picture, cost: (x: number, y: number) => number, limit: number): Name | null {
  let found = NONE;
  for (let index = 0; index < xs.length; index++) {
    const one = marks.present[index] ? cost(xs[index], ys[index]) : Infinity;
    if (one < limit) [found, limit] = [index, one];
  }
  return found === NONE ? null : marks.shape.name(found);
}
