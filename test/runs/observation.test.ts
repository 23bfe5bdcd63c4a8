import { expect, it } from 'vitest';
import { Observation } from '../../src/coordinator/observation.js';

function served({ wait = 'auto', next = null, isServed = true } = {}) {
  const execution = { activity: { rounds: 0, obstructed: false }, undisturbedRounds: 0 };
  const daemon = { wait, slowed: false };
  const observation = new Observation({ execution, daemon, settings: { observe: 20 } }, { next }, isServed);
  return (rounds, hasVerdict = false) => {
    execution.activity.rounds = execution.undisturbedRounds = rounds;
    observation.setPace(hasVerdict);
    return [daemon.slowed, observation.caveat];
  };
}

it('a served swarm is slowed while its verdict stands, and is at full speed after a relapse', () => {
  const at = served();
  expect([at(10), at(5000, true), at(5001)]).toEqual([
    [false, null],
    [true, null],
    [false, null],
  ]);
});

it('one that gets no verdict is slowed in the end, and says so', () => {
  const at = served();
  expect([at(399), at(400)]).toEqual([
    [false, null],
    [true, expect.stringContaining('After 400 rounds')],
  ]);
});

it.each([{ wait: 0 }, { next: {} }, { isServed: false }])('it is never slowed with %j', (options) => {
  const at = served(options);
  expect([at(1000), at(1001, true)]).toEqual([
    [false, null],
    [false, null],
  ]);
});
