import { escapeMarkup } from '../../base/markup.js';
import type { Xy } from '../../graph/shape.js';
import { INKS, labelSize, piecesOfLegend, type Figure, type Panel, type ParticleKind } from '../figure.js';
import { square, star, wayTo } from '../geometry.js';
import type { EdgeKind } from '../marks.js';
import { NAME_SIZE } from '../tags.js';
import { PALETTE, ROOT_MARGIN } from '../style.js';

/** The length of an edge. */
const UNIT = 60;
const MARGIN = 0.7;
const MAX_WIDTH = 1600;
const FONT = 'font-family="Helvetica, Arial, sans-serif"';
const CENTRED = `${FONT} text-anchor="middle"`;

const EDGE_INKS: [EdgeKind, string][] = [
  ['plain', INKS.plain],
  ['undirected', INKS.undirected],
  ['directed', INKS.edge],
  ['mutual', INKS.edge],
  ['stub', INKS.edge],
  ['clash', INKS.broken],
  ['loose', INKS.broken],
];

const PARTICLE_INKS: [ParticleKind, fill: string, stroke: string][] = [
  ['particle', 'FFFFFF', INKS.edge],
  ['broken', 'FFFFFF', INKS.broken],
  ['sink', INKS.sink, INKS.edge],
  ['leader', INKS.gold, '222222'],
];

const round = (value: number): number => Math.round(value * 10) / 10;
const path = (points: Xy[]): string => `M${points.map(([x, y]) => `${round(x)} ${round(y)}`).join('L')}`;
const circle = ([x, y]: Xy, radius: number, more = ''): string =>
  `<circle cx="${round(x)}" cy="${round(y)}" r="${round(radius * UNIT)}"${more}/>`;
const text = ([x, y]: Xy, words: string, size: number): string =>
  `<text x="${round(x)}" y="${round(y + 0.35 * size)}" font-size="${round(size)}">${escapeMarkup(words)}</text>`;

/** Marks are as large on a long edge as on one of length 1. */
function edgePath(kind: EdgeKind, [x, y]: Xy, to: Xy, radius: number): string {
  const { way, length: pixels } = wayTo([x, y], to);
  const [dx, dy, length] = [way[0] * UNIT, way[1] * UNIT, pixels / UNIT];
  const at = (along: number, across = 0): Xy => [x + along * dx - across * dy, y + along * dy + across * dx];
  const head = (tip: number, base: number): string => `${path([at(tip), at(base, 0.055), at(base, -0.055)])}z`;
  const line = (end: number): string => path([at(0), at(end)]);
  const half = length / 2;
  if (kind === 'plain' || kind === 'undirected') return line(length);
  if (kind === 'clash' || kind === 'mutual')
    return line(length) + head(half - 0.03, half - 0.17) + head(half + 0.03, half + 0.17);
  const tip = kind === 'directed' ? length - 0.08 - radius : 0.52;
  return line(tip) + head(tip, tip - 0.14);
}

function particleMarks({ kind, colour, label }: Panel['particles'][number], at: Xy, radius: number): string[] {
  if (kind === 'leader') {
    return [circle(at, Math.max(radius, 0.22)), `<path d="${path(star(...at, 9.5))}z" fill="#222" stroke="none"/>`];
  }
  const disc = circle(at, radius, colour === undefined ? '' : ` fill="#${PALETTE[colour]}"`);
  if (kind !== 'sink') return [disc];
  // A label takes the middle, so the dot goes on the rim.
  return [disc, circle([at[0], at[1] - (label ? radius * UNIT : 0)], 0.034, ` fill="#${INKS.edge}"`)];
}

/** It uses no markers and no style sheet, which editors and converters to PDF often lose. */
export function svgOf(figure: Figure): string {
  const { name, summary, radius, bounds, panels, legend } = figure;
  const onPage = ([x, y]: Xy): Xy => [(x - bounds.left + MARGIN) * UNIT, (y - bounds.top + MARGIN) * UNIT];
  const pieces = [...panels, ...piecesOfLegend(figure)];
  /** One group for a kind of mark, across all panels. */
  const group = (id: string, style: string, marks: (panel: Panel, xy: (at: Xy) => Xy) => string[]): string[] => {
    const items = pieces.flatMap((panel) => marks(panel, ([x, y]) => onPage([x + panel.shift[0], y + panel.shift[1]])));
    return wrapped(id, style, items);
  };

  const [width, height] = onPage([bounds.right + MARGIN, bounds.bottom + MARGIN]).map(round);
  const shown = (length: number): number => Math.ceil(length * Math.min(1, MAX_WIDTH / Math.max(width, height)));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${shown(width)}" height="${shown(height)}" role="img">`,
    `<title>${escapeMarkup(name)}</title>`,
    `<desc>${escapeMarkup(summary)}</desc>`,
    ...group('cycle', `fill="#${INKS.broken}" fill-opacity="0.16"`, ({ cycles }, xy) =>
      cycles.map((corners) => `<path d="${path(corners.map(xy))}z"/>`),
    ),
    ...group(
      'mover',
      `fill="#${INKS.mover}" fill-opacity="0.25" stroke="#${INKS.mover}" stroke-width="2.4"`,
      (panel, xy) => panel.movers.map((at) => circle(xy(at), radius + 0.14)),
    ),
    ...EDGE_INKS.flatMap(([kind, ink]) => {
      const dashes = kind === 'undirected' ? ' stroke-dasharray="4 4"' : '';
      const style = `stroke="#${ink}" fill="#${ink}" stroke-width="1.8" stroke-linejoin="round"${dashes}`;
      return group(kind, style, ({ edges }, xy) =>
        edges
          .filter((edge) => edge.kind === kind)
          .map(({ from, to }) => `<path d="${edgePath(kind, xy(from), xy(to), radius)}"/>`),
      );
    }),
    ...group('root', 'fill="none" stroke="#222" stroke-width="1.8"', ({ particles }, xy) =>
      particles
        .filter(({ root }) => root)
        .map(({ at }) => `<path d="${path(square(...xy(at), (radius + ROOT_MARGIN) * UNIT))}z"/>`),
    ),
    ...PARTICLE_INKS.flatMap(([kind, fill, stroke]) =>
      group(kind, `fill="#${fill}" stroke="#${stroke}" stroke-width="${kind === 'broken' ? 2.6 : 1.6}"`, (panel, xy) =>
        panel.particles.filter((one) => one.kind === kind).flatMap((one) => particleMarks(one, xy(one.at), radius)),
      ),
    ),
    ...group('labels', `fill="#222" ${CENTRED}`, ({ particles }, xy) =>
      particles.flatMap(({ at, kind, label }) =>
        label && kind !== 'leader' ? text(xy(at), label, UNIT * labelSize(label, radius)) : [],
      ),
    ),
    ...group('names', `fill="#${INKS.edge}" ${CENTRED}`, ({ names }, xy) =>
      names.map((name) => text(xy(name.at), name.text, UNIT * NAME_SIZE)),
    ),
    ...group('rules', `fill="#${INKS.broken}" font-weight="bold" ${CENTRED}`, ({ tags }, xy) =>
      tags.map((tag) => text([xy(tag.at)[0], xy(tag.at)[1] - tag.rise * UNIT], tag.text, 9)),
    ),
    ...wrapped(
      'captions',
      `fill="#222" ${CENTRED}`,
      panels.flatMap(({ caption, captionAt }) => (caption ? text(onPage(captionAt), caption, 20) : [])),
    ),
    ...wrapped(
      'legend',
      `fill="#222" ${FONT}`,
      legend.map((entry) => text(onPage([entry.at[0] + 0.4, entry.at[1]]), entry.text, 14)),
    ),
    '</svg>\n',
  ].join('\n');
}

function wrapped(id: string, style: string, items: string[]): string[] {
  return items.length === 0 ? [] : [`<g id="${id}" ${style}>\n${items.join('\n')}\n</g>`];
}
