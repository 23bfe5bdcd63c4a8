/** What is known of an algorithm beyond its code. With it, `verify` checks more and can visit less. */

/** A condition that holds of a configuration if it holds of each particle and of each edge. It is given registers. */
export interface Constraint {
  particle(register: Int32Array): boolean;
  edge(one: Int32Array, port: number, other: Int32Array, back: number): boolean;
}

/** A property, by its name in JSON and in words. */
export interface Claim {
  property: string;
  statement: string;
}

/** An algorithm that has a theory does not depend on how ports are labelled. */
export interface Theory {
  /** What its configurations are called. */
  noun: string;
  /** By the kind of configuration that would refute it. */
  claims: {
    /** Final, and not valid. */
    stuck: Claim;
    /** Valid, and not final. */
    restless: Claim;
    /** Valid, without exactly one leader. */
    misled: Claim;
    /** Unable to reach a valid one. */
    trapped: Claim;
  };
  /** Every valid configuration meets this, so the checker need not be asked about the others. */
  candidates: Constraint;
  /** One activation of everyone brings this about, moves made one at a time keep it, and a blank start meets it. */
  tidy: Constraint;
  /** What a leader is called. */
  leader: string;
}
