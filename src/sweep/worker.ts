/** The program of a sweep's threads. Each does one run at a time. */
import { parentPort, workerData } from 'node:worker_threads';
import { answerWatchdog } from '../program/mistakes/watchdog.js';
import { AlgorithmError, InputError } from '../base/errors.js';
import { SILENT } from '../base/log.js';
import { tuneHeap } from '../runtime/heap.js';
import { HostProcesses } from '../runtime/host-processes.js';
import { Run } from '../runtime/run.js';
import { commandLine } from '../scenario/command-line.js';
import type { Scenario } from '../scenario/scenario.js';
import { digestOf, hasRandomShape, scenarioOf } from './plan.js';
import { fieldsOf, REFUSED, type Fields } from './row.js';
import { BATCH_MS, type Answer, type Batch, type Job, type Reply } from './thread.js';

const CHANGED = 'a shape, script or algorithm file has changed since the sweep began';

tuneHeap();
const port = parentPort!;
const processes = new HostProcesses(true);
let current: Run | undefined;
let command = '';
let stopped = false;

const inRun = ({ message }: AlgorithmError): string => `${message}\nThe run was: ${command}`;
answerWatchdog(workerData as Int32Array, (error) => port.postMessage({ endless: inRun(error) } satisfies Answer));

/** The plan has loaded it before, so only a change of its files can make this fail. */
function reload({ combination, seed }: Job): Scenario {
  try {
    const scenario = scenarioOf(combination.given, seed);
    if (digestOf(scenario) === combination.digest) return scenario;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${CHANGED}: ${error.message}`) : error;
  }
  throw new InputError(CHANGED);
}

/** Only a random shape depends on the seed, so with any other a batch loads its scenario once. */
function following(scenario: Scenario, { combination }: Job): Scenario {
  const seed = scenario.seed + 1;
  if (hasRandomShape(scenario)) return reload({ combination, seed });
  return { ...scenario, seed, options: { ...scenario.options, seed } };
}

async function perform(scenario: Scenario): Promise<Fields> {
  command = commandLine(scenario);
  try {
    current = await Run.open(scenario, { log: SILENT, processes });
    if (stopped) current.interrupt();
    return { ...fieldsOf(await current.finish()), command };
  } catch (error) {
    if (error instanceof AlgorithmError) throw new AlgorithmError(inRun(error));
    if (!(error instanceof InputError)) throw new Error(`this run failed: ${command}`, { cause: error });
    return { outcome: REFUSED, runtime: scenario.runtime, explanation: error.message, command };
  }
}

/** It does at least one run, and none after one that fails. */
async function performSome(batch: Batch): Promise<Reply[]> {
  const replies: Reply[] = [];
  const endMs = performance.now() + BATCH_MS;
  try {
    for (let scenario = reload(batch); ; scenario = following(scenario, batch)) {
      replies.push({ fields: await perform(scenario) });
      if (replies.length === batch.count || stopped || performance.now() > endMs) break;
    }
  } catch (error) {
    replies.push(error instanceof InputError ? { complaint: error.message } : { error });
  }
  return replies;
}

port.on('message', (order: Batch | 'stop' | 'end') => {
  if (order === 'stop') {
    stopped = true;
    current?.interrupt();
  } else if (order === 'end') void processes.close().then(() => port.postMessage(null));
  else void performSome(order).then((replies) => port.postMessage(replies));
});
