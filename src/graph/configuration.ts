import { membersOf } from '../particle/masks.js';
import { isMirrored, rotationOf } from './grid/orientation.js';
import type { Name } from './name.js';
import type { Place } from './named/adjacency.js';
import { NamedGraph } from './named/named-graph.js';
import {
  entryOfOrientation,
  type Choose,
  type Orientation,
  type OrientationEntry,
  type PortRules,
} from './orientation.js';
import type { ParameterValues, Setting, Shape } from './shape.js';

/** In `Configuration.rotation` and `mirrored`: this particle's was not given. */
export const UNSET = -1;

/** How a file or a host says which algorithm it is for. It is never enough to run code. */
export interface Signature {
  readonly name: string;
  /** A digest of its source. Null for a built-in algorithm, and where none was stated. */
  readonly fingerprint: string | null;
}

type Stored = string | number | boolean | null;

/** A particle's variables. A port variable has a value for each side: on the grid, from east anticlockwise. */
type StoredVariables = Record<string, Stored | readonly Stored[]>;

/** A shape and whatever else is known of its particles, by index. */
export interface Configuration {
  algorithm?: Signature;
  /** Those that are left out have their defaults. */
  parameters?: ParameterValues;
  /** The index of the particle that `--root` names. A file holds its root among the variables. */
  root?: number;
  shape: Shape;
  /** The sides of each particle's outgoing edges, as a mask. Absent if no links were given. */
  out?: Int32Array;
  /** For any algorithm but the election. Absent if none were given. */
  variables?: (StoredVariables | undefined)[];
  /** The direction of port 0. */
  rotation?: Int8Array;
  /** 1 if ports are numbered clockwise. */
  mirrored?: Int8Array;
  /** Off the grid, in place of those two. */
  ports?: OrientationEntry['ports'][];
  /** Off the grid, if a particle with more ports than any of these was removed. */
  maxPorts?: number;
}

export interface ParticleEntry<At = Name> extends OrientationEntry {
  at: At;
  /** Off the grid: its neighbours, in the order in which its port variables go. */
  neighbours?: string[];
  /** Off the grid: where it is drawn, with y upwards. */
  pos?: Place;
  /** Its outgoing edges: on the grid their directions, 0 to 5, and elsewhere the neighbours' names. */
  out?: At extends string ? string[] : number[];
  /** For any algorithm but the election. */
  variables?: StoredVariables;
}

/** A configuration as it is stored. */
export interface ConfigurationFile<At = Name> {
  format: 1;
  /** The name of the algorithm whose variables these are. */
  algorithm?: string;
  fingerprint?: string;
  /** The values of that algorithm's parameters. */
  parameters?: ParameterValues;
  /** Off the grid: how many ports a register has room for, if that is more than any particle has. */
  maxPorts?: number;
  particles: ParticleEntry<At>[];
}

/** As much of a particle's orientation as the configuration gives. */
export function givenOrientation({ rotation, mirrored, ports }: Configuration, index: number): OrientationEntry {
  const entry: OrientationEntry = {};
  if (ports?.[index]) entry.ports = ports[index];
  if (rotation && rotation[index] !== UNSET) entry.rotation = rotation[index];
  if (mirrored && mirrored[index] !== UNSET) entry.mirrored = mirrored[index] === 1;
  return entry;
}

/** Ports that are given may be more than the shape needs, where neighbours were removed. */
export function settingOf({ shape, ports = [], maxPorts = 0 }: Configuration, triangles: boolean): Setting {
  const setting = shape.setting(triangles);
  if (setting.views) return setting;
  return {
    ...setting,
    ports: ports.reduce((most, one) => Math.max(most, one?.length ?? 0), Math.max(setting.ports, maxPorts)),
  };
}

/** Numbers the ports of every particle. */
export function orientationsOf(configuration: Configuration, rules: PortRules, choose: Choose): Orientation[] {
  const { shape } = configuration;
  const orientations = new Array<Orientation>(shape.size);
  for (let i = 0; i < shape.size; i++)
    orientations[i] = shape.orient(i, givenOrientation(configuration, i), rules, choose);
  return orientations;
}

/** Orientations as a configuration holds them, with what they do not show of their setting. */
export function storedOrientations(
  orientations: readonly Orientation[],
  setting: Setting,
): Pick<Configuration, 'rotation' | 'mirrored' | 'ports' | 'maxPorts'> {
  if (!setting.views) {
    const ports = orientations.map((one) => entryOfOrientation(one).ports!);
    return {
      ports,
      ...(ports.every(({ length }) => Math.max(1, length) < setting.ports) && { maxPorts: setting.ports }),
    };
  }
  return {
    rotation: Int8Array.from(orientations as number[], rotationOf),
    mirrored: Int8Array.from(orientations as number[], (orientation) => Number(isMirrored(orientation))),
  };
}

export function particleEntry(configuration: Configuration, index: number): ParticleEntry {
  const { shape, out, variables } = configuration;
  const entry: ParticleEntry = { at: shape.name(index) };
  if (shape instanceof NamedGraph) {
    const { names, neighbours, places } = shape.adjacency;
    entry.neighbours = neighbours[index].map((other) => names[other]);
    if (places?.[index]) entry.pos = places[index];
    if (out) entry.out = entry.neighbours.filter((_, side) => (out[index] >> side) & 1);
  } else if (out) entry.out = membersOf(out[index]);
  if (variables?.[index]) entry.variables = variables[index];
  return Object.assign(entry, givenOrientation(configuration, index));
}

export function toConfigurationFile(configuration: Configuration): ConfigurationFile {
  const particles = Array.from({ length: configuration.shape.size }, (_, i) => particleEntry(configuration, i));
  const { name, fingerprint } = configuration.algorithm ?? {};
  const { parameters, maxPorts } = configuration;
  return {
    format: 1,
    ...(name && { algorithm: name }),
    ...(fingerprint && { fingerprint }),
    ...(parameters && { parameters }),
    ...(maxPorts && { maxPorts }),
    particles,
  };
}

/** The text of a configuration file, one particle a line. */
export function formatConfiguration(configuration: Configuration): string {
  const { particles, ...top } = toConfigurationFile(configuration);
  const keys = Object.entries(top).map(([key, value]) => `"${key}": ${JSON.stringify(value)}, `);
  const lines = particles.map((entry) => `  ${JSON.stringify(entry)}`);
  return `{${keys.join('')}"particles": [\n${lines.join(',\n')}\n]}\n`;
}
