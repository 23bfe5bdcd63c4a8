import { describe, expect, it } from 'vitest';
import { checkConfiguration, makeShape } from '../../src/index.js';
import { range, simulate } from '../support/simulate.js';
import { example } from './support.js';

const idle = (assumes, more = {}) => ({
  name: 'idle',
  assumes,
  variables: { x: [0, 1, 2] },
  step() {},
  check() {},
  ...more,
});
const run = (algorithm, options = {}) => simulate({ algorithm, runtime: 'atomic', ...options });
const refusal = (...given) =>
  run(...given).then(
    () => 'not refused',
    ({ message }) => message,
  );
const constants = ({ particles }) => particles.map(({ variables: { root, id } }) => [root, id]);
const withVariables = (...all) => ({ format: 1, particles: all.map((variables, q) => ({ at: [q, 0], variables })) });

describe('root and id', () => {
  const both = idle(['root', 'ids']);

  it('are drawn from the seed: one root, and each id once', async () => {
    const roots = new Set();
    for (const seed of range(30)) {
      const { configuration, result } = await run(both, { shape: 'cycle:4', seed });
      const all = constants(configuration);
      expect(all.flatMap(([root], i) => (root ? String(i) : []))).toEqual([result.root]);
      expect(all.map(([, id]) => id).sort()).toEqual([0, 1, 2, 3]);
      roots.add(result.root);
    }
    expect(roots.size).toBe(4);
  });

  it.each(['atomic', 'virtual'])('outlast every start and fault under %s', async (runtime) => {
    const options = { runtime, shape: 'hexagon:1', root: [1, 0] };
    const first = await run(both, { ...options, init: 'blank' });
    expect(first.result.root).toEqual([1, 0]);
    const fault = ['stable: corrupt all', 'stable: kill all', 'stable: restart all', 'stable: set 1,0 x=2'];
    for (const init of ['random', 'links']) {
      expect(constants((await run(both, { ...options, init, fault })).configuration)).toEqual(
        constants(first.configuration),
      );
    }
  });

  it('are kept by a saved configuration under any seed and start, unless --root moves the root', async () => {
    const { configuration: shape } = await run(both, { shape: 'path:6', root: '0', fault: ['stable: remove 5'] });
    for (const more of [{}, { init: 'random' }])
      expect(constants((await run(both, { shape, seed: 9, ...more })).configuration)).toEqual(constants(shape));
    expect((await run(both, { shape, root: '3' })).result.root).toBe('3');
    expect(checkConfiguration(shape, { algorithm: both }).valid).toBe(true);
  });

  it('are not drawn for a check', () => {
    expect(() => checkConfiguration(withVariables({ id: 0 }), { algorithm: both })).toThrow(
      'assumes a root, and none is given',
    );
    expect(() => checkConfiguration(withVariables({ root: true }), { algorithm: both })).toThrow('assumes ids');
  });

  it('alone in a file leave the start random', async () => {
    const { configuration } = await run(both, { shape: withVariables({}, {}, {}, {}, {}, { root: true }) });
    expect(configuration.particles[5].variables.root).toBe(true);
    expect(configuration.particles.some(({ variables }) => variables.x > 0)).toBe(true);
  });

  it('may be returned by step as they are', async () => {
    const { result } = await run(idle(['root', 'ids'], { step: (me) => ({ ...me, x: 1 }) }));
    expect(result.outcome).toBe('solved');
  });

  it('stay the names of variables where they are not assumed', async () => {
    const own = idle([], { variables: { root: [0, 1], id: [0, 1] }, step: () => ({ root: 1, id: 1 }) });
    expect(constants((await run(own, { shape: 'line:2' })).configuration)).toEqual([
      [1, 1],
      [1, 1],
    ]);
  });

  it('is never removed by chance or for being down', async () => {
    const options = { runtime: 'virtual', shape: 'complete:5', root: '2' };
    const { configuration } = await run(both, { ...options, fault: ['stable: remove random:4'] });
    expect(configuration.particles.map(({ at }) => at)).toEqual(['2']);
    const { result } = await run(both, { ...options, fault: ['stable: kill 2'], vacateAfter: '1ms' });
    expect(result).toMatchObject({ outcome: 'blocked', size: 5 });
  });

  it.each([
    [idle(['root'], { step: () => ({ root: true }) }), {}, /step: root is a constant/],
    [idle(['ids'], { step: () => ({ id: 0 }) }), {}, /step: id is a constant/],
    [idle([], { step: (me) => me.root }), {}, /only if the algorithm declares assumes: \['root'\]/],
    [idle([], { step: (me) => me.id }), {}, /assumes: \['ids'\]/],
    [idle(['root'], { step: (_, all) => all.some((other) => other?.root) }), {}, /write \.register\.root/],
    [idle(['id']), {}, /unknown assumption "id"; did you mean "ids"/],
    [idle('root'), {}, /assumes must be a list/],
    [idle(['root'], { variables: { root: [0] } }), {}, /root comes from assumes/],
    [idle([]), { root: '0,0' }, /^root: idle has no root/],
    [both, { root: '9,9' }, /^root: 9,9 is not in the swarm/],
    [both, { fault: ['stable: set 0,0 root=true'] }, /root is a constant/],
    [both, { root: '0,0', fault: ['stable: remove 0,0'] }, /0,0 is the root/],
    [both, { fault: ['stable: add 3,0'] }, /none for a new particle/],
    [both, { shape: withVariables({ root: true }, { root: true }) }, /one particle, and it is for 0,0 and 1,0/],
    [both, { shape: withVariables({ root: false }, {}) }, /true for none/],
    [both, { shape: withVariables({ id: 1 }, { id: 1 }) }, /particle 1,0: the id 1 is repeated/],
    [both, { shape: withVariables({ id: 1 }, {}) }, /particle 1,0: id must be a whole number/],
  ])('are refused when misused: %#', async (algorithm, options, complaint) => {
    expect(await refusal(algorithm, options)).toMatch(complaint);
  });
});

describe('chirality and a compass', () => {
  const behindPorts = ({ particles }) =>
    new Map(particles.map(({ at, neighbours, ports }) => [at, ports.map((side) => neighbours[side] ?? null)]));

  it('hold on the grid, for a particle that is added too', async () => {
    const fault = range(8).map((q) => `stable: add ${q + 2},0`);
    const lies = async (assumption) => {
      const { particles } = (await run(idle([assumption]), { fault })).configuration;
      return new Set(particles.map(({ rotation, mirrored }) => rotation + 6 * mirrored));
    };
    expect(await lies('chirality')).toEqual(new Set([0, 1, 2, 3, 4, 5]));
    expect(await lies('compass')).toEqual(new Set([0]));
  });

  it('on a cycle, port 0 leads back and port 1 onward', async () => {
    for (const size of [3, 6]) {
      const ports = behindPorts((await run(idle(['chirality']), { shape: `cycle:${size}` })).configuration);
      for (let i = 0; i < size; i++)
        expect(ports.get(String(i))).toEqual([(i + size - 1) % size, (i + 1) % size].map(String));
    }
  });

  it.each([
    ['disc:7:2', true, 35],
    ['disc:7:2', false, 35],
    ['disc:5:2', false, 15],
  ])('on %s all go round each triangle the same way, with triangles %s', async (shape, triangles, count) => {
    const ports = behindPorts((await run(idle(['chirality'], { triangles }), { shape })).configuration);
    const after = (a, b) => a && ports.get(a)[(ports.get(a).indexOf(b) + 1) % ports.get(a).length];
    const corners = [...ports].flatMap(([a, all]) =>
      all.filter((b) => b !== null && after(b, after(a, b)) === a && after(after(a, b), a) === b),
    );
    expect(corners).toHaveLength(3 * count);
    expect([...ports.values()].flat().includes(null)).toBe(triangles);
  });

  it('open again from a saved swarm, after a removal too', async () => {
    for (const [shape, fault] of [
      ['cycle:5', []],
      ['cycle:5', ['stable: remove 2']],
      ['disc:7:1', []],
      ['disc:7:1', ['stable: remove 1']],
    ]) {
      const { configuration } = await run(idle(['chirality']), { shape, fault });
      expect((await run(idle(['chirality']), { shape: configuration, seed: 2 })).configuration).toEqual(configuration);
    }
  });

  it('are given to a shape that another algorithm saved', async () => {
    const { configuration: shape } = await run('election');
    const { configuration } = await run(idle(['compass']), { shape, init: 'random' });
    expect(configuration.particles.some(({ rotation, mirrored }) => rotation || mirrored)).toBe(false);
  });

  const twisted = {
    format: 1,
    particles: makeShape('cycle:4').particles.map((one, i) => ({ ...one, ports: i === 2 ? [1, 0] : [0, 1] })),
  };
  const moebius = {
    format: 1,
    particles: range(7).map((i) => ({ at: `n${i % 7}`, neighbours: [1, 2, 5, 6].map((step) => `n${(i + step) % 7}`) })),
  };

  it.each([
    ['compass', 'cycle:5', /only the triangular grid can give/],
    ['chirality', 'star:4', /which this graph cannot give; that takes a cycle, a disc/],
    ['chirality', 'mesh:3x3', /cannot give/],
    ['chirality', moebius, /cannot give/],
    ['chirality', twisted, /the "ports" of "2" go another way/],
    ['chirality', { format: 1, particles: [{ at: [0, 0], mirrored: true }] }, /0,0 is mirrored/],
    ['compass', { format: 1, particles: [{ at: [0, 0], rotation: 2 }] }, /0,0 is rotated/],
  ])('are refused where the shape cannot give them: %#', async (assumption, shape, complaint) => {
    expect(await refusal(idle([assumption]), { shape })).toMatch(complaint);
  });
});

describe('the examples', () => {
  const fault = ['stable: corrupt all', 'stable: kill random:2', '+20ms: restart down'];

  it('bfs-tree gives each particle its distance from the root', async () => {
    const options = { shape: 'mesh:4x3', root: '0', delay: 'exp:2ms', fault };
    const { result, configuration } = await simulate({ algorithm: example('bfs-tree'), ...options });
    expect(result).toMatchObject({ outcome: 'solved', parameters: { D: 5 } });
    expect(configuration.particles.map(({ variables }) => variables.distance).join('')).toBe('012312342345');
  });

  it('id-election elects the least id that is left', async () => {
    const options = { shape: 'cycle:7', delay: 'exp:2ms', fault: [...fault, 'stable: remove leader'] };
    const { result, configuration } = await simulate({ algorithm: example('id-election'), ...options });
    expect(configuration.particles.find(({ at }) => at === result.leader).variables.id).toBe(1);
  });

  it.each([
    ['random-colouring', 'solved'],
    ['coin-election', 'elected'],
  ])('%s succeeds from a blank start under the synchronous daemon', async (name, outcome) => {
    const { result } = await simulate({ algorithm: example(name), init: 'blank', daemon: 'synchronous', fault });
    expect(result.outcome).toBe(outcome);
  });
});
