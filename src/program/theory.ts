/** What `verify` is to check of an algorithm, and what it may assume. The more is known, the less it need visit. */
import type { Labels } from '../particle/labels.js';

/** A condition that holds of a configuration if it holds of each particle and of each edge. It is given registers. */
export interface Constraint {
  particle(register: Int32Array, labels: Labels): boolean;
  edge(one: Int32Array, port: number, other: Int32Array, back: number): boolean;
}

/** A property, by its name in JSON and in words. */
export interface Claim {
  property: string;
  statement: string;
}

/**
 * How a configuration can refute a claim. One that is `stuck` is final and not valid. One that is `trapped` reaches no
 * target; under other fairness than Gouda's, that claim is about one that `diverges`, where a fair daemon can stay.
 * One that is `unclosed` is legitimate, and has a step to one that is not.
 */
export type Flaw = 'stuck' | 'validNotFinal' | 'notOneLeader' | 'trapped' | 'diverges' | 'unclosed';

export interface Theory {
  /** What its configurations are called, and what a leader is. */
  noun: string;
  leader: string;
  claims: Partial<Record<Flaw, Claim>>;
  /** The configurations that every other must be able to reach. */
  target: 'final' | 'valid' | 'legitimate';
  /** Whether its executions are the same however ports are labelled. */
  ignoresLabels: boolean;
  /** Every valid configuration meets this, so the checker need not be asked about the others. It needs the target `valid`. */
  candidates?: Constraint;
  /** One activation of everyone brings this about, moves made one at a time keep it, and a blank start meets it. */
  tidy?: Constraint;
}

/** What is claimed of an algorithm of which only the code is known. */
export const GENERAL_THEORY: Theory = {
  noun: 'configuration',
  leader: 'leader',
  claims: {
    stuck: { property: 'final-is-valid', statement: 'every final configuration meets the goal' },
    trapped: { property: 'reaches-final', statement: 'every configuration can reach a final one' },
  },
  target: 'final',
  ignoresLabels: false,
};

/** The same for one that never stops. */
export const NON_SILENT_THEORY: Theory = {
  ...GENERAL_THEORY,
  claims: {
    trapped: { property: 'converges', statement: 'every Gouda-fair execution reaches a legitimate configuration' },
    unclosed: { property: 'closure', statement: 'no step leaves the legitimate configurations' },
  },
  target: 'legitimate',
};
