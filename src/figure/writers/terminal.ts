import type { Configuration } from '../../graph/configuration.js';
import { DQ, DR } from '../../graph/grid/cell.js';
import { Grid } from '../../graph/grid/grid.js';
import type { Name } from '../../graph/name.js';
import type { Program } from '../../program/program.js';
import { initialSwarm } from '../../swarm/start.js';
import { marksOf } from '../appearance.js';
import { shownVariables } from '../default-appearance.js';
import { DOT, type EdgeKind, type Face } from '../marks.js';
import { showsLeaders, textTable } from './terminal-table.js';

const ARROWS = ['→', '↗', '↖', '←', '↙', '↘'];
const EDGES: Partial<Record<EdgeKind, string>> = { undirected: '·', clash: '!', mutual: '=' };
const KEY = ['· undirected', '! outgoing at both ends', '= an arrow from both ends', 'x down', '[ ] root'];
const INDENT = 2;
const MAX_COLUMNS = 78;
const MAX_ROWS = 31;

/** A label if it is one letter or digit that means nothing else here, or else the number of the colour. */
function characterOf({ colour, label = '' }: Face): string {
  return /^[a-wyzA-Z\d]$/.test(label) ? label : String(colour ?? 'o');
}

/** A swarm in characters, north up: with its edges if they fit a terminal, else without, else not at all. A graph gets a table. */
export function textPicture(
  program: Program,
  configuration: Configuration,
  outcome: string,
  down: readonly Name[] = [],
): string {
  const { shape } = configuration;
  if (!(shape instanceof Grid)) return textTable(program, configuration, outcome, down);
  if (shape.size > MAX_COLUMNS * MAX_ROWS) return '';
  const cells = shape.cells();
  const xs = cells.map(([q, r]) => 2 * q + r);
  const rs = cells.map(([, r]) => r);
  const [left, top] = [Math.min(...xs), Math.max(...rs)];
  const [width, height] = [Math.max(...xs) - left, top - Math.min(...rs)];
  const scale = [2, 1].find((factor) => factor * width < MAX_COLUMNS && factor * height < MAX_ROWS);
  if (scale === undefined) return '';

  const swarm = initialSwarm(program, configuration, 'given');
  const marks = marksOf(swarm);
  // Of several variables, a label shows others than the colour does, and there is room only for one of them.
  const isLabelled = program.draw !== undefined || shownVariables(swarm.program.layout).length <= 1;
  const character = (face: Face = {}): string => characterOf(isLabelled ? face : { colour: face.colour });
  const rows = Array.from({ length: scale * height + 1 }, () =>
    new Array<string>(scale * width + 2 * INDENT).fill(' '),
  );
  const downCells = new Set(down.map(String));
  const led = showsLeaders(outcome);
  cells.forEach((cell, index) => {
    const [x, y] = [INDENT + scale * (xs[index] - left), scale * (top - rs[index])];
    const leads = led && marks.bits[index] & DOT;
    rows[y][x] = downCells.has(String(cell)) ? 'x' : leads ? '★' : character(marks.faces[index]);
    if (marks.faces[index]?.root) [rows[y][x - 1], rows[y][x + 1]] = '[]';
    for (let direction = 0; scale === 2 && direction < 6; direction++) {
      const kind = marks.edge(index, direction);
      const mark = kind === 'directed' ? ARROWS[direction] : kind && EDGES[kind];
      if (mark) rows[y - DR[direction]][x + 2 * DQ[direction] + DR[direction]] = mark;
    }
  });
  const lines = rows.map((row) => row.join(''));
  const colours = marks.style.legend.flatMap(({ shows, text }) =>
    typeof shows === 'object' && shows.colour !== undefined && !(isLabelled && text.endsWith(`= ${character(shows)}`))
      ? `${character(shows)} ${text}`
      : [],
  );
  const key = [...colours, ...KEY].filter(([mark]) => lines.some((line) => line.includes(mark))).join('   ');
  if (key) lines.push('', ' '.repeat(INDENT) + key);
  return `${lines.map((line) => line.trimEnd()).join('\n')}\n\n`;
}
