/** The program of a sweep's threads. Each does one run at a time. */
import { AlgorithmError, InputError } from '../base/errors.js';
import { SILENT } from '../base/log.js';
import { isSeeded } from '../graph/generate.js';
import { tuneHeap } from '../runtime/heap.js';
import { HostProcesses } from '../runtime/host-processes.js';
import { Run } from '../runtime/run.js';
import { commandLine } from '../scenario/command-line.js';
import type { Scenario } from '../scenario/scenario.js';
import { serve } from '../threads/worker-side.js';
import { digestOf, hasRandomShape, scenarioOf, type Combination } from './plan.js';
import { fieldsOf, REFUSED, type Fields } from './row.js';
import type { Batch } from './run-sweep.js';

const CHANGED = 'a shape, script or algorithm file has changed since the sweep began';

tuneHeap();
const processes = new HostProcesses(true);
let current: Run | undefined;
let command = '';
let stopped = false;

const inRun = ({ message }: AlgorithmError): AlgorithmError =>
  new AlgorithmError(`${message}\nThe run was: ${command}`);

/** The plan has loaded it before, so only a change of its files can make this fail, or a shape that this seed draws. */
function reload(combination: Combination, seed: number): Scenario {
  try {
    const scenario = scenarioOf(combination.given, seed);
    if (digestOf(scenario) === combination.digest) return scenario;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isDrawn = isSeeded(String(combination.given.shape?.value)) && !(error instanceof AlgorithmError);
    throw new InputError(`${isDrawn ? `seed ${seed}` : CHANGED}: ${error.message}`);
  }
  throw new InputError(CHANGED);
}

/** Only a random shape depends on the seed, so with any other a batch loads its scenario once. */
function following(scenario: Scenario, combination: Combination): Scenario {
  const seed = scenario.seed + 1;
  if (hasRandomShape(scenario)) return reload(combination, seed);
  return { ...scenario, seed, options: { ...scenario.options, seed } };
}

async function perform(scenario: Scenario): Promise<Fields> {
  command = commandLine(scenario);
  try {
    current = await Run.open(scenario, { log: SILENT, processes });
    if (stopped) current.interrupt();
    return { ...fieldsOf(await current.finish()), command };
  } catch (error) {
    if (error instanceof AlgorithmError) throw inRun(error);
    if (!(error instanceof InputError)) throw new Error(`this run failed: ${command}`, { cause: error });
    return { outcome: REFUSED, runtime: scenario.runtime, explanation: error.message, command };
  }
}

/** It does at least one run. Those that it has done are reported, even if the next fails. */
async function performSome(
  { combination, seed, count, withinMs }: Batch,
  report: (finished: Fields[]) => void,
): Promise<void> {
  const finished: Fields[] = [];
  const endMs = performance.now() + withinMs;
  try {
    for (let scenario = reload(combination, seed); ; scenario = following(scenario, combination)) {
      finished.push(await perform(scenario));
      if (finished.length === count || stopped || performance.now() > endMs) break;
    }
  } finally {
    report(finished);
  }
}

function stop(): void {
  stopped = true;
  current?.interrupt();
}

serve({ perform: performSome, stop, close: () => processes.close(), explain: inRun });
