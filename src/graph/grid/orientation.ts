/** How a particle's ports lie on the lattice: its rotation (0 to 5), plus 6 if it is mirrored. */
export type Orientation = number;

export const ORIENTATIONS = 12;

export function orient(rotation: number, mirrored: boolean): Orientation {
  return rotation + (mirrored ? 6 : 0);
}

export function rotationOf(orientation: Orientation): number {
  return orientation % 6;
}

export function isMirrored(orientation: Orientation): boolean {
  return orientation >= 6;
}

export function directionOfPort(orientation: Orientation, port: number): number {
  return (isMirrored(orientation) ? orientation - port : orientation + port) % 6;
}

export function portOfDirection(orientation: Orientation, direction: number): number {
  return (isMirrored(orientation) ? orientation - direction : direction - orientation + 6) % 6;
}

/** Turns a mask of ports into a mask of directions. */
export function directionsOfPorts(orientation: Orientation, ports: number): number {
  let directions = 0;
  for (let port = 0; port < 6; port++) directions |= ((ports >> port) & 1) << directionOfPort(orientation, port);
  return directions;
}

/** Turns a mask of directions into a mask of ports. */
export function portsOfDirections(orientation: Orientation, directions: number): number {
  let ports = 0;
  for (let port = 0; port < 6; port++) ports |= ((directions >> directionOfPort(orientation, port)) & 1) << port;
  return ports;
}
