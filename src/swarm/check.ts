import type { Configuration } from '../graph/configuration.js';
import type { Name } from '../graph/name.js';
import { isOffGrid, topologyOf } from '../graph/topology.js';
import type { Program, Violation } from '../program/program.js';
import { requireConstants } from './constants.js';
import { initialSwarm } from './start.js';

/** What an algorithm's checker makes of a configuration. */
export interface Check<Rule = string, At = Name> {
  format: 1;
  /** Whether the algorithm's goal is met. */
  valid: boolean;
  /** The one leader of a valid configuration, or null. */
  leader: At | null;
  size: number;
  /** Only off the grid. */
  edges?: number;
  components: number;
  holes: number;
  /** The particles that claim to lead. In the election, they are those with no outgoing edge. */
  sinks: At[];
  violations: Violation<Rule, At>[];
}

export function check(
  program: Program,
  configuration: Configuration,
  topology = topologyOf(configuration.shape),
): Check {
  requireConstants(program.layout, configuration);
  const { size } = configuration.shape;
  const { components, holes } = topology;
  const edges = isOffGrid(topology) ? { edges: configuration.shape.countEdges() } : {};
  const { broken, violations, leaders } = initialSwarm(program, configuration, 'given').judge(Infinity);
  const leader = broken === 0 && leaders?.length === 1 ? leaders[0] : null;
  return {
    format: 1,
    valid: broken === 0,
    leader,
    size,
    ...edges,
    components,
    holes,
    sinks: leaders ?? [],
    violations,
  };
}
