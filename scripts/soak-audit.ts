import assert from 'node:assert/strict';
import { toConfigurationFile } from '../src/graph/configuration.js';
import { shapeFor, type Room } from '../src/graph/room.js';
import { loadAlgorithm } from '../src/program/loading/load.js';
import type { Program } from '../src/program/program.js';
import type { Observer } from '../src/swarm/events.js';
import { Auditor } from '../src/trace/auditor.js';
import { replay } from '../src/trace/replay.js';
import type { Workload } from './soak-workloads.js';

/** Replays a trace, judges each verdict on the registers of its moment, and gives the number that were a success. */
export async function audit(trace: string, workload: Workload): Promise<number> {
  let successes = 0;
  const observe = (room: Room, program: Program): Observer => {
    const auditor = new Auditor(program, shapeFor(room));
    const { swarm, activity } = auditor.execution;
    return (event) => {
      auditor.apply(event);
      if (event.type !== 'verdict') return;
      assert.equal(event.outcome, activity.obstructed ? 'blocked' : workload.outcome, `at ${event.t} ms of ${trace}`);
      if (event.outcome === 'blocked') return;
      workload.judge(toConfigurationFile(swarm.configuration()), event.leader);
      successes++;
    };
  };
  await replay(trace, { observe, program: loadAlgorithm(workload.algorithm) });
  return successes;
}
