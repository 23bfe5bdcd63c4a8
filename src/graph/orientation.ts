import { MAX_PORTS } from '../particle/masks.js';
import { DIRECTIONS_BY_PORT, isMirrored, orient, PORTS_BY_DIRECTION, rotationOf } from './grid/orientation.js';

/** How a particle's ports are numbered: by port, the side that it is on, or -1. The grid's 12 ways go by a number. */
export type Orientation = number | readonly number[];

/** An orientation as files and events hold it. What is left out is drawn. */
export interface OrientationEntry {
  /** The lattice direction of its port 0. */
  rotation?: number;
  /** Whether its ports are numbered clockwise. */
  mirrored?: boolean;
  /** Off the grid, in place of those two: by port, the place of the neighbour in `neighbours`, or null for an empty one. */
  ports?: (number | null)[];
}

/** What an algorithm asks of the way in which ports are numbered. */
export interface PortRules {
  /** They go round each particle's triangles. */
  readonly triangles?: boolean;
  /** They go round the same way at every particle. */
  readonly chirality?: boolean;
  /** Port d faces direction d. */
  readonly compass?: boolean;
}

/** Gives a number below `bound`. It is `given`, if the user has made that choice. */
export type Choose = (bound: number, given?: number) => number;

export function sidesByPort(orientation: Orientation): readonly number[] {
  return typeof orientation === 'number' ? DIRECTIONS_BY_PORT[orientation] : orientation;
}

export function sideOfPort(orientation: Orientation, port: number): number {
  return sidesByPort(orientation)[port];
}

export function portsBySide(orientation: Orientation): readonly number[] {
  if (typeof orientation === 'number') return PORTS_BY_DIRECTION[orientation];
  if (orientation === IN_ORDER[orientation.length]) return orientation;
  return orientation.filter((side) => side >= 0).map((_, side) => orientation.indexOf(side));
}

export function portOfSide(orientation: Orientation, side: number): number {
  return typeof orientation === 'number' ? PORTS_BY_DIRECTION[orientation][side] : orientation.indexOf(side);
}

const IN_ORDER = Array.from({ length: MAX_PORTS + 1 }, (_, length) => Array.from({ length }, (_, port) => port));

/** The orientation in which each of this many ports is on the side with its number. */
export function inOrder(ports: number): Orientation {
  return IN_ORDER[ports];
}

/** Turns a mask of ports into a mask of sides. */
export function sidesOfPorts(orientation: Orientation, ports: number): number {
  const sides = sidesByPort(orientation);
  let mask = 0;
  for (let port = 0; port < sides.length; port++) if (sides[port] >= 0) mask |= ((ports >> port) & 1) << sides[port];
  return mask;
}

export function isSameOrientation(one: Orientation, other: Orientation): boolean {
  return one === other || String(sidesByPort(one)) === String(sidesByPort(other));
}

export function entryOfOrientation(orientation: Orientation): OrientationEntry {
  if (typeof orientation === 'number') return { rotation: rotationOf(orientation), mirrored: isMirrored(orientation) };
  return { ports: orientation.map((side) => (side < 0 ? null : side)) };
}

/** The reverse of `entryOfOrientation`. */
export function orientationOfEntry({ rotation = 0, mirrored = false, ports }: OrientationEntry): Orientation {
  return ports?.map((side) => side ?? -1) ?? orient(rotation, mirrored);
}
