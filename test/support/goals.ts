/** What the algorithms must achieve, stated on a configuration file. It shares no code with Gouda's own checkers. */
import assert from 'node:assert/strict';

// prettier-ignore
const STEPS = [[1, 0], [0, 1], [-1, 1], [-1, 0], [0, -1], [1, -1]];

/** For each particle, by side, its neighbour or undefined. A side is a direction, or a place in `neighbours`. */
function neighboursOf(particles) {
  const byName = new Map(particles.map((particle) => [String(particle.at), particle]));
  const names = ({ at, neighbours }) => neighbours ?? STEPS.map(([q, r]) => [at[0] + q, at[1] + r]);
  return new Map(particles.map((me) => [me, names(me).map((name) => byName.get(String(name)))]));
}

/** The links meet the paper's R1 to R4, and `leader` is the only sink. */
export function assertElected({ particles }, leader) {
  const around = neighboursOf(particles);
  const isOut = ({ out, variables, neighbours }, side) =>
    variables?.out[side] ?? out.includes(neighbours?.[side] ?? side);
  const heads = (me) => around.get(me).filter((_, side) => isOut(me, side));
  const points = (me, other) => heads(me).includes(other);
  for (const me of particles) {
    const isAgreed = around.get(me).every((other) => points(me, other) === Boolean(other && !points(other, me)));
    assert.ok(isAgreed, `R1 is broken at ${me.at}`);
    assert.ok(heads(me).length <= 3, `R2 is broken at ${me.at}`);
    // Up to three are consecutive just if each is next to another.
    const isApart = (one) => !heads(me).some((other) => around.get(one).includes(other));
    assert.ok(heads(me).length < 2 || !heads(me).some(isApart), `R3 is broken at ${me.at}`);
    const returns = (second) => heads(second).some((third) => third && points(third, me));
    assert.ok(!heads(me).some(returns), `R4 is broken at ${me.at}`);
  }
  const sinks = particles.filter((me) => heads(me).length === 0).map(({ at }) => at);
  assert.ok(sinks.length === 1 && String(sinks[0]) === String(leader), `the leader ${leader} is not the only sink`);
}

/** Each particle has a colour, and none of its neighbours has the same. */
export function assertColoured({ particles }) {
  for (const [{ at, variables }, around] of neighboursOf(particles)) {
    assert.ok(Number.isInteger(variables.colour), `${at} has no colour`);
    assert.ok(!around.some((other) => other?.variables.colour === variables.colour), `${at} shares its colour`);
  }
}

/** Each particle has its true distance from `root`, and all the others have one parent, which is nearer. */
export function assertTree({ particles }, root) {
  const around = neighboursOf(particles);
  const distances = new Map([[onlyRoot(particles, root), 0]]);
  for (const [me, distance] of distances)
    for (const other of around.get(me)) if (other && !distances.has(other)) distances.set(other, distance + 1);
  for (const me of particles) {
    const { distance, parent } = me.variables;
    assert.ok(distance === distances.get(me), `${me.at} has the wrong distance`);
    const nearer = around.get(me).flatMap((other, side) => (parent[side] ? distances.get(other) : []));
    assert.ok(String(nearer) === (distance === 0 ? '' : String(distance - 1)), `${me.at} has the wrong parents`);
  }
}

/** The ids are all different, `leader` has the least, and every particle follows it. */
export function assertLeastId({ particles }, leader) {
  const ids = particles.map(({ variables }) => variables.id);
  assert.ok(new Set(ids).size === ids.length, 'an id is repeated');
  const least = Math.min(...ids);
  assert.ok(String(particles[ids.indexOf(least)].at) === String(leader), `${leader} has not the least id`);
  for (const { at, variables } of particles) assert.ok(variables.best === least, `${at} follows another id`);
}

/** One token is on the ring, whose predecessors are behind port 0. With a `root` it is Dijkstra's, and otherwise Herman's. */
export function assertOneToken({ particles }, root = undefined) {
  if (root !== undefined) onlyRoot(particles, root);
  const tokens = [...neighboursOf(particles)].filter(([{ variables: me, ports }, around]) => {
    const before = around[ports[0]].variables;
    return root === undefined ? me.bit === before.bit : me.root ? me.x === before.x : me.x !== before.x;
  });
  assert.ok(tokens.length === 1, `the ring has ${tokens.length} tokens`);
}

export function assertInUnison({ particles }) {
  const clocks = new Set(particles.map(({ variables }) => variables.clock));
  assert.ok(clocks.size === 1 && !clocks.has(undefined), 'the clocks differ');
}

function onlyRoot(particles, root) {
  const roots = particles.filter(({ variables }) => variables.root);
  assert.ok(roots.length === 1 && String(roots[0].at) === String(root), `${root} is not the only root`);
  return roots[0];
}
