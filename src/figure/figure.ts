/** What there is to draw, whatever the format. */
import { printable } from '../base/markup.js';
import { plural } from '../base/quantities.js';
import { Grid } from '../graph/grid/grid.js';
import { formatName, isSameName, type Name } from '../graph/name.js';
import type { Shape, Xy } from '../graph/shape.js';
import { meetsGoal } from '../program/program.js';
import type { Swarm } from '../swarm/swarm.js';
import { marksOf } from './appearance.js';
import { boundsOf, middleOf, type Bounds } from './geometry.js';
import { DOT, Marks, NO_MARKS, RINGED, type EdgeKind, type Face } from './marks.js';
import { legitimacyWords, ROOT_MARGIN, type LegendEntry, type Style } from './style.js';
import { extentOf, faultTagsOf, nameTagOf, type NameTag } from './tags.js';

/** These name groups in an SVG and styles in TikZ. A `sink` is a particle with a dot. */
export type ParticleKind = 'particle' | 'sink' | 'leader' | 'broken';

/** One configuration, in the plane. */
export interface Panel {
  particles: (Face & { at: Xy; kind: ParticleKind })[];
  edges: { from: Xy; to: Xy; kind: EdgeKind }[];
  cycles: Xy[][];
  /** Words by a fault, `rise` above a point. */
  tags: { at: Xy; rise: number; text: string }[];
  /** Off the grid, each particle's name, where no edge is in its way. */
  names: NameTag[];
  /** The particles that are about to move. */
  movers: Xy[];
  caption?: string;
  /** Whether its particles lie on the triangular grid. */
  onGrid: boolean;
}

/** Lengths are in edges, and places are in the plane of the first panel. */
export interface Figure {
  /** These are one line each, with no control characters. They may still hold markup. */
  name: string;
  summary: string;
  radius: number;
  /** Of the centres of everything. */
  bounds: Bounds;
  panels: (Panel & { shift: Xy; captionAt: Xy })[];
  legend: (LegendEntry & { at: Xy })[];
}

/** The light theme's colours, for paper. */
export const INKS = {
  edge: '566173',
  plain: 'B9BFC9',
  undirected: '0072B2',
  broken: 'C8431B',
  gold: 'F5B91E',
  sink: 'FBDF8E',
  mover: '009E73',
};

const PANEL_GAP = 1.4;
const CAPTION_DROP = 0.75;
/** A row of panels that is this wide can still be read at the width of a page. */
const ROW_WIDTH = 21;
const LEGEND_PITCH = 0.55;
const LEGEND_LETTER = 0.125;

function emptyPanel(shape?: Shape): Panel {
  return { particles: [], edges: [], cycles: [], tags: [], names: [], movers: [], onGrid: shape instanceof Grid };
}

export function panelOf(marks: Marks<Style>, leader: Name | null = null): Panel {
  const { shape, style } = marks;
  const panel = emptyPanel(shape);

  for (const index of marks.indices()) {
    const [name, bits] = [shape.name(index), marks.bits[index]];
    const at = shape.place(name);
    const kind = isSameName(name, leader) ? 'leader' : bits & DOT ? 'sink' : bits & RINGED ? 'broken' : 'particle';
    panel.particles.push({ ...marks.faces[index], at, kind });
    if (typeof name === 'string') panel.names.push(nameTagOf(marks, index));
    for (let side = 0; side < shape.sides(index); side++) {
      const edge = marks.edge(index, side);
      if (edge) panel.edges.push({ from: at, to: shape.place(shape.naming.across(name, side)), kind: edge });
    }
    for (const triangle of marks.triangles(index)) {
      const corners = triangle.map((corner) => shape.place(shape.name(corner)));
      panel.cycles.push(corners);
      if (style.tags) panel.tags.push({ at: middleOf(corners), rise: 0, text: style.tags.tinted });
    }
    panel.tags.push(...faultTagsOf(marks, index));
  }
  return panel;
}

/** A swarm's panel, and how it stands in words. If it is meant to stop, its checker is asked only once it has. */
export function judgedPanel(swarm: Swarm): { panel: Panel; finding: string } {
  const marks = marksOf(swarm);
  const activable = swarm.slots().filter((slot) => swarm.isActivable(slot)).length;
  const { silent } = swarm.program;
  const judgement = activable === 0 || !silent ? swarm.judge() : null;
  const leader = judgement?.broken === 0 && judgement.leaders?.length === 1 ? judgement.leaders[0] : null;
  const counted = marks.style.describe({ ...marks.count(), activable });
  const judged = judgement && (silent ? judgement.words : legitimacyWords(meetsGoal(judgement)));
  const finding = leader ? `${formatName(leader)} is the leader` : [counted, judged ?? []].flat().join('; ');
  return { panel: panelOf(marks, leader), finding };
}

/** A shape with nothing known of its particles, but perhaps the index of the root. */
export function plainPanel(shape: Shape, style: Style, root?: number): Panel {
  const marks = new Marks({ ...style, marksAt: () => NO_MARKS }, shape);
  for (let index = 0; index < shape.size; index++) marks.set(index, true, 0, { root: index === root });
  return panelOf(marks);
}

export interface Wording {
  name: string;
  /** Follows the number of particles in the summary. */
  finding: string;
}

/** Lays out panels of one shape in rows, above the legend of their colours. By default the rows are about equally long. */
export function figureOf(
  panels: Panel[],
  { radius, legend }: Pick<Style, 'radius' | 'legend'>,
  { name, finding }: Wording,
  columns?: number,
): Figure {
  const { particles, names, caption } = panels[0];
  const { left, right, top, bottom } = boundsOf([...particles.map(({ at }) => at), ...names.flatMap(extentOf)]);
  const drop = caption === undefined ? 0 : CAPTION_DROP;
  const [across, down] = [right - left + PANEL_GAP, bottom - top + drop + 0.75 * PANEL_GAP];
  const rows = Math.ceil(panels.length / (columns ?? Math.max(1, Math.floor((ROW_WIDTH + PANEL_GAP) / across))));
  const inRow = Math.min(panels.length, columns ?? Math.ceil(panels.length / rows));
  const bounds = { left, top, right: right + (inRow - 1) * across, bottom: bottom + drop + (rows - 1) * down };

  // The election's marks are the paper's, and need no legend. The root, and colours that were chosen for the user, do.
  const explained = legend.some(({ shows }) => typeof shows === 'object' || shows === 'root') ? legend : [];
  // A claim to lead is shown as a particle that makes one looks, and left out if none does.
  const drawn = explained.flatMap((entry) => {
    if (entry.shows !== 'dot') return entry;
    const claimant = panels.flatMap((panel) => panel.particles).find(({ kind }) => kind === 'sink');
    return claimant ? { ...entry, shows: { colour: claimant.colour, label: claimant.label, leads: true } } : [];
  });
  const entries = drawn.map((entry, i) => {
    const below = 0.9 + i * LEGEND_PITCH + (entry.shows === 'root' ? ROOT_MARGIN : 0);
    return { ...entry, at: [left, bounds.bottom + below] as Xy };
  });
  for (const { at, text } of entries) {
    bounds.right = Math.max(bounds.right, left + LEGEND_LETTER * text.length);
    bounds.bottom = at[1];
  }
  return {
    name: printable(name),
    summary: printable(`${plural(particles.length, 'particle')}; ${finding}.`),
    radius,
    bounds,
    panels: panels.map((panel, i) => {
      const shift: Xy = [(i % inRow) * across, Math.floor(i / inRow) * down];
      return { ...panel, shift, captionAt: [shift[0] + (left + right) / 2, shift[1] + bottom + drop] };
    }),
    legend: entries,
  };
}

/** How tall a label's letters may be, so that it fits a particle of this radius. */
export function labelSize(label: string, radius: number): number {
  return radius * Math.min(1.15, 2.6 / [...label].length);
}

/** The legend's samples, as small panels whose origin lies on the entry's place. */
export function piecesOfLegend({ legend }: Figure): (Panel & { shift: Xy })[] {
  const origin: Xy = [0, 0];
  return legend.map(({ shows, at: [x, y] }) => {
    const empty = emptyPanel();
    if (shows === 'arrow')
      return { ...empty, edges: [{ from: origin, to: [1, 0], kind: 'stub' }], shift: [x - 0.28, y] };
    const face: Face = typeof shows === 'object' ? shows : { root: shows === 'root' };
    return {
      ...empty,
      particles: [{ ...face, kind: face.leads ? 'sink' : 'particle', at: origin }],
      shift: [x, y],
    };
  });
}
