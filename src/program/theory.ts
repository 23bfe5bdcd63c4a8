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

/** How a configuration can refute a claim. One that is `stuck` is final and not valid; one that is `trapped` reaches no target. */
export type Flaw = 'stuck' | 'validNotFinal' | 'notOneLeader' | 'trapped';

export interface Theory {
  /** What its configurations are called, and what a leader is. */
  noun: string;
  leader: string;
  claims: Partial<Record<Flaw, Claim>>;
  /** The configurations that every other must be able to reach. */
  target: 'final' | 'valid';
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
