/** What an algorithm is, to someone who writes one. docs/algorithms.md teaches it. */

/** A value of a variable. */
export type Value = string | number | boolean | null;

/** A register: a value for each variable, and for each port variable a list of values by port. */
export type Variables = Record<string, Value | readonly Value[]>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- So that a register's type is optional.
export type Untyped = Record<string, any>;

/** The particle behind a port. */
export interface Neighbour<Register = Untyped> {
  readonly register: Readonly<Register>;
  /** Its port to this particle. */
  readonly back: number;
  /** With `triangles`: its port to the particle behind this one's port + 1, or null if there is none or views are corrupt. */
  readonly next?: number | null;
  /** The same for port - 1. */
  readonly previous?: number | null;
}

/** A particle as `check` sees it. */
export interface Particle<Register = Untyped, At = readonly [q: number, r: number]> {
  readonly at: At;
  readonly register: Readonly<Register>;
  /** By port; null for an empty one. */
  readonly neighbours: readonly ((Neighbour<Register> & { readonly at: At }) | null)[];
}

/** How a particle is shown. */
export interface Drawing {
  /** A place in the palette, counted from 0. */
  colour?: number;
  label?: Value;
  /** By port, whether an arrow leaves by it. */
  arrows?: readonly unknown[];
}

/** What a particle may count on, beyond its ports. `root` and `ids` put `root` and `id` into every register. */
export type Assumption = 'root' | 'ids' | 'chirality' | 'compass';

/** Equally likely outcomes of one activation. The second half lets a caller read a key of whatever `step` returned. */
type Outcomes<Register> = readonly (Partial<Register> | undefined | null)[] & Partial<Register>;

/** An algorithm for particles that stay where they are. It needs `check`, `leader` or both. */
export interface Algorithm<Register = Untyped, At = readonly [q: number, r: number]> {
  name: string;
  /** Each with all its values. The first is the blank one. */
  variables?: Record<string, readonly Value[]>;
  /** One for each port. On an empty port it has the blank value. */
  portVariables?: Record<string, readonly Value[]>;
  /** Runs the paper's views underneath, which give each neighbour `next` and `previous`. */
  triangles?: boolean;
  /** The default for `--init`, if the algorithm is not self-stabilising. */
  start?: 'random' | 'links' | 'blank';
  assumes?: readonly Assumption[];
  /** False if it never stops. `check` and `leader` then describe its legitimate configurations. */
  silent?: boolean;
  /** One activation. It is pure, and returns the variables that it sets, or nothing, or a list of outcomes to draw from. */
  step(
    me: Readonly<Register>,
    neighbours: readonly (Neighbour<Register> | null)[],
  ): Partial<Register> | Outcomes<Register> | undefined | void;
  /** What is wrong with the swarm, and where; or nothing if the goal is met. */
  check?(particles: readonly Particle<Register, At>[]): string | null | undefined | void;
  leader?(register: Readonly<Register>): boolean;
  draw?(register: Readonly<Register>): Drawing | undefined | void;
}

/** What the default of a parameter may depend on. `degree` is the most neighbours of one particle. */
export interface ShapeFacts {
  readonly size: number;
  readonly diameter: number;
  readonly degree: number;
}
