/** What the soak's swarms run. Each has 7 particles. */
import type { Outcome } from '../src/swarm/outcome.js';
import { assertElected, assertOneToken } from '../test/support/goals.js';

export interface Workload {
  algorithm: string;
  options: string[];
  outcome: Outcome;
  /** Its host is never killed, so that a leak in a host can show. */
  elder: string;
  root?: string;
  /** Throws unless the configuration bears out the verdict. */
  judge(configuration: { particles: object[] }, leader: unknown): void;
}

export const ELECTION: Workload = {
  algorithm: 'election',
  options: ['--shape', 'hexagon:1'],
  outcome: 'elected',
  elder: '0,0',
  judge: assertElected,
};

const ROOT = '0';

/** Reads in flight hold values too, so K is above twice the size. */
export const RING: Workload = {
  algorithm: 'examples/algorithms/dijkstra.ts',
  options: ['--shape', 'cycle:7', '--root', ROOT, '--param', 'K=15'],
  outcome: 'stabilised',
  elder: '1',
  root: ROOT,
  judge: (configuration) => assertOneToken(configuration, ROOT),
};
