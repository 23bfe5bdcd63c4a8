/** In the paper's views a particle has 6 ports, and its labels are packed into one word, at 3 bits each. */
const VIEW_PORTS = 6;
/** In a list of edges, an empty port. */
export const NO_NEIGHBOUR = -1;
const NOT_PACKED = -1;
const NO_EDGES: readonly number[] = [];

/** Labels as they travel: on the grid packed, and elsewhere by port what `edgeTo` gives. */
export type LabelsData = number | readonly number[];

/** What is sensed of a neighbour: its port for this edge, and how many ports it has. */
export function edgeTo(back: number, ports: number): number {
  return back | (ports << 5);
}

/** What a particle senses: its ports, which of them are occupied, and the neighbour's port for each edge. */
export class Labels {
  /** Particles share those that are packed, of which there are 7 ** 6. */
  private static readonly shared = new Map<number, Labels>();
  /** The number of ports. */
  readonly count: number;
  /** As a mask. */
  readonly occupied: number;

  private constructor(
    readonly packed: number,
    private readonly edges: readonly number[],
  ) {
    this.count = packed === NOT_PACKED ? edges.length : VIEW_PORTS;
    let occupied = 0;
    for (let port = 0; port < this.count; port++) {
      const isEmpty = packed === NOT_PACKED ? edges[port] === NO_NEIGHBOUR : packedLabel(packed, port) >= VIEW_PORTS;
      if (!isEmpty) occupied |= 1 << port;
    }
    this.occupied = occupied;
  }

  static of(data: LabelsData): Labels {
    if (typeof data !== 'number') return new Labels(NOT_PACKED, data);
    let labels = Labels.shared.get(data);
    if (!labels) Labels.shared.set(data, (labels = new Labels(data, NO_EDGES)));
    return labels;
  }

  get data(): LabelsData {
    return this.packed === NOT_PACKED ? this.edges : this.packed;
  }

  isOccupied(port: number): boolean {
    return ((this.occupied >> port) & 1) === 1;
  }

  /** The neighbour's label for the edge at an occupied port. */
  at(port: number): number {
    return this.packed === NOT_PACKED ? this.edges[port] & 31 : packedLabel(this.packed, port);
  }

  /** How many ports that neighbour has, and so how long its port variables are. */
  countAt(port: number): number {
    return this.packed === NOT_PACKED ? (this.edges[port] >> 5) & 31 : VIEW_PORTS;
  }

  /** The port that comes `turn` after this one, going round. `turn` is from 0 to `count`. */
  after(port: number, turn: number): number {
    return port + turn < this.count ? port + turn : port + turn - this.count;
  }

  /** The same for each of a set of ports. */
  turned(ports: number, turn: number): number {
    return ((ports << turn) | (ports >> (this.count - turn))) & ((1 << this.count) - 1);
  }
}

/** One label of a packed word. It is 6 or 7 for an empty port. */
export function packedLabel(packed: number, port: number): number {
  return (packed >> (3 * port)) & 7;
}

/** Packs 6 edges. */
export function pack(edges: readonly number[]): number {
  let packed = 0;
  for (let port = 0; port < VIEW_PORTS; port++) packed |= (edges[port] & 7) << (3 * port);
  return packed;
}
