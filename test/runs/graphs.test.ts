import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { draw } from '../../src/cli/draw.js';
import { marksOf } from '../../src/figure/appearance.js';
import { texText } from '../../src/figure/writers/tex-text.js';
import { parseConfiguration } from '../../src/formats/shape-file.js';
import { generateShape } from '../../src/graph/generate.js';
import { itemsOfWord, textOfWord, withoutComment, wordOf, wordsOf } from '../../src/graph/quoted-names.js';
import { checkConfiguration, runScenario } from '../../src/index.js';
import { builtIn } from '../../src/program/catalogue.js';
import { givenByObject } from '../../src/scenario/options.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { makePlan } from '../../src/sweep/plan.js';
import { gouda, ROOT, scratch } from '../support/gouda.js';
import { range, simulate } from '../support/simulate.js';

const NAMES = [
  'New York',
  'a,b',
  '<b>x</b>',
  '=1+1',
  'leader',
  'say "hi"',
  'Ελλάδα',
  'back\\slash #1',
  '__proto__',
  '1,2',
];
/** A path through them all. */
const AWKWARD = { particles: NAMES.map((at, i) => ({ at, neighbours: [NAMES[i - 1], NAMES[i + 1]].filter(Boolean) })) };

/** Judges from the names alone: every edge has one direction, and only the leader has none outgoing. */
function expectElected({ particles }, leader) {
  const outOf = new Map(particles.map(({ at, out }) => [at, out]));
  for (const { at, neighbours, out } of particles) {
    for (const other of neighbours) expect(out.includes(other)).toBe(!outOf.get(other).includes(at));
  }
  expect(particles.filter(({ out }) => out.length === 0).map(({ at }) => at)).toEqual([leader]);
}

describe('the election off the grid', () => {
  it.each(['disc:7:2', 'disc:12:1', 'tree:25', 'star:16', 'path:1'])(
    'elects on %s, and again after faults',
    async (shape) => {
      const fault = ['move 3: corrupt all', 'stable: kill leader', '+5ms: restart down'];
      const { result, configuration } = await simulate({ shape, delay: 'exp:2ms', loss: 0.1, hosts: 1, fault });
      expect(result.outcome).toBe('elected');
      expectElected(configuration, result.leader);
      expect(checkConfiguration(configuration)).toMatchObject({ valid: true, leader: result.leader });
    },
  );

  it('makes the moves that the example in the public interface makes', async () => {
    for (const seed of range(5)) {
      const options = { shape: 'disc:8:2', runtime: 'atomic', daemon: 'round-robin', seed };
      const own = await simulate(options);
      const copy = await simulate({ ...options, algorithm: join(ROOT, 'examples/algorithms/election.ts') });
      expect([copy.result.leader, copy.result.moves]).toEqual([own.result.leader, own.result.moves]);
    }
  });

  it('is saved after a removal as a swarm that has settled', async () => {
    const { result, configuration } = await simulate({ shape: 'disc:7:2', fault: ['stable: remove 9'] });
    const again = await simulate({ shape: configuration, seed: 2 });
    expect(again.result).toMatchObject({ outcome: 'elected', leader: result.leader, moves: 0, size: 28 });
    expect(again.configuration).toEqual(configuration);
  });

  it('has marks that agree with its checker', () => {
    const rules = new Set();
    for (const seed of range(60)) {
      const swarm = initialSwarm(builtIn('election'), { shape: generateShape('disc:7:2', 0) }, 'random', seed);
      const { violations, leaders } = swarm.judge(Infinity);
      expect(marksOf(swarm).count()).toMatchObject({ violations: violations.length, sinks: leaders.length });
      for (const { rule } of violations) rules.add(rule);
    }
    expect(rules.size).toBe(4);
  });
});

describe('colouring', () => {
  it.each(['complete:31', 'cycle:7', 'mesh:4x3', 'gnp:20:0.4'])('is proper on %s', async (shape) => {
    const { result, configuration } = await simulate({ shape, algorithm: 'colouring', daemon: 'central' });
    const colours = new Map(configuration.particles.map(({ at, variables }) => [at, variables.colour]));
    expect(result.explanation).toBe('The swarm settled with its goal met.');
    for (const { at, neighbours } of configuration.particles)
      expect(neighbours.map((one) => colours.get(one))).not.toContain(colours.get(at));
    expect(checkConfiguration(configuration).valid).toBe(true);
  });
});

describe('a saved graph', () => {
  it('keeps its colours when the particle with the most neighbours has been removed', async () => {
    const { configuration } = await simulate({ shape: 'star:12', algorithm: 'colouring', fault: ['stable: remove 0'] });
    expect(Math.max(...configuration.particles.map(({ variables }) => variables.colour))).toBeGreaterThan(6);
    expect(checkConfiguration(configuration).valid).toBe(true);
    expect((await simulate({ shape: configuration, anyShape: true })).configuration).toEqual(configuration);
  });

  it.each([
    ['election', 'colouring', [1, 2, 1]],
    ['colouring', 'election', [2, 4, 2]],
  ])('of %s gives %s the ports that it would have had', async (first, algorithm, counts) => {
    const { configuration: shape } = await simulate({ shape: 'path:3', algorithm: first });
    const { configuration } = await simulate({ shape, algorithm, init: 'blank' });
    expect(configuration.particles.map(({ ports }) => ports.length)).toEqual(counts);
  });
});

it('a sweep names the seed whose graph does not suit the algorithm, before it starts', () => {
  expect(() => makePlan(givenByObject({ shape: 'gnp:6:0.3', runtime: 'atomic' }), [], 40)).toThrow(
    /^seed 4: shape: the election is not proved/,
  );
});

it.each([
  ['New York,Boston\n', /line 1: spaces part the names in this file, so "York,Boston" is one name/],
  ['a b\nb #1\n', /line 2: # starts a comment/],
  ['from,to\na,b\n# 1,b\n', /1 comment is passed over, on line 3/],
])('the edge list %j, which may mean something else, gets a note', (text, note) => {
  const notes = [];
  expect(parseConfiguration(text, 'x.edges', (one) => notes.push(one)).shape.size).toBe(2);
  expect(notes).toEqual([expect.stringMatching(note)]);
});

it.each([
  [{ shape: 'disc:5:2' }, /the 5 neighbours of "0" go all the way round it.*--any-shape/],
  [{ shape: 'cycle:5' }, /a cycle through "\d" goes round a hole.*--any-shape/],
  [{ shape: 'complete:5', anyShape: true }, /the neighbours of "0" form neither one cycle nor disjoint paths/],
  [{ shape: 'star:17' }, /"0" would have 32 ports, and the limit is 30/],
  [{ shape: 'path:3', algorithm: 'erosion' }, /erosion needs the triangular grid/],
  [{ shape: 'path:3', fault: ['stable: add 3'] }, /add needs the triangular grid/],
  [{ shape: 'path:3', fault: ['stable: kill 7'] }, /"7" is not in the swarm/],
  [{ shape: 'path:3', fault: ['stable: cut 0 2'] }, /0 and 2 are not neighbours/],
  [{ shape: 'path:3', fault: ['stable: set 0 out=2'] }, /out takes different neighbours among 1, or none/],
  [
    { shape: { particles: ['a', 'b'].map((at) => ({ at, neighbours: [] })) }, algorithm: 'colouring' },
    /2 components, and "b" is apart/,
  ],
  [
    {
      shape: {
        particles: [
          { at: 'a', neighbours: ['b'] },
          { at: 'b', neighbours: [] },
        ],
      },
    },
    /particle 1: its neighbour "b" does not list "a"/,
  ],
  [
    { shape: { particles: [{ at: 'a', neighbours: ['c'] }] } },
    /particle 1: "neighbours" names "c", and there is no such/,
  ],
  [{ shape: { particles: [{ at: 'a', neighbours: [], ports: [0] }] } }, /particle 1: "ports" must be/],
])('%j is refused with its cause', async (options, complaint) => {
  await expect(runScenario({ runtime: 'virtual', ...options })).rejects.toThrow(complaint);
});

describe("users' names", () => {
  it('come back from a command as they went in', () => {
    const words = NAMES.map(wordOf);
    expect(wordsOf(withoutComment(`${words.join('  ')} # and a comment`)).map(textOfWord)).toEqual(NAMES);
    expect(itemsOfWord(wordsOf(`out=${words.join(' , ')}`)[0].slice(4)).map(textOfWord)).toEqual(NAMES);
  });

  it('that differ stay different in TeX', () => {
    expect(['Århus', 'Győr', 'Łódź', 'a--b', 'ą', 'ệ'].map(texText)).toEqual([
      String.raw`\r{A}rhus`,
      String.raw`Gy\H{o}r`,
      String.raw`{\L}\'{o}d\'{z}`,
      'a-{}-b',
      'U+105',
      'U+1EC7',
    ]);
  });

  it('each aim at their own particle', async () => {
    const { of } = await simulate({ shape: AWKWARD, fault: NAMES.map((name) => `stable: corrupt ${wordOf(name)}`) });
    expect(
      of('write')
        .filter(({ cause }) => cause === 'corrupt')
        .map(({ at }) => at),
    ).toEqual(NAMES);
  });

  it('stay text in a trace, figures and a CSV', async () => {
    const cwd = scratch();
    const read = (name) => readFileSync(join(cwd, name), 'utf8');
    // Every edge points towards =1+1.
    const particles = AWKWARD.particles.map((one, i) => ({
      ...one,
      out: i === 3 ? [] : [NAMES[i < 3 ? i + 1 : i - 1]],
    }));
    writeFileSync(join(cwd, 'g.json'), JSON.stringify({ particles }));
    const options = ['--shape', 'g.json', '--runtime', 'virtual', '--fault', 'stable: remove "1,2"'];
    const ran = await gouda(['run', ...options, '--trace', 't.jsonl', '--json'], { cwd });
    const [replayed] = await Promise.all([
      gouda(['replay', 't.jsonl', '--json'], { cwd }),
      gouda(['sweep', ...options, '--seeds', '1', '--workers', '1', '--out', 's.csv'], { cwd }),
    ]);
    expect(JSON.parse(replayed.stdout)).toEqual({ ...JSON.parse(ran.stdout), leader: '=1+1', size: 9 });
    expect(parse(read('s.csv'), { columns: true })).toMatchObject([
      { leader: "'=1+1", leaderQ: '', explanation: expect.stringMatching(/^'=/) },
    ]);

    for (const out of ['g.svg', 'g.tex']) await draw(join(cwd, 'g.json'), { out: join(cwd, out) });
    expect(read('g.svg')).toContain('>&#60;b&#62;x&#60;/b&#62;</text>');
    expect(read('g.tex')).toContain('{back{\\ttfamily\\symbol{92}}slash {\\ttfamily\\symbol{35}}1}');
  });
});

it('hosts get neighbouring nodes', async () => {
  const { run } = await simulate({ shape: 'tree:300', hosts: 4, algorithm: 'colouring', maxMoves: 1 });
  const {
    execution: { swarm },
    particles: {
      placement: { hostOf },
    },
  } = run.coordinator;
  const apart = swarm
    .slots()
    .flatMap((slot) => swarm.neighbours(slot).filter((other) => other > slot && hostOf[other] !== hostOf[slot]));
  // Dealt by their numbers, three edges in four would be.
  expect(apart.length).toBeLessThan(299 / 5);
});
