import { describe, expect, it } from 'vitest';
import { judge } from '../../src/algorithms/election/checker.js';
import { Random } from '../../src/base/random.js';
import { formatCell, step } from '../../src/graph/grid/cell.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { membersOf } from '../../src/particle/masks.js';
import { bundle } from './bundle.js';
import { activate, swarmOf, outOf, shapeOf, upTo } from './swarm.js';
import { LABELS, NO_LABELS, REGISTER_WORDS, directionsOut } from './election.js';

const PAIR = '0,0 1,0';
const TRIANGLE = '0,0 1,0 0,1';
const CYCLES = ['0,0>1,0 1,0>0,1 0,1>0,0', '0,0>0,1 0,1>1,0 1,0>0,0'];

/** The particle at 0,0 with neighbours in these directions. */
const star = (...directions) => ['0,0', ...directions.map((d) => formatCell(step([0, 0], d)))].join(' ');
const spokes = (...directions) => directions.map((d) => `0,0>${formatCell(step([0, 0], d))}`).join(' ');

/** The directions that the particle at 0,0 marks `out` when activated, which must not depend on anyone's ports. */
function written(cells, arrows = '', rules = undefined) {
  const random = new Random(1, cells + arrows);
  const shape = shapeOf(cells);
  const results = upTo(24).map(() => {
    const swarm = swarmOf(shape, random, outOf(shape, arrows));
    activate(swarm, 0, rules);
    return directionsOut(swarm, 0);
  });
  expect(new Set(results).size).toBe(1);
  return membersOf(results[0]);
}

function violations(cells, arrows) {
  const shape = shapeOf(cells);
  return judge(shape, outOf(shape, arrows)).violations;
}

const broken = (cells, arrows, rule) => violations(cells, arrows).filter((violation) => violation.rule === rule);

describe('R1: every edge is directed, and both ends agree', () => {
  it('a particle takes an undirected edge', () => {
    expect(written(PAIR)).toEqual([0]);
  });

  it('a particle keeps its outgoing edge and leaves an incoming one', () => {
    expect(written(PAIR, '0,0>1,0')).toEqual([0]);
    expect(written(PAIR, '1,0>0,0')).toEqual([]);
  });

  it('the first particle activated gives way on an edge that is outgoing at both ends', () => {
    expect(written(PAIR, '0,0>1,0 1,0>0,0')).toEqual([]);
  });

  it('the checker accepts a directed edge, and names any other once in each direction of the grid', () => {
    for (const direction of upTo(6)) {
      const other = formatCell(step([0, 0], direction));
      const found = (arrows) => violations(star(direction), arrows).map(({ rule, message }) => `${rule} ${message}`);
      expect(found(`0,0>${other}`)).toEqual([]);
      expect(found('')).toEqual([expect.stringMatching(/^R1 .*undirected/)]);
      expect(found(`0,0>${other} ${other}>0,0`)).toEqual([expect.stringMatching(/^R1 .*both ends/)]);
    }
  });
});

describe('R2: at most three edges are outgoing, and none leads to an empty cell', () => {
  it('a particle takes three edges, but none of four, five or six', () => {
    expect(written(star(0, 1, 2))).toEqual([0, 1, 2]);
    for (const count of [4, 5, 6]) expect(written(star(...upTo(count)))).toEqual([]);
  });

  it('a particle does not count incoming edges', () => {
    expect(written(star(0, 1, 2, 3), '-1,0>0,0')).toEqual([0, 1, 2]);
  });

  it('a particle marks an empty port `in`', () => {
    expect(written(PAIR, spokes(0, 1, 4))).toEqual([0]);
  });

  it('the checker allows three, and names the particle with more', () => {
    expect(broken(star(...upTo(6)), spokes(0, 1, 2), 'R2')).toEqual([]);
    for (const count of [4, 5, 6]) {
      expect(broken(star(...upTo(6)), spokes(...upTo(count)), 'R2')).toMatchObject([{ cells: [[0, 0]] }]);
    }
  });

  it('the checker names a particle that points at an empty cell', () => {
    expect(violations(PAIR, spokes(0, 1))).toMatchObject([{ rule: 'R2', cells: [[0, 0]] }]);
  });
});

describe('R3: the outgoing edges are consecutive', () => {
  const small = upTo(64)
    .map(membersOf)
    .filter(({ length }) => length <= 3);
  const isFan = (directions) => '012345012'.includes(directions.join('')) || /^(05|015|045)$/.test(directions.join(''));

  it('a particle takes up to three edges if and only if they form a fan', () => {
    expect(small.filter(isFan)).toHaveLength(1 + 3 * 6);
    for (const directions of small) expect(written(star(...directions))).toEqual(isFan(directions) ? directions : []);
  });

  it('a particle gives up all its edges when an incoming one splits them', () => {
    expect(written(star(0, 1, 2), `${spokes(0, 2)} 0,1>0,0`)).toEqual([]);
  });

  it('the checker names the particle if and only if they form no fan', () => {
    for (const directions of small) {
      const found = broken(star(...upTo(6)), spokes(...directions), 'R3');
      expect(found).toMatchObject(isFan(directions) ? [] : [{ cells: [[0, 0]] }]);
    }
  });
});

describe('R4: no triangle is a directed cycle', () => {
  it.each(CYCLES)('a particle breaks the cycle %s', (arrows) => {
    expect(written(TRIANGLE, arrows)).toEqual([]);
  });

  it.each(CYCLES)('but keeps %s if R4 is dropped from its rules', async (arrows) => {
    const { registerAfter } = await bundle('test/paper/election.ts', 'no R4');
    expect(written(TRIANGLE, arrows, registerAfter)).toHaveLength(1);
  });

  it('a particle does not close a cycle', () => {
    expect(written(TRIANGLE, '1,0>0,1 0,1>0,0')).toEqual([]);
  });

  it.each([
    ['points the other way', '0,1>1,0'],
    ['is undirected', ''],
    ['is outgoing at both ends', '1,0>0,1 0,1>1,0'],
  ])('neither particle nor checker sees a cycle if the far edge %s', (_, far) => {
    expect(written(TRIANGLE, `0,1>0,0 ${far}`)).toEqual([0]);
    expect(broken(TRIANGLE, `0,0>1,0 0,1>0,0 ${far}`, 'R4')).toEqual([]);
  });

  it('a triangle counts as acyclic while corrupt views hide its far edge', () => {
    const shape = shapeOf(TRIANGLE);
    const swarm = swarmOf(shape, new Random(1, 'hidden'), outOf(shape, CYCLES[0]));
    swarm.registers[REGISTER_WORDS + LABELS] = NO_LABELS;
    activate(swarm, 0);
    expect(membersOf(directionsOut(swarm, 0))).toEqual([0]);
  });

  it('the checker names each cycle once, whichever way the triangle points and the cycle turns', () => {
    for (const direction of upTo(6)) {
      const [p, q, r] = star(direction, (direction + 1) % 6).split(' ');
      for (const arrows of [`${p}>${q} ${q}>${r} ${r}>${p}`, `${p}>${r} ${r}>${q} ${q}>${p}`]) {
        const found = violations(`${p} ${q} ${r}`, arrows);
        expect(found).toMatchObject([{ rule: 'R4' }]);
        expect(found[0].cells.map(formatCell).sort()).toEqual([p, q, r].sort());
      }
    }
  });

  it('the checker lets a longer cycle be', () => {
    const rim = upTo(6).map((direction) => formatCell(step([0, 0], direction)));
    const arrows = rim.map((cell, i) => `${cell}>${rim[(i + 1) % 6]} ${cell}>0,0`).join(' ');
    expect(violations(star(...upTo(6)), arrows)).toEqual([]);
  });
});

describe('Algorithm 1', () => {
  it('takes every free edge, or none exactly when the checker would then fault the particle on R2, R3 or R4', () => {
    const random = new Random(1, 'algorithm');
    const shape = generateGrid('hexagon:2', 0);
    const centre = shape.indexOf(0, 0);
    const met = new Set();
    for (let trial = 0; trial < 600; trial++) {
      const out = upTo(shape.size).map(() => random.bits(6));
      const swarm = swarmOf(shape, random, out);
      activate(swarm, centre);
      const free = upTo(6).filter((d) => !((out[shape.neighbour(centre, d)] >> ((d + 3) % 6)) & 1));
      out[centre] = free.reduce((mask, direction) => mask | (1 << direction), 0);
      const faults = judge(shape, out)
        .violations.filter(({ cells }) => cells.some((cell) => formatCell(cell) === '0,0'))
        .map(({ rule }) => rule);
      expect(directionsOut(swarm, centre)).toBe(faults.length > 0 ? 0 : out[centre]);
      met.add(faults.join());
    }
    expect([...met]).toEqual(expect.arrayContaining(['', 'R2', 'R3', 'R4']));
  });
});

describe('the checker', () => {
  it('counts every violation but lists only as many as asked for', () => {
    const judgement = judge(generateGrid('hexagon:1', 0), new Uint8Array(7), 2);
    expect(judgement).toMatchObject({ valid: false, broken: 12, sinks: upTo(7) });
    expect(judgement.violations).toHaveLength(2);
  });
});
