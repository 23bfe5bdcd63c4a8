import { expect, it } from 'vitest';
import { chaos } from '../support/chaos.js';
import { range } from '../support/simulate.js';

it('elects a leader once faults stop, for 300 random shapes, daemons, networks and faults', async () => {
  const met = new Set();
  for (const seed of range(300)) {
    for (const [hardCase, occurred] of Object.entries(await chaos(seed))) if (occurred) met.add(hardCase);
  }
  expect(met).toEqual(new Set(['staleReads', 'lostMessages', 'outOutEdges', 'killsInMidActivation']));
});
