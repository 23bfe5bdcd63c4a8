import { expect, it } from 'vitest';
import { portsReached } from '../../src/algorithms/election/affected-ports.js';
import { nextLinks, nextRegister } from '../../src/algorithms/election/rules.js';
import { Random } from '../../src/base/random.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { compile } from '../../src/program/compile.js';
import { LABELS } from '../../src/program/views.js';
import { initialSwarm } from '../../src/swarm/start.js';
import { election, LINKS, REGISTER_WORDS, VIEW } from './election.js';

it('a change to a register alters the next write only of the neighbours that it is said to reach', () => {
  const random = new Random(1, 'reach');
  const shape = generateGrid('hexagon:1', 0);
  const centre = shape.indexOf(0, 0);
  const start = centre * REGISTER_WORDS;
  const altered = { links: 0, view: 0 };
  for (let seed = 0; seed < 3000; seed++) {
    const swarm = initialSwarm(election, { shape }, 'links', seed, 0);
    const writes = () =>
      swarm.neighbours(centre).map((slot) => {
        const words = new Int32Array(REGISTER_WORDS);
        nextRegister(swarm.labels[slot], swarm.readsOf(slot), words);
        return String(words);
      });
    const before = writes();
    const after = swarm.registers.slice(start, start + REGISTER_WORDS);
    const part = seed % 2 ? 'links' : 'view';
    if (part === 'links') after[LINKS] ^= 1 << random.below(6);
    else after[VIEW + random.below(6)] = random.bits(18);
    const reached = portsReached(swarm.registers, start, after);
    swarm.store(centre, after);
    const changed = writes().reduce((ports, write, port) => ports | (Number(write !== before[port]) << port), 0);
    expect(changed & ~reached).toBe(0);
    if (changed) altered[part]++;
  }
  expect(Math.min(altered.links, altered.view)).toBeGreaterThan(20);
});

it('also where a corrupt view has made the far edge of a triangle ambiguous', () => {
  // The reader's ports 1 and 0 lead to q and r, which both call the edge 1, and claim a far edge on both its sides.
  const register = (links, back) => [links, 0o777270, 0o777707 | (back << 3), 0, 0o777707 | (back << 3), 0, 0, 0];
  let altered = 0;
  for (let links = 0; links < 64; links++) {
    for (const port of [0, 2]) {
      const words = Int32Array.from([...register(links & 7, 0), ...register(links >> 3, 1)]);
      const reads = { words, start: Int32Array.of(REGISTER_WORDS, 0) };
      const before = nextLinks(0o777711, reads);
      const after = words.slice(0, REGISTER_WORDS).with(VIEW + port, 0o777777);
      const reached = portsReached(words, 0, after);
      words.set(after);
      if (nextLinks(0o777711, reads) === before) continue;
      altered++;
      expect(reached & 0b10).toBe(0b10);
    }
  }
  expect(altered).toBeGreaterThan(0);
});

it("a change to a view alters what a user's step is given only for the neighbours that it is said to reach", () => {
  let given;
  const step = (me, neighbours) => void (given = JSON.stringify([me, neighbours]));
  const program = compile(
    () => ({ algorithm: { name: 'mine', variables: { x: [0, 1] }, triangles: true, step, check() {} } }),
    null,
  );
  const random = new Random(1, 'reach');
  const shape = generateGrid('hexagon:1', 0);
  const centre = shape.indexOf(0, 0);
  const start = centre * REGISTER_WORDS;
  let altered = 0;
  for (let seed = 0; seed < 300; seed++) {
    const swarm = initialSwarm(program, { shape }, 'links', seed, 0);
    const inputs = () => swarm.neighbours(centre).map((slot) => (swarm.outcomesOf(slot), given));
    const before = inputs();
    const after = swarm.registers.slice(start, start + REGISTER_WORDS).with(LABELS + random.below(7), random.bits(18));
    const reached = swarm.program.portsReached(swarm.registers, start, after);
    swarm.store(centre, after);
    const changed = inputs().reduce((ports, input, port) => ports | (Number(input !== before[port]) << port), 0);
    expect(changed & ~reached).toBe(0);
    if (changed && reached < 64) altered++;
  }
  expect(altered).toBeGreaterThan(100);
});
