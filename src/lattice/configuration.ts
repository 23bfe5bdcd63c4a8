import { directionsOf, type Cell } from './cell.js';
import type { Shape } from './shape.js';

/** In `Configuration.rotation` and `mirrored`: this particle's was not given. */
export const UNSET = -1;

/** A shape and whatever else is known of its particles, by index. */
export interface Configuration {
  shape: Shape;
  /** Each particle's outgoing directions as a mask of 6 bits. Absent if no links were given. */
  out?: Uint8Array;
  /** The direction of port 0. */
  rotation?: Int8Array;
  /** 1 if ports are numbered clockwise. */
  mirrored?: Int8Array;
}

export interface ParticleEntry {
  at: Cell;
  /** The lattice directions, 0 to 5, of its outgoing edges. */
  out?: number[];
  /** The lattice direction of its port 0. */
  rotation?: number;
  /** Whether its ports are numbered clockwise. */
  mirrored?: boolean;
}

/** A configuration as it is stored. */
export interface ConfigurationFile {
  format: 1;
  particles: ParticleEntry[];
}

function particleEntry({ shape, out, rotation, mirrored }: Configuration, index: number): ParticleEntry {
  const entry: ParticleEntry = { at: shape.cell(index) };
  if (out) entry.out = directionsOf(out[index]);
  if (rotation && rotation[index] !== UNSET) entry.rotation = rotation[index];
  if (mirrored && mirrored[index] !== UNSET) entry.mirrored = mirrored[index] === 1;
  return entry;
}

export function toConfigurationFile(configuration: Configuration): ConfigurationFile {
  const particles = Array.from({ length: configuration.shape.size }, (_, i) => particleEntry(configuration, i));
  return { format: 1, particles };
}

/** The text of a configuration file, one particle a line. */
export function formatConfiguration(configuration: Configuration): string {
  const lines = toConfigurationFile(configuration).particles.map((entry) => `  ${JSON.stringify(entry)}`);
  return `{"format": 1, "particles": [\n${lines.join(',\n')}\n]}\n`;
}
