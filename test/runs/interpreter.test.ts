import { expect, it, onTestFinished, vi } from 'vitest';
import { Actor, StateMachine } from 'xstate';
import { DEFAULT_PROGRAM } from '../../src/program/catalogue.js';
import { SILENT } from '../../src/base/log.js';
import { runScenario } from '../../src/index.js';
import { machine, table } from '../../src/particle/machine.js';
import { runSocketHost } from '../../src/runtime/socket-host.js';
import { LOOPBACK } from '../../src/transport/access.js';
import { serve } from '../support/gouda.js';

/** Gives what every actor runs that has been activated since. */
function watchActors() {
  const send = vi.spyOn(Actor.prototype, 'send');
  onTestFinished(() => send.mockRestore());
  const activated = () => send.mock.contexts.filter((_, i) => send.mock.calls[i][0].type === 'activate');
  return () => [...new Set(activated().map(({ logic }) => logic))];
}

it.each([
  ["a lone particle's actor is xstate's interpreter", 1, machine],
  ['particles that share a process run the table', 2, table],
])('%s', async (_, capacity, logic) => {
  const logics = watchActors();
  const swarm = await serve(['coordinator', '--shape', `line:${capacity}`]);
  const leave = new AbortController();
  const join = `${swarm.url.replace('http', 'ws')}/join`;
  const options = { program: DEFAULT_PROGRAM, join, capacity, access: LOOPBACK, port: 0, key: null, log: SILENT };
  const host = runSocketHost({ ...options, until: leave.signal });
  onTestFinished(() => (leave.abort(), host));
  await swarm.reach('elected');
  expect(logics().map((one) => [one === logic, one instanceof StateMachine])).toEqual([[true, capacity === 1]]);
});

it('the hosts of a virtual run share a process, and so run the table', async () => {
  const logics = watchActors();
  await runScenario({ runtime: 'virtual', shape: 'line:2' });
  expect(logics().map((one) => one === table)).toEqual([true]);
});
