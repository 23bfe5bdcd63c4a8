import { InputError, quote, within } from '../../base/errors.js';
import { formatCount, plural } from '../../base/quantities.js';
import { MAX_NEIGHBOURS, MAX_NODES, requireName, type Adjacency, type Place } from '../../graph/named/adjacency.js';
import type { Note } from '../notes.js';

export function complaintAt(line: number, cause: string): InputError {
  return new InputError(`line ${line}: ${cause}`);
}

/** Collects the graphs of one file, and holds them to the limits. Every format is read into it. */
export class GraphBuilder {
  private readonly graphs: Adjacency[] = [];
  private readonly omissions = new Map<string, { count: number; line: number }>();
  private readonly remarks = new Map<string, string>();
  private nodesInFile = 0;

  private indices = new Map<string, number>();
  private names: string[] = [];
  private neighbours: number[][] = [];
  private places = new Map<number, Place>();

  /** The index of a node, which is added if it is new. */
  node(name: string, line: number): number {
    const known = this.indices.get(name);
    if (known !== undefined) return known;
    within(`line ${line}`, () => requireName(name));
    if (++this.nodesInFile > MAX_NODES) {
      throw complaintAt(line, `the file is over the limit of ${formatCount(MAX_NODES)} nodes`);
    }
    this.indices.set(name, this.names.length);
    this.neighbours.push([]);
    return this.names.push(name) - 1;
  }

  edge(a: number, b: number, line: number): void {
    if (a === b) return this.passOver('self-loop', line);
    if (this.neighbours[a].includes(b)) return this.passOver('repeated edge', line);
    this.link(a, b, line);
    this.link(b, a, line);
  }

  arc(from: number, to: number, line: number): void {
    this.remark('arcs', 'arcs are read both ways');
    this.edge(from, to, line);
  }

  place(node: number, place: Place): void {
    this.places.set(node, place);
  }

  /** Tells how something was read, once for each `kind`. */
  remark(kind: string, text: string): void {
    if (!this.remarks.has(kind)) this.remarks.set(kind, text);
  }

  /** Counts something that is not read, for one note about all of its kind. */
  passOver(noun: string, line: number): void {
    const omission = this.omissions.get(noun) ?? { count: 0, line };
    omission.count++;
    this.omissions.set(noun, omission);
  }

  /** The next node starts another graph. */
  endGraph(line: number): void {
    const { names, neighbours, places } = this;
    if (names.length === 0) throw complaintAt(line, 'the graph has no nodes');
    this.graphs.push({ names, neighbours, ...(places.size > 0 && { places: names.map((_, i) => places.get(i)) }) });
    this.indices = new Map();
    this.names = [];
    this.neighbours = [];
    this.places = new Map();
  }

  finish(note: Note): Adjacency[] {
    if (this.graphs.length === 0) throw complaintAt(1, 'the file holds no graph');
    for (const text of this.remarks.values()) note(text);
    for (const [noun, { count, line }] of this.omissions) {
      note(`${plural(count, noun)} ${count === 1 ? 'is passed over,' : 'are passed over, the first'} on line ${line}`);
    }
    return this.graphs;
  }

  private link(from: number, to: number, line: number): void {
    if (this.neighbours[from].push(to) <= MAX_NEIGHBOURS) return;
    throw complaintAt(line, `node ${quote(this.names[from])} has over the limit of ${MAX_NEIGHBOURS} neighbours`);
  }
}
