import assert from 'node:assert/strict';
import { opposite } from '../../src/graph/grid/cell.js';
import { roomOf, shapeFor } from '../../src/graph/room.js';
import { Auditor } from '../../src/trace/auditor.js';
import { chaosPlan, HEAVY_LOSSES, HEAVY_TAILS, optionsOf } from './chaos-plan.js';
import { assertColoured, assertElected } from './goals.js';
import { simulate } from './simulate.js';

/** A run that makes no moves reaches no limit of its own. This is wall time, and far beyond what any seed needs. */
const HANG_MS = 60_000;

/** What some runs must meet, or their passing would show little. */
export const HARD_CASES = {
  staleRead: 'a stale read',
  outOut: 'an out/out edge',
  relapse: 'a valid configuration broken by an activation in flight',
  midKill: 'a kill in mid-activation',
  midSet: 'a set that changed a register while it or a neighbour was reading',
  lost: 'a read answered only on a later try, under loss and a constant delay',
  heavyLoss: 'such a read under a loss of 0.6 or more',
  heavyTail: 'a round trip of over 200 ms under a heavy tail',
  earlyRetry: 'a reply that came after --retry-after had passed',
  colouring: 'colouring, with a stale read',
};

export const chaosOptions = (seed) => optionsOf(chaosPlan(seed));

/** Runs a scenario that must succeed, audits every event as a replay would, and gives the hard cases that it met. */
export async function chaos(options) {
  const met = new Set<string>();
  const colouring = options.algorithm === 'colouring';
  let auditor, hang, execution;
  const { result, configuration } = await simulate(options, (event, run) => {
    ({ execution } = run.coordinator);
    const { swarm } = execution;
    hang ??= setTimeout(() => run.interrupt(), HANG_MS);
    auditor ??= new Auditor(swarm.program, shapeFor(roomOf(swarm.shape)));
    for (const name of hardCasesIn(event, auditor.execution, run.coordinator.links.swarm)) met.add(name);
    auditor.apply(event);
    if (event.type !== 'activation' || !event.moved) return;
    assertActivity(run.coordinator.execution);
    if (!colouring && hasOutOutEdge(swarm, swarm.slotAt(event.at))) met.add('outOut');
  }).finally(() => clearTimeout(hang));

  assert.ok(result.outcome === (colouring ? 'solved' : 'elected'), `the outcome is ${result.outcome}`);
  if (colouring) assertColoured(configuration);
  else assertElected(configuration, result.leader);
  assert.ok(auditor.execution.activity.rounds === result.rounds, 'the audit counts other rounds');
  assert.ok(Math.abs(execution.overheadMs) <= 1e-9 * result.elapsedMs, 'virtual time had an overhead');
  if (result.staleReads > 0) met.add('staleRead');
  if (result.staleReads > 0 && colouring) met.add('colouring');
  if (result.relapses > 0) met.add('relapse');
  return [...met];
}

/** The execution is as it was just before the event. */
function* hardCasesIn(event, { swarm, activity }, { delay, loss, retryAfterMs }) {
  if (event.type === 'down' && event.cause === 'killed' && activity.inFlight.has(swarm.slotAt(event.at)))
    yield 'midKill';
  if (event.type === 'write' && event.cause === 'set') {
    const slot = swarm.slotAt(event.at);
    const reading = [slot, ...swarm.neighbours(slot)].some((one) => activity.inFlight.has(one));
    if (reading && event.register !== swarm.register(slot)) yield 'midSet';
  }
  for (const read of event.reads ?? []) {
    if (read === null) continue;
    const roundTripMs = read.answeredMs - read.askedMs;
    if (read.askedMs > 0 && loss > 0 && /^\d/.test(delay.text)) {
      yield 'lost';
      if (HEAVY_LOSSES.includes(loss)) yield 'heavyLoss';
    }
    if (roundTripMs > 200 && HEAVY_TAILS.includes(delay.text)) yield 'heavyTail';
    if (roundTripMs > retryAfterMs) yield 'earlyRetry';
  }
}

function assertActivity({ swarm, activity, midStep }) {
  if (midStep) return;
  const activable = swarm.slots().filter((slot) => activity.isAvailable(slot) && swarm.isActivable(slot));
  assert.ok(activity.activable === activable.length, 'the activity is out of date');
}

function hasOutOutEdge(swarm, slot) {
  const out = (one) => swarm.program.stored(swarm, [one]).out[0];
  const mine = out(slot);
  return [0, 1, 2, 3, 4, 5].some((d) => {
    const other = swarm.shape.neighbour(slot, d);
    return (mine >> d) & 1 && swarm.has(other) && (out(other) >> opposite(d)) & 1;
  });
}
