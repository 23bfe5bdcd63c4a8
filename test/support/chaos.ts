import assert from 'node:assert/strict';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { roomOf, shapeFor } from '../../src/graph/room.js';
import { NONE } from '../../src/graph/shape.js';
import { labelAt } from '../../src/particle/labels.js';
import { Auditor } from '../../src/trace/auditor.js';
import { ALGORITHMS } from './chaos-algorithms.js';
import { chaosPlan, HEAVY_LOSSES, HEAVY_TAILS, optionsOf } from './chaos-plan.js';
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
  graph: 'a graph, with a stale read',
  graphElection: 'the election on a graph',
  graphRemoval: 'a node of a graph that was removed',
  rootKilled: 'a root that was killed',
  rootCorrupted: 'a root that was corrupted',
  ids: 'a particle with an id that was killed',
  idleCoin: 'a coin that drew no change',
  staleCoin: 'coins, with a stale read',
  stabilised: 'an algorithm that never stops',
  faultAtVerdict: 'a fault at the verdict of a swarm that still moves',
  ringRelapse: 'a swarm that never stops leaving its legitimate configurations',
};

export const chaosOptions = (seed) => optionsOf(chaosPlan(seed));

/** Runs a scenario that must succeed, audits every event as a replay would, and gives the hard cases that it met. */
export async function chaos(options) {
  const met = new Set<string>();
  const { algorithm = 'election' } = options;
  const { outcome, goal } = ALGORITHMS[algorithm];
  let auditor, hang, execution, last;
  const { result, configuration } = await simulate(options, (event, run) => {
    ({ execution } = run.coordinator);
    const { swarm } = execution;
    hang ??= setTimeout(() => run.interrupt(), HANG_MS);
    auditor ??= new Auditor(swarm.program, shapeFor(roomOf(swarm.shape)));
    for (const name of hardCasesIn(event, auditor.execution, run.coordinator.links.swarm)) met.add(name);
    if (event.type === 'fault' && last.outcome === 'stabilised') met.add('faultAtVerdict');
    auditor.apply((last = event));
    if (event.outcome === outcome && outcome === 'stabilised')
      goal(toConfigurationFile(swarm.configuration()), { root: options.root });
    if (event.type !== 'activation' || !event.moved) return;
    assertActivity(run.coordinator.execution);
    if (algorithm === 'election' && hasOutOutEdge(swarm, swarm.slotAt(event.at))) met.add('outOut');
  }).finally(() => clearTimeout(hang));

  assert.ok(result.outcome === outcome, `the outcome is ${result.outcome}`);
  goal(configuration, { leader: result.leader, root: options.root });
  assert.ok(auditor.execution.activity.rounds === result.rounds, 'the audit counts other rounds');
  assert.ok(Math.abs(execution.overheadMs) <= 1e-9 * result.elapsedMs, 'virtual time had an overhead');
  const isGraph = 'neighbours' in configuration.particles[0];
  const isStale = result.staleReads > 0;
  const ofRun = {
    staleRead: isStale,
    colouring: isStale && algorithm === 'colouring',
    graph: isStale && isGraph,
    graphElection: isGraph && algorithm === 'election',
    staleCoin: isStale && met.has('idleCoin'),
    stabilised: outcome === 'stabilised',
    [outcome === 'stabilised' ? 'ringRelapse' : 'relapse']: result.relapses > 0,
  };
  return [...met, ...Object.keys(ofRun).filter((name) => ofRun[name])];
}

/** The execution is as it was just before the event. */
function* hardCasesIn(event, { swarm, activity, midStep }, { delay, loss, retryAfterMs }) {
  const slot = event.at === undefined ? NONE : swarm.slotAt(event.at);
  if (event.type === 'down' && event.cause === 'killed') {
    if (activity.inFlight.has(slot)) yield 'midKill';
    if (swarm.isRoot(slot)) yield 'rootKilled';
    if (swarm.program.layout.id) yield 'ids';
  }
  if (event.type === 'write' && event.cause === 'corrupt' && swarm.isRoot(slot)) yield 'rootCorrupted';
  if (event.type === 'remove' && typeof event.at === 'string') yield 'graphRemoval';
  const isFresh = event.reads?.every((read) => !read?.stale) && !midStep;
  if (event.type === 'activation' && !event.moved && isFresh && swarm.tosses(slot)) yield 'idleCoin';
  if (event.type === 'write' && event.cause === 'set') {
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
  const out = swarm.program.layout.variable('out');
  const isOut = (one, port) => out.get(swarm.registers, one * swarm.words, port) === 1;
  return swarm
    .behindPorts(slot)
    .some((other, port) => other !== NONE && isOut(slot, port) && isOut(other, labelAt(swarm.labels[slot], port)));
}
