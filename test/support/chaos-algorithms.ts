/** The algorithms that chaos draws, each with the shapes and daemons under which it must succeed. */
import { example } from './examples.js';
import { assertColoured, assertElected, assertInUnison, assertLeastId, assertOneToken, assertTree } from './goals.js';

const FAIR = ['async', 'async', 'async', 'central', 'locally-central', 'distributed', 'distributed:0.2'];
const LOCK_STEP = ['synchronous'];
const ANY = [...FAIR, ...LOCK_STEP];

const grids = (n) => [`random:${n}`, `random:${n}`, `spiral:${n}`, `line:${n}`, 'triangle:4', 'parallelogram:4x3'];
const inClass = (n) => [...grids(n), `tree:${n}`, 'disc:6:1', 'disc:7:1', n > 18 ? 'disc:7:2' : 'disc:9:1'];
const connected = (n) => [
  ...grids(n).slice(1, 4),
  ...[`tree:${n}`, `cycle:${n + 2}`, `star:${n}`, `complete:${Math.min(n, 6)}`, `gnp:${n}:0.3`, 'mesh:4x3', 'disc:5:2'],
];

const elects = { outcome: 'elected', goal: (end, { leader }) => assertElected(end, leader), shapes: inClass };
const colours = { outcome: 'solved', goal: assertColoured, shapes: connected, variable: ['colour', 1], anyShape: true };
const ring = { outcome: 'stabilised', goal: (end, { root }) => assertOneToken(end, root) };

/**
 * `variable` is one for `set`, and how many values it has on any shape; with none, it sets links. `needs` gives the
 * options that the algorithm needs on a shape of that size. With `anyShape` it succeeds whoever is removed.
 */
export const ALGORITHMS = {
  election: { ...elects, weight: 8, daemons: FAIR },
  colouring: { ...colours, weight: 2, daemons: FAIR, variable: ['colour', 7] },
  [example('coin-election')]: { ...elects, weight: 1, daemons: ANY },
  [example('random-colouring')]: { ...colours, weight: 2, daemons: ANY },
  [example('bfs-tree')]: {
    weight: 2,
    outcome: 'solved',
    goal: (end, { root }) => assertTree(end, root),
    shapes: connected,
    daemons: ANY,
    variable: ['distance', 1],
    hasRoot: true,
  },
  [example('id-election')]: {
    weight: 1,
    outcome: 'elected',
    goal: (end, { leader }) => assertLeastId(end, leader),
    shapes: connected,
    daemons: ANY,
    variable: ['best', 1],
    hasIds: true,
  },
  [example('dijkstra')]: {
    ...ring,
    weight: 2,
    shapes: (n) => [`cycle:${3 + (n >> 1)}`],
    daemons: ANY,
    variable: ['x', 6],
    hasRoot: true,
    // A read in flight holds a value too, so under `async` K must be above the number of registers and reads.
    needs: (size) => ({ param: { K: 2 * size + 1 } }),
  },
  [example('herman')]: {
    ...ring,
    weight: 1,
    shapes: (n) => [`cycle:${3 + 2 * (n >> 2)}`],
    daemons: LOCK_STEP,
    variable: ['bit', 2],
  },
  [example('unison')]: {
    weight: 1,
    outcome: 'stabilised',
    goal: assertInUnison,
    shapes: connected,
    daemons: LOCK_STEP,
    variable: ['clock', 2],
  },
};
