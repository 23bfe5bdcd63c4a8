import { within } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import { legitimacyWords } from '../figure/style.js';
import { readConfiguration } from '../formats/shape-file.js';
import { formatName } from '../graph/name.js';
import { topologyOf } from '../graph/topology.js';
import { check } from '../swarm/check.js';
import { givesVariables, initialSwarm, programOfConfiguration } from '../swarm/start.js';
import { namedAlgorithm, type AlgorithmFlag } from './algorithm.js';
import { print } from './output.js';

/** Succeeds only for a valid configuration, with one leader if the algorithm elects. */
export function checkFile(file: string, flags: AlgorithmFlag & { json?: boolean }): number {
  const configuration = readConfiguration(file);
  const named = namedAlgorithm(flags);
  const program = within(file, () => programOfConfiguration(configuration, named));
  const topology = topologyOf(configuration.shape);
  const result = within(file, () => check(program, configuration, topology));
  const { valid, leader, size, edges, components, holes, sinks, violations } = result;
  const counts = [
    plural(size, 'particle'),
    ...(edges === undefined ? [] : [plural(edges, 'edge')]),
    plural(components, 'component'),
    plural(holes, 'hole'),
  ].join(', ');
  const blank = givesVariables(configuration, program) ? '' : ' The file gives no links or other variables.';
  const verdict = !valid
    ? `invalid: ${plural(violations.length, 'rule violation')}.${blank}`
    : leader
      ? `valid: ${formatName(leader)} is the leader.`
      : program.isLeader
        ? `valid, but with ${sinks.length === 0 ? 'no leader' : plural(sinks.length, 'leader')}.${blank}`
        : `valid: the goal of ${program.name} is met.`;
  const succeeds = leader !== null || (valid && !program.isLeader);
  const legitimacy = program.silent ? '' : ` It is ${legitimacyWords(succeeds)}.`;
  const swarm = valid && program.readsItself && program.silent ? initialSwarm(program, configuration, 'given') : null;
  const activable = swarm?.slots().filter((slot) => swarm.isActivable(slot)).length;
  const restless = activable ? ` It has not settled: ${plural(activable, 'particle')} can move.` : '';
  const lines = [
    ...violations.map(({ rule, message }) => `${rule}: ${message}`),
    counts,
    verdict + legitimacy + restless + program.caveat(topology),
  ];
  print(`${flags.json ? JSON.stringify(result) : lines.join('\n')}\n`);
  return succeeds ? 0 : 1;
}
