import { labelSize } from '../../figure/figure.js';
import type { Face } from '../../figure/marks.js';
import { PALETTE, type Glyph } from '../../figure/style.js';
import { byId, make, makeSvg } from './dom.js';
import type { Picture } from './picture.js';

const SQUARE = 'M7 3h10v10H7z';
const DISC = 'M6 8a6 6 0 1 0 12 0 6 6 0 1 0-12 0';

/** The class that colours each glyph, and its path. */
const GLYPHS: Record<Exclude<Glyph, 'dot'>, [kind: string, path: string]> = {
  arrow: ['edge', 'M2 8h19l-6-2.5v5L21 8'],
  dashes: ['undirected', 'M1 8h5m3 0h5m3 0h5'],
  clash: ['broken', 'M0 8h24M11 8 6 5.5v5zM13 8l5-2.5v5z'],
  ring: ['broken hollow', DISC],
  tint: ['broken tint', 'm12 2 7 12H5z'],
  root: ['root', 'M5 1h14v14H5zM7.5 8a4.5 4.5 0 1 0 9 0 4.5 4.5 0 1 0-9 0'],
  'far-calm': ['calm', SQUARE],
  'far-dashed': ['undirected', SQUARE],
  'far-red': ['broken', SQUARE],
  'far-dot': ['distant-sink', SQUARE],
};

function sample(shows: keyof typeof GLYPHS | Face): Element[] {
  if (typeof shows === 'string') return [makeSvg('path', GLYPHS[shows][0], { d: GLYPHS[shows][1] })];
  const { colour, label = '' } = shows;
  return [
    makeSvg('circle', 'face', { cx: 12, cy: 8, r: 7.4, fill: colour === undefined ? '#fff' : `#${PALETTE[colour]}` }),
    makeSvg('text', '', { x: 12, y: 8, 'font-size': labelSize(label, 8) }, label),
  ];
}

/** A particle with a colour keeps it when it claims to lead, and a label sends the dot to the rim. */
function dotOn({ colour, label }: Face): Element[] {
  const disc = makeSvg('path', colour === undefined ? 'sink' : 'edge thin', { d: DISC });
  return [disc, makeSvg('circle', label ? 'edge' : 'dot', { cx: 12, cy: label ? 2.4 : 8, r: 1.8 })];
}

/** Puts the algorithm's own marks before those that every swarm has. `face` is that of any particle. */
export function showLegend({ algorithm, marks }: Picture, face: Face = {}): void {
  const entries = marks.style.legend.map(({ shows, text, more }) => {
    const glyph = makeSvg('svg', '', { viewBox: '0 0 24 16' });
    glyph.append(...(shows === 'dot' ? dotOn(face) : sample(shows)));
    const className = typeof shows !== 'string' || shows === 'root' ? '' : shows.startsWith('far-') ? 'far' : 'near';
    return Object.assign(make('div', glyph, text), { role: 'listitem', className, title: more ?? '' });
  });
  byId('legend-own').replaceChildren(...entries);
  byId('legend-leader').hidden = !algorithm.elects;
}
