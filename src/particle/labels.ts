/**
 * What a particle senses: its ports, which of them are occupied, and the neighbour's port for each edge. It is a list by
 * port, of `NO_NEIGHBOUR` or what `edgeTo` gives. Where the paper's views are used, it is the word that a view holds: 3
 * bits for each of 6 ports, with 6 or 7 for an empty one.
 */
export type Labels = readonly number[] | number;

export const NO_NEIGHBOUR = -1;
const VIEW_PORTS = 6;

/** What is sensed of a neighbour: its port for this edge, and how many ports it has. */
export function edgeTo(back: number, ports: number): number {
  return back | (ports << 5);
}

/** Adds the neighbour's ports to the particles behind the next port and the previous one. */
export function withTriangles(edge: number, next: number, previous: number): number {
  return edge | ((next & 31) << 10) | ((previous & 31) << 15);
}

export function nextAt(labels: readonly number[], port: number): number {
  return (labels[port] >> 10) & 31;
}

export function previousAt(labels: readonly number[], port: number): number {
  return (labels[port] >> 15) & 31;
}

/** The word for a list of 6. */
export function pack(edges: readonly number[]): number {
  let word = 0;
  for (let port = 0; port < VIEW_PORTS; port++) word |= (edges[port] & 7) << (3 * port);
  return word;
}

/** `labelAt` for a word. It is small enough for V8 to inline wherever it is called. */
export function labelInWord(word: number, port: number): number {
  return (word >> (3 * port)) & 7;
}

export function portCount(labels: Labels): number {
  return typeof labels === 'number' ? VIEW_PORTS : labels.length;
}

/** The neighbour's label for the edge at an occupied port. */
export function labelAt(labels: Labels, port: number): number {
  return typeof labels === 'number' ? labelInWord(labels, port) : labels[port] & 31;
}

/** How many ports that neighbour has, and so how long its port variables are. */
export function portCountAt(labels: Labels, port: number): number {
  return typeof labels === 'number' ? VIEW_PORTS : (labels[port] >> 5) & 31;
}

export function isOccupied(labels: Labels, port: number): boolean {
  return typeof labels === 'number' ? labelInWord(labels, port) < VIEW_PORTS : labels[port] >= 0;
}

/** By half of a word, which of its three ports are occupied. */
const OCCUPIED = Uint8Array.from({ length: 512 }, (_, half) =>
  [0, 1, 2].reduce((mask, port) => mask | (Number(isOccupied(half, port)) << port), 0),
);

/** As a mask. */
export function occupiedPorts(labels: Labels): number {
  return typeof labels === 'number' ? OCCUPIED[labels & 511] | (OCCUPIED[labels >> 9] << 3) : occupiedInList(labels);
}

function occupiedInList(labels: readonly number[]): number {
  let mask = 0;
  for (let port = 0; port < labels.length; port++) if (labels[port] >= 0) mask |= 1 << port;
  return mask;
}
