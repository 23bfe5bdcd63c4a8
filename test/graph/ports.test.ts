import { describe, expect, it } from 'vitest';
import { range } from '../support/simulate.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { configurationFromObject } from '../../src/formats/shapes/json.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { generateShape } from '../../src/graph/generate.js';
import { builtIn } from '../../src/program/catalogue.js';
import { compile } from '../../src/program/compile.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { Labellings } from '../../src/verify/labellings.js';

const election = builtIn('election');
const colouring = builtIn('colouring');

/** A fan of two triangles, a lone triangle and a leaf at `0`, and a leaf elsewhere. */
const FANS = '0 1\n0 2\n0 3\n1 2\n2 3\n0 4\n0 5\n4 5\n0 6\n3 7\n';
const shapeOf = (text) => (text.includes('\n') ? parseConfiguration(text, 'x.edges').shape : generateShape(text, 1));
const swarmOf = (program, text, seed = 1) => initialSwarm(program, { shape: shapeOf(text) }, 'random', seed);

/** What `check` is given, with the swarm that it is of. */
function seenBy(triangles, text, seed) {
  let particles;
  const algorithm = {
    name: 'spy',
    triangles,
    portVariables: { p: [0, 1] },
    step() {},
    check: (all) => void (particles = all),
  };
  const swarm = swarmOf(
    compile(() => ({ algorithm }), null),
    text,
    seed,
  );
  swarm.judge();
  return { particles, byName: new Map(particles.map((one) => [one.at, one])) };
}

describe('ports off the grid', () => {
  it.each(['star:31', 'complete:31', 'gnp:30:0.2', 'path:1'])(
    'are one for each neighbour on %s, and `back` leads back',
    (spec) => {
      const { particles, byName } = seenBy(false, spec, 1);
      const { names, neighbours } = shapeOf(spec).adjacency;
      particles.forEach(({ at, register, neighbours: ports }, index) => {
        expect(ports.map((one) => one.at).sort()).toEqual(neighbours[index].map((other) => names[other]).sort());
        expect(register.p).toHaveLength(ports.length);
        for (const { at: other, back } of ports) expect(byName.get(other).neighbours[back].at).toBe(at);
      });
    },
  );

  it('come in an order drawn from the seed', () => {
    expect(new Set(range(200).map((seed) => String(swarmOf(colouring, 'star:5', seed).behindPorts(0)))).size).toBe(24);
  });

  it.each([FANS, 'disc:7:2', 'disc:3:1', 'tree:20'])(
    'with triangles go round them, and `next` and `previous` are true',
    (text) => {
      for (const seed of range(10)) {
        const { particles, byName } = seenBy(true, text, seed);
        for (const { neighbours: ports } of particles) {
          ports.forEach((one, port) => {
            const [after, before] = [ports[(port + 1) % ports.length], ports.at(port - 1)];
            if (!one) return expect(after).not.toBeNull();
            const theirs = byName.get(one.at).neighbours;
            expect([theirs[one.next]?.at, theirs[one.previous]?.at]).toEqual([after?.at, before?.at]);
            const shared = ports.filter((other) => other && theirs.some((third) => third?.at === other.at));
            expect(new Set(shared)).toEqual(new Set([after, before].filter(Boolean)));
          });
        }
      }
    },
  );

  it('stay as they are in a part of the swarm, where a lost neighbour leaves an empty one', () => {
    const swarm = swarmOf(election, 'disc:7:2');
    for (const name of ['3', '20']) swarm.remove(swarm.slotAt(name));
    const saved = configurationFromObject(toConfigurationFile(swarm.configuration()));
    const sensed = (one) => one.slots().map((slot) => [one.name(slot), one.labels[slot]]);
    expect(sensed(initialSwarm(election, saved, 'given', 9))).toEqual(sensed(swarm));
  });
});

describe('the labellings of a graph', () => {
  it.each([
    ['star:4', false, 6],
    ['complete:3', false, 8],
    ['star:4', true, 6 * 2 * 2 ** 3],
    ['complete:3', true, 6 ** 3],
  ])('%s, with triangles %s, are %i different ones', (spec, triangles, count) => {
    const labellings = new Labellings({ shape: shapeOf(spec) }, { triangles });
    const all = [...labellings.distinct().list()].map((one) => JSON.stringify(one));
    expect([labellings.count, labellings.distinct().count, all.length, new Set(all).size]).toEqual(
      Array(4).fill(count),
    );
  });

  it('are counted without being listed', () => {
    expect(new Labellings({ shape: shapeOf('star:19') }, {}).distinct().count).toBe(range(18).reduce((a, b) => a * b));
  });
});
