import { expect, it } from 'vitest';
import { Random } from '../../src/base/random.js';
import { MemoWriter } from '../../src/coordinator/hosts/memo.js';
import { generateGrid } from '../../src/graph/grid/families.js';
import { DEFAULT_PROGRAM } from '../../src/program/catalogue.js';
import { Execution } from '../../src/swarm/execution.js';
import { initialSwarm } from '../../src/swarm/start.js';

function coordinator() {
  const swarm = initialSwarm(DEFAULT_PROGRAM, { shape: generateGrid('line:4', 0) }, 'blank', 1, 3);
  const execution = new Execution(swarm, () => 0);
  return { swarm, execution, memo: new MemoWriter(execution) };
}

const whoIsWhere = (swarm) => swarm.slots().map((slot) => [slot, swarm.name(slot)]);

it('the memo stays small under any number of edits, and brings a new coordinator to the same slots', () => {
  const { swarm, execution, memo } = coordinator();
  const random = new Random(1, 'edits');
  const earlier = [];
  for (let edit = 0; edit < 400; edit++) {
    const at = [random.below(7), 0];
    const slot = swarm.slotAt(at);
    if (slot >= 0 && swarm.size === 1) continue;
    if (slot >= 0) execution.remove(slot);
    memo.note(slot >= 0 ? slot : execution.put(at, 0));

    const written = memo.write();
    expect(written.edits.length).toBeLessThanOrEqual(2 * swarm.shape.size);
    // Hosts may have missed some edits, and may join in any order.
    const next = coordinator();
    for (const one of random.sample([written, ...random.sample(earlier, 2)], 3)) next.memo.catchUp(one, random);
    expect(whoIsWhere(next.swarm)).toEqual(whoIsWhere(swarm));
    earlier.push(written);
  }
  expect(swarm.shape.size).toBe(7);
});

it('a memo with no revision is read as a history', () => {
  const { swarm, memo } = coordinator();
  const edits = [true, false, true].flatMap((present) => [
    { at: [5, 0], present },
    { at: [0, 0], present: !present },
  ]);
  memo.catchUp({ origin: memo.origin, edits }, new Random(1, 'edits'));
  expect(swarm.slots().map((slot) => swarm.name(slot)[0])).toEqual([1, 2, 3, 5]);
});
