import { printable } from '../../base/markup.js';
import type { Coordinator } from '../../coordinator/coordinator.js';
import { toConfigurationFile } from '../../graph/configuration.js';
import type { Name } from '../../graph/name.js';
import { NONE } from '../../graph/shape.js';
import { isInClass, topologyOf } from '../../graph/topology.js';
import { linesOf } from '../../swarm/script.js';
import type { ScenarioBuilder } from './scenario-builder.js';

/** JSON on one line, which is YAML too. */
function json(value: unknown): string {
  return JSON.stringify(value, null, 1).replace(/,\n */g, ', ').replace(/\n */g, '');
}

/** The scenario file for a builder that has caught up with its coordinator. */
export function scenarioText(coordinator: Coordinator, builder: ScenarioBuilder): string {
  const { settings, daemon, execution } = coordinator;
  const { start, init, faults } = builder;
  const { algorithm, fingerprint, parameters, maxPorts, particles } = toConfigurationFile(start);
  const { name, probability, script: played } = settings.daemon;
  const { delay, loss, duplicate, fifo } = settings.network;
  // A script may name only particles that the scenario has or adds.
  const isKnown = (at: Name): boolean => builder.execution.swarm.shape.find(at) !== NONE;
  const script =
    played && linesOf({ ...played, steps: played.steps.map((step) => step.filter(({ at }) => isKnown(at))) });
  const options = {
    format: 1,
    algorithm,
    fingerprint,
    param: parameters,
    observe: execution.legitimacy !== null && settings.observe,
    runtime: 'virtual',
    seed: settings.seed,
    init: init !== 'given' && init,
    'any-shape': !isInClass(topologyOf(start.shape)),
    daemon: script ? { script } : name !== 'async' && [name, probability ?? []].flat().join(':'),
    wait: daemon.wait !== 'auto' && `${daemon.wait}ms`,
    blind: settings.blind,
    delay: delay.meanMs > 0 && delay.text,
    loss: loss > 0 && loss,
    duplicate: duplicate > 0 && duplicate,
    fifo,
  };
  const resume = `- ${json(builder.next('resume'))}`;
  const ending = daemon.held
    ? ['# A run that ends on hold counts as blocked. To let the daemon go on, add:', `# ${resume}`]
    : [resume];
  return [
    '# A run from the dashboard, with the daemon held and every move given as a step. On the page it stood so:',
    `# ${printable(coordinator.status(0).explanation)}`,
    '#',
    `#   gouda run FILE${fingerprint ? ' --algorithm THE-FILE-OF-THE-ALGORITHM' : ''}`,
    ...Object.entries(options).flatMap(([key, value]) =>
      value === undefined || value === false ? [] : `${key}: ${json(value)}`,
    ),
    'shape:',
    '  format: 1',
    ...(maxPorts ? [`  maxPorts: ${maxPorts}`] : []),
    '  particles:',
    ...particles.map((particle) => `    - ${json(particle)}`),
    'fault:',
    ...faults.map((fault) => `  - ${json(fault)}`),
    ...(execution.activity.activable > 0 ? ending.map((line) => `  ${line}`) : []),
    '',
  ].join('\n');
}
