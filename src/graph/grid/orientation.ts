/** On the grid an orientation is a number: the direction of port 0, plus 6 if the ports are numbered clockwise. */
import type { Random } from '../../base/random.js';

export const ORIENTATIONS = 12;

export function orient(rotation: number, mirrored: boolean): number {
  return rotation + (mirrored ? 6 : 0);
}

/** For a particle that is added, which only the grid allows. */
export function drawOrientation(random: Random, { chirality = false, compass = false }): number {
  return random.below(compass ? 1 : chirality ? ORIENTATIONS / 2 : ORIENTATIONS);
}

export function rotationOf(orientation: number): number {
  return orientation % 6;
}

export function isMirrored(orientation: number): boolean {
  return orientation >= 6;
}

/** By orientation. */
export const DIRECTIONS_BY_PORT = Array.from({ length: ORIENTATIONS }, (_, orientation) =>
  [0, 1, 2, 3, 4, 5].map((port) => (isMirrored(orientation) ? orientation - port : orientation + port) % 6),
);
export const PORTS_BY_DIRECTION = DIRECTIONS_BY_PORT.map((all) => all.map((_, direction) => all.indexOf(direction)));
