import { InputError } from '../../base/errors.js';
import { formatCount } from '../../base/quantities.js';
import { axial, nearestCell, place } from '../../graph/grid/geometry.js';
import type { Xy } from '../../graph/shape.js';
import { INKS, labelSize, piecesOfLegend, type Figure, type Panel } from '../figure.js';
import { boundsOf, wayTo } from '../geometry.js';
import type { EdgeKind } from '../marks.js';
import { NAME_SIZE } from '../tags.js';
import { PALETTE, ROOT_MARGIN } from '../style.js';
import { texText } from './tex-text.js';

/** The picture is shrunk to fit the text of a page. */
const MAX_WIDTH_CM = 12;
const MAX_HEIGHT_CM = 18;
/** An edge is drawn 1 cm long, and TeX's lengths end at 575 cm. From the middle, no q or r is then over 320. */
const MAX_SPAN = 400;
const NEAR_ORIGIN = 100;
/** The height of the letters of a 10 point font. */
const FONT_CM = 0.35;

/** Outside a document, these make one whose page is the size of the picture. Inside one, they do nothing. */
const OPENING = String.raw`\expandafter\ifx\csname @nodocument\endcsname\relax\else
  \documentclass{article}\usepackage{tikz}\def\goudaalone{}\begin{document}\setbox0\hbox\bgroup
\fi`;
const CLOSING = String.raw`\ifdefined\goudaalone
  \egroup\hoffset=\dimexpr2mm-1in\relax\voffset=\hoffset
  \ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
  \pdfpagewidth=\dimexpr\wd0+4mm\relax\pdfpageheight=\dimexpr\ht0+\dp0+4mm\relax
  \shipout\box0\def\goudaalone{\end{document}}\expandafter\goudaalone
\fi`;

/** Babel makes commands of these in some languages. They are put back before TeX reads the picture, so it is no argument. */
const PLAIN_PUNCTUATION = [...'<>:;=".,'].map((mark) => `\\catcode${mark.charCodeAt(0)} 12`).join('');

const rounded = (value: number): number => Number(value.toFixed(3));

function styles(radius: number, onGrid: boolean, hasRoot: boolean): string {
  const side = rounded(2 * (radius + ROOT_MARGIN));
  const root = hasRoot ? `\n  root/.style={draw=black, rectangle, inner sep=0, minimum size=${side}cm},` : '';
  const naming = onGrid ? '' : `\n  nodename/.style={words, text=goudaedge, scale=${rounded(NAME_SIZE / FONT_CM)}},`;
  return String.raw`  x={(1cm,0cm)}, y={${onGrid ? '(0.5cm,0.866cm)' : '(0cm,1cm)'}}, line width=0.028cm, >=latex,
  plain/.style={goudaplain},
  directed/.style={goudaedge, ->, shorten <=${radius}cm, shorten >=${rounded(radius + 0.03)}cm},
  undirected/.style={goudaundirected, dash pattern=on 0.07cm off 0.06cm},
  mutual/.style={goudaedge, ->, shorten >=0.5cm},
  stub/.style={goudaedge, ->, shorten >=0.46cm},
  clash/.style={mutual, goudabroken},
  loose/.style={stub, goudabroken},
  cycle/.style={goudabroken!16},
  mover/.style={draw=goudamover, fill=goudamover!25, line width=0.04cm, radius=${rounded(radius + 0.14)}cm},
  particle/.style={draw=goudaedge, fill=white, radius=${radius}cm},
  broken/.style={particle, draw=goudabroken, line width=0.045cm},
  sink/.style={particle, fill=goudasink},
  leader/.style={draw=black, fill=goudagold, radius=${Math.max(radius, 0.21)}cm},
  words/.style={text=black, font=\fontsize{10}{10}\sffamily, inner sep=0},
  rule/.style={words, text=goudabroken, font=\fontsize{10}{10}\sffamily\bfseries, scale=0.45},
  caption/.style={words, scale=1.2},
  legend/.style={words, right, scale=0.66},${naming}${root}`;
}

function panelLines(
  { cycles, movers, edges, particles, tags, names }: Panel,
  at: (place: Xy) => string,
  radius: number,
): string[] {
  const particle = ({ at: centre, kind, colour, label, root }: Panel['particles'][number]): string => {
    const fill = colour === undefined || kind === 'leader' ? '' : `, fill=gouda${colour}`;
    const parts = [`\\filldraw[${kind}${fill}] ${at(centre)} circle;`];
    const corners = [90, 234, 18, 162, 306].map((angle) => `+(${angle}:0.16cm)`);
    const rim = label ? ` ++(90:${radius}cm)` : '';
    if (root) parts.push(`\\node[root] at ${at(centre)} {};`);
    if (kind === 'sink') parts.push(`\\fill[goudaedge] ${at(centre)}${rim} circle[radius=0.045cm];`);
    if (kind === 'leader') parts.push(`\\fill ${at(centre)} ${corners.join(' -- ')} -- cycle;`);
    else if (label) {
      const scale = rounded(labelSize(label, radius) / FONT_CM);
      parts.push(`\\node[words, scale=${scale}] at ${at(centre)} {${texText(label)}};`);
    }
    return parts.join(' ');
  };
  return [
    ...cycles.map((corners) => `\\fill[cycle] ${corners.map(at).join(' -- ')} -- cycle;`),
    ...movers.map((centre) => `\\filldraw[mover] ${at(centre)} circle;`),
    ...edges.map(({ from, to, kind }) => {
      const draw = (a: Xy, b: Xy): string => `\\draw[${kind}] ${at(a)} -- ${at(endOf(kind, a, b))};`;
      return kind === 'clash' || kind === 'mutual' ? `${draw(from, to)} ${draw(to, from)}` : draw(from, to);
    }),
    ...particles.map(particle),
    ...names.map((name) => `\\node[nodename] at ${at(name.at)} {${texText(name.text)}};`),
    ...tags.map((tag) => `\\node[rule] at ([yshift=${tag.rise}cm]${at(tag.at).slice(1)} {${texText(tag.text)}};`),
  ];
}

/** The styles of arrows that end half way are for an edge of length 1, so on another the line ends elsewhere. */
function endOf(kind: EdgeKind, from: Xy, to: Xy): Xy {
  if (kind === 'plain' || kind === 'undirected' || kind === 'directed') return to;
  const { way, length } = wayTo(from, to);
  const reach = kind === 'clash' || kind === 'mutual' ? length / 2 + 0.5 : 1;
  return [from[0] + reach * way[0], from[1] + reach * way[1]];
}

/** The picture needs no TikZ library. On the grid its coordinates are the lattice's own q,r. */
export function tikzOf(figure: Figure): string {
  const { name, summary, radius, bounds, panels, legend } = figure;
  const { onGrid, particles } = panels[0];
  const [width, height] = [bounds.right - bounds.left, bounds.bottom - bounds.top];
  if (Math.max(width, height) > MAX_SPAN) {
    throw new InputError(
      `TeX cannot draw a figure more than ${formatCount(MAX_SPAN)} ${onGrid ? 'cells' : 'edges'} across; write an .svg`,
    );
  }
  const scale = rounded(Math.min(1, MAX_WIDTH_CM / (width + 1), MAX_HEIGHT_CM / (height + 1)));
  const [originX, originY] = onGrid ? originOf(particles.map(({ at }) => at)) : [0, 0];
  const cm = ([x, y]: Xy): string => `(${rounded(x)}cm,${rounded(-y)}cm)`;
  const local = ([x, y]: Xy): Xy => [x - originX, y - originY];
  const point = (at: Xy): string => `(${(onGrid ? axial(at) : [at[0], -at[1]]).map(rounded).join()})`;
  const shifted = (shift: Xy, lines: string[]): string[] =>
    shift.some(Boolean) ? [`\\begin{scope}[shift={${cm(shift)}}]`, ...lines, '\\end{scope}'] : lines;

  const lines = [
    ...panels.flatMap((panel) => [
      ...shifted(
        panel.shift,
        panelLines(panel, (at) => point(local(at)), radius),
      ),
      ...(panel.caption ? [`\\node[caption] at ${cm(local(panel.captionAt))} {${texText(panel.caption)}};`] : []),
    ]),
    ...piecesOfLegend(figure).flatMap((piece) => shifted(local(piece.shift), panelLines(piece, point, radius))),
    ...legend.map(({ at: [x, y], text }) => `\\node[legend] at ${cm(local([x + 0.4, y]))} {${texText(text)}};`),
  ];
  const hasRoot = lines.some((line) => line.includes('\\node[root]'));
  const isColoured = lines.some((line) => /fill=gouda\d/.test(line));
  const colours = [...Object.entries(INKS), ...(isColoured ? PALETTE.entries() : [])].map(([ink, hex]) => {
    const rgb = hex.match(/../g)!.map((byte) => parseInt(byte, 16));
    return `\\definecolor{gouda${ink}}{RGB}{${rgb.join(',')}}`;
  });
  // The name stands only in a comment, which nothing but a line break can end.
  return String.raw`% ${name}: ${summary}
% Compile this file as it is, or \input it in a paper that has \usepackage{tikz}.
${OPENING}
\begingroup\def\goudascale{${scale}}%
${PLAIN_PUNCTUATION}
\setbox2\hbox{\begin{tikzpicture}[
${styles(radius, onGrid, hasRoot)}
]
${colours.join('\n')}
${lines.join('\n')}
\end{tikzpicture}}%
\scalebox{\goudascale}{\box2}\endgroup
${CLOSING}
`;
}

/** The place of the cell that is drawn as (0,0). */
function originOf(places: Xy[]): Xy {
  if (places.flatMap(axial).every((coordinate) => Math.abs(Math.round(coordinate)) <= NEAR_ORIGIN)) return [0, 0];
  const { left, right, top, bottom } = boundsOf(places);
  return place(nearestCell((left + right) / 2, (top + bottom) / 2));
}
