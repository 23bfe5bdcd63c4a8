import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { initialBoard } from '../../src/coordinator/start.js';
import { generateShape } from '../../src/lattice/generators.js';
import { portsReached } from '../../src/particle/reach.js';
import { LINKS, REGISTER_WORDS, VIEW } from '../../src/particle/register.js';
import { nextRegister } from '../../src/particle/rules.js';

it('a change to a register alters the next write only of the neighbours that it is said to reach', () => {
  const random = new Random(1, 'reach');
  const shape = generateShape('hexagon:1', 0);
  const centre = shape.indexOf(0, 0);
  const start = centre * REGISTER_WORDS;
  const altered = { links: 0, view: 0 };
  for (let seed = 0; seed < 3000; seed++) {
    const board = initialBoard({ shape }, 'links', seed, 0);
    const writes = () =>
      board.neighbours(centre).map((slot) => {
        const words = new Int32Array(REGISTER_WORDS);
        nextRegister(board.labels[slot], board.readsOf(slot), words);
        return String(words);
      });
    const before = writes();
    const after = board.registers.slice(start, start + REGISTER_WORDS);
    const part = seed % 2 ? 'links' : 'view';
    if (part === 'links') after[LINKS] ^= 1 << random.below(6);
    else after[VIEW + random.below(6)] = random.bits(18);
    const reached = portsReached(board.registers, start, after);
    board.store(centre, after);
    const changed = writes().reduce((ports, write, port) => ports | (Number(write !== before[port]) << port), 0);
    expect(changed & ~reached).toBe(0);
    if (changed) altered[part]++;
  }
  expect(Math.min(altered.links, altered.view)).toBeGreaterThan(20);
});
