/** What there is to draw, whatever the format. */
import { marksOf } from './appearance.js';
import { ABOVE, BELOW, DOT, LOOSE, RINGED, TINTED, type EdgeKind, type Marks } from './marks.js';
import type { Face, LegendEntry, Style } from './style.js';
import { printable } from '../base/markup.js';
import { plural } from '../base/quantities.js';
import { formatCell, step, type Cell } from '../graph/grid/cell.js';
import { boundsOf, type Bounds, type Xy } from '../graph/grid/geometry.js';
import type { Shape } from '../graph/grid/grid.js';
import type { Swarm } from '../swarm/swarm.js';

/** These name groups in an SVG and styles in TikZ. A `sink` is a particle with a dot. */
export type ParticleKind = 'particle' | 'sink' | 'leader' | 'broken';

/** One configuration. */
export interface Panel {
  particles: (Face & { at: Cell; kind: ParticleKind })[];
  edges: { from: Cell; to: Cell; kind: EdgeKind }[];
  cycles: Cell[][];
  /** Words by a fault, `rise` above a point of the lattice that need not be a cell. */
  tags: { at: Cell; rise: number; text: string }[];
  /** The particles that are about to move. */
  movers: Cell[];
  caption?: string;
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

const TAG_RISE = 0.4;
const PANEL_GAP = 1.4;
const CAPTION_DROP = 0.75;
/** A row of panels that is this wide can still be read at the width of a page. */
const ROW_WIDTH = 21;
const LEGEND_PITCH = 0.55;
const LEGEND_LETTER = 0.125;

export function panelOf(marks: Marks, leader: Cell | null = null): Panel {
  const panel: Panel = { particles: [], edges: [], cycles: [], tags: [], movers: [] };
  const tag = (at: Cell, rise: number, text?: string): unknown => text && panel.tags.push({ at, rise, text });
  const { tags } = marks.style;
  for (const index of marks.indices()) {
    const [at, bits] = [marks.shape.cell(index), marks.bits[index]];
    const leads = at[0] === leader?.[0] && at[1] === leader[1];
    const kind = leads ? 'leader' : bits & DOT ? 'sink' : bits & RINGED ? 'broken' : 'particle';
    panel.particles.push({ ...marks.faces[index], at, kind });
    for (let d = 0; d < 6; d++) {
      const edge = marks.edge(index, d);
      if (edge) panel.edges.push({ from: at, to: step(at, d), kind: edge });
      if (d >= 2 || !(bits & (TINTED << d))) continue;
      const [b, c] = [step(at, d), step(at, d + 1)];
      panel.cycles.push([at, b, c]);
      tag([(at[0] + b[0] + c[0]) / 3, (at[1] + b[1] + c[1]) / 3], 0, tags?.tinted);
    }
    if (bits & (LOOSE | ABOVE)) tag(at, TAG_RISE, tags?.above);
    if (bits & BELOW) tag(at, -TAG_RISE, tags?.below);
  }
  return panel;
}

/** A swarm's panel, and how it stands in words. Only a swarm in which no one can move is put to its checker. */
export function judgedPanel(swarm: Swarm): { panel: Panel; finding: string } {
  const { program } = swarm;
  const marks = marksOf(program, swarm);
  const activable = swarm.slots().filter((slot) => swarm.isActivable(slot)).length;
  const judgement = activable === 0 ? program.judge(swarm, 0) : null;
  const leader = judgement?.broken === 0 && judgement.leaders?.length === 1 ? judgement.leaders[0] : null;
  const counted = marks.style.describe({ ...marks.count(), activable });
  const finding = leader ? `${formatCell(leader)} is the leader` : [counted, judgement?.words ?? []].flat().join('; ');
  return { panel: panelOf(marks, leader), finding };
}

/** A shape with nothing known of its particles. */
export function plainPanel(shape: Shape): Panel {
  const cells = shape.cells();
  const edges = cells.flatMap((from) =>
    [0, 1, 2]
      .map((d) => ({ from, to: step(from, d), kind: 'plain' as const }))
      .filter(({ to }) => shape.indexOf(...to) >= 0),
  );
  return { particles: cells.map((at) => ({ at, kind: 'particle' })), edges, cycles: [], tags: [], movers: [] };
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
  const { particles, caption } = panels[0];
  const { left, right, top, bottom } = boundsOf(particles.map(({ at }) => at));
  const drop = caption === undefined ? 0 : CAPTION_DROP;
  const [across, down] = [right - left + PANEL_GAP, bottom - top + drop + 0.75 * PANEL_GAP];
  const rows = Math.ceil(panels.length / (columns ?? Math.max(1, Math.floor((ROW_WIDTH + PANEL_GAP) / across))));
  const inRow = Math.min(panels.length, columns ?? Math.ceil(panels.length / rows));
  const bounds = { left, top, right: right + (inRow - 1) * across, bottom: bottom + drop + (rows - 1) * down };

  // The election's marks are the paper's, and need no legend. Colours that were chosen for the user do.
  const explained = legend.some(({ shows }) => typeof shows === 'object') ? legend : [];
  const entries = explained.map((entry, i) => ({ ...entry, at: [left, bounds.bottom + 0.9 + i * LEGEND_PITCH] as Xy }));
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

/** The legend's samples, as small panels whose cell 0,0 lies on the entry's place. */
export function piecesOfLegend({ legend }: Figure): (Panel & { shift: Xy })[] {
  const origin: Cell = [0, 0];
  return legend.map(({ shows, at: [x, y] }) => {
    const empty = { particles: [], edges: [], cycles: [], tags: [], movers: [] };
    if (shows === 'arrow')
      return { ...empty, edges: [{ from: origin, to: [1, 0], kind: 'stub' }], shift: [x - 0.28, y] };
    const particle = typeof shows === 'object' ? { ...shows, kind: 'particle' as const } : { kind: 'sink' as const };
    return { ...empty, particles: [{ ...particle, at: origin }], shift: [x, y] };
  });
}
