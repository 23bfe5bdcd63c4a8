/** What there is to know about how an algorithm is shown. A style holds no user's code, so a page may have one. */
import type { Topology } from '../graph/topology.js';
import type { Labels } from '../particle/labels.js';
import type { Reads } from '../particle/rules.js';
import type { Face, Marker, Marks } from './marks.js';

/** Fills that take dark text in either theme: Paul Tol's light scheme for colour-blind readers, with grey first. */
export const PALETTE = ['DDDDDD', '77AADD', 'EE8866', '44BB99', 'EEDD88', 'FFAABB', '99DDFF', 'BBCC33', 'AAAA00'];

/** The most characters of a label. */
export const MAX_LABEL = 8;

/** How far the root's square stands off its disc, where an edge is 1 long. */
export const ROOT_MARGIN = 0.04;

/** The numbers that are plotted. The first three are the election's, and the others those of any other algorithm. */
export type Counts = Partial<Record<'undirected' | 'violations' | 'sinks' | 'activable' | 'leaders', number>>;

export interface Series {
  key: keyof Counts;
  title: string;
  ink: 'undirected' | 'broken' | 'amber' | 'flight';
  /** The marks that it counts. No mark says who is `activable`: only the algorithm itself can tell. */
  marks: number;
}

/** Those that begin with `far-` are shown while the swarm is seen from afar. */
export type Glyph =
  'arrow' | 'dashes' | 'clash' | 'ring' | 'tint' | 'dot' | 'root' | 'far-calm' | 'far-dashed' | 'far-red' | 'far-dot';

export interface LegendEntry {
  shows: Glyph | Face;
  /** It may be markup. */
  text: string;
  more?: string;
}

export interface Style extends Marker {
  /** The radius of a particle, where an edge is 1 long. */
  readonly radius: number;
  readonly series: readonly Series[];
  readonly legend: readonly LegendEntry[];
  /** What is written by the marks `ABOVE` or `LOOSE`, `BELOW` and `TINTED`. */
  readonly tags?: { above: string; below: string; tinted: string };
  /** What to call a particle with a `DOT`, watching a run from scrambled registers, and the moves that change a variable. */
  readonly words: { dot: string; again: string; moves: string };

  /** The counts in a few words. */
  describe(counts: Counts): string;
  /** What it has to say of a shape that is not simply connected, after a space. */
  caveat?(topology: Topology): string;
  /** A word for the edge from a particle to a neighbour. */
  edgeWord?(marks: Marks, index: number, side: number): string;
  /** The broken rules in which a particle has a part. */
  complaints?(marks: Marks, index: number): string[];
  /** Why an activation with these reads would write what it does, in a sentence. */
  reason?(labels: Labels, reads: Reads, wordsFor: (ports: number) => string[]): string;
}

export function legitimacyWords(legitimate: boolean): string {
  return legitimate ? 'legitimate' : 'not legitimate';
}
