import { SILENT } from '../../src/base/log.js';
import { toConfigurationFile } from '../../src/graph/configuration.js';
import { Run } from '../../src/runtime/run.js';
import { givenByObject } from '../../src/scenario/options.js';
import { loadScenario } from '../../src/formats/load.js';

/** Runs a scenario in this process, under `virtual` unless it says otherwise. `watch` gets each event and the run. */
export async function simulate(options, watch = undefined) {
  const scenario = loadScenario(givenByObject({ runtime: 'virtual', seed: 1, ...options }));
  const run = await Run.open(scenario, { log: SILENT, detail: true });
  const events = [];
  run.observe((event) => {
    events.push(event);
    watch?.(event, run);
  });
  const result = await run.finish();
  const of = (type) => events.filter((event) => event.type === type);
  return {
    result,
    events,
    of,
    run,
    configuration: toConfigurationFile(run.coordinator.execution.swarm.configuration()),
  };
}

export const range = (count) => Array.from({ length: count }, (_, i) => i + 1);
