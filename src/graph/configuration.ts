import { directionsOf, type Cell } from './grid/cell.js';
import type { Shape } from './grid/grid.js';

/** In `Configuration.rotation` and `mirrored`: this particle's was not given. */
export const UNSET = -1;

/** How a file or a host says which algorithm it is for. It is never enough to run code. */
export interface Signature {
  readonly name: string;
  /** A digest of its source. Null for a built-in algorithm, and where none was stated. */
  readonly fingerprint: string | null;
}

type Stored = string | number | boolean | null;

/** A particle's variables. A port variable has a value for each lattice direction, from east anticlockwise. */
export type StoredVariables = Record<string, Stored | readonly Stored[]>;

/** A shape and whatever else is known of its particles, by index. */
export interface Configuration {
  algorithm?: Signature;
  shape: Shape;
  /** Each particle's outgoing directions as a mask of 6 bits. Absent if no links were given. */
  out?: Uint8Array;
  /** For any algorithm but the election. Absent if none were given. */
  variables?: (StoredVariables | undefined)[];
  /** The direction of port 0. */
  rotation?: Int8Array;
  /** 1 if ports are numbered clockwise. */
  mirrored?: Int8Array;
}

export interface ParticleEntry {
  at: Cell;
  /** The lattice directions, 0 to 5, of its outgoing edges. */
  out?: number[];
  /** For any algorithm but the election. */
  variables?: StoredVariables;
  /** The lattice direction of its port 0. */
  rotation?: number;
  /** Whether its ports are numbered clockwise. */
  mirrored?: boolean;
}

/** A configuration as it is stored. */
export interface ConfigurationFile {
  format: 1;
  /** The name of the algorithm whose variables these are. */
  algorithm?: string;
  fingerprint?: string;
  particles: ParticleEntry[];
}

export function particleEntry(
  { shape, out, variables, rotation, mirrored }: Configuration,
  index: number,
): ParticleEntry {
  const entry: ParticleEntry = { at: shape.cell(index) };
  if (out) entry.out = directionsOf(out[index]);
  if (variables?.[index]) entry.variables = variables[index];
  if (rotation && rotation[index] !== UNSET) entry.rotation = rotation[index];
  if (mirrored && mirrored[index] !== UNSET) entry.mirrored = mirrored[index] === 1;
  return entry;
}

export function toConfigurationFile(configuration: Configuration): ConfigurationFile {
  const particles = Array.from({ length: configuration.shape.size }, (_, i) => particleEntry(configuration, i));
  const { name, fingerprint } = configuration.algorithm ?? {};
  return { format: 1, ...(name && { algorithm: name }), ...(fingerprint && { fingerprint }), particles };
}

/** The text of a configuration file, one particle a line. */
export function formatConfiguration(configuration: Configuration): string {
  const { particles, ...top } = toConfigurationFile(configuration);
  const keys = Object.entries(top).map(([key, value]) => `"${key}": ${JSON.stringify(value)}, `);
  const lines = particles.map((entry) => `  ${JSON.stringify(entry)}`);
  return `{${keys.join('')}"particles": [\n${lines.join(',\n')}\n]}\n`;
}
