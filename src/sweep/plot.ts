/** Means and their intervals as a static SVG picture, which can stand alone or inside a page. */
import { escapeMarkup } from '../base/markup.js';
import { formatCount } from '../base/quantities.js';
import { nameScale, numberScale, type Scale } from './scale.js';
import { drawSeries, MARKER_SIZE, type Frame, type Series } from './series.js';
import { line, marker, round, text } from './svg.js';

export interface Chart {
  title: string;
  xLabel: string;
  /** If given, a point's x is an index into these. */
  names?: string[];
  series: Series[];
  /** Keeps the vertical axis linear, however wide its span. */
  linear?: boolean;
}

const [WIDTH, LEFT, RIGHT, PLOT_HEIGHT] = [520, 72, 496, 230];
const LINE = 17;
/** A generous width for one character, since text cannot be measured here. */
const CHARACTER = 6.8;
const MAX_NAME = 26;
const MAX_LABELS = 24;
const MAX_LINES = 4;
const STAR_NOTE = '* Only unfaithful runs, which measure the machine. Pass --dilate auto.';

export function plot({ title, xLabel, names, series, linear }: Chart): string {
  const points = series.flatMap((one) => one.points);
  const estimates = points.flatMap(({ y }) => y ?? []);
  const reach = estimates.reduce(
    (most, { mean, margin, bounds }) => Math.max(most, bounds?.[1] ?? mean + (margin ?? 0)),
    0,
  );
  const xScale = names ? nameScale(names) : numberScale(points.map(({ x }) => x));
  const means = estimates.map(({ mean }) => mean);
  const yScale = numberScale(linear ? [] : means, reach);
  // Side by side within a name's band, so that series do not hide each other.
  const spacing = names ? Math.min(12, (0.7 * (RIGHT - LEFT)) / names.length / series.length) : 0;
  // Room for markers that stand side by side at either end.
  const inset = 10 + (names ? 0 : (MARKER_SIZE * (series.length - 1)) / 2);
  const xOf = (x: number, index = (series.length - 1) / 2): number =>
    LEFT + inset + (RIGHT - LEFT - 2 * inset) * xScale.place(x) + (index - (series.length - 1) / 2) * spacing;

  const parts = [text(12, 22, title + logNote(yScale), 'font-size="14" font-weight="600" fill="#111"')];
  const tallies = counts(series, xOf, 40);
  parts.push(...tallies.parts);
  const top = tallies.end;
  const bottom = top + PLOT_HEIGHT;
  const yOf = (y: number): number => bottom - (PLOT_HEIGHT - 4) * yScale.place(y);

  if (estimates.length === 0)
    parts.push(text((LEFT + RIGHT) / 2, top + 110, 'no run to average', 'text-anchor="middle"'));
  for (const { value, label } of estimates.length > 0 ? yScale.ticks : []) {
    parts.push(line(`M${LEFT} ${round(yOf(value))}H${RIGHT}`, '#e4e4e4'));
    parts.push(text(LEFT - 6, yOf(value) + 4, label, 'text-anchor="end"'));
  }
  const axis = xAxis(xScale, xOf, bottom);
  parts.push(...axis.parts, text((LEFT + RIGHT) / 2, axis.end, xLabel + logNote(xScale), 'text-anchor="middle"'));
  // No line joins names, nor leads from the 0 beside a log axis.
  const drawn = drawSeries(series, { xOf, yOf, joins: (x) => !names && !(x === 0 && xScale.log) });
  const key = legend(series, axis.end + LINE + 2);
  const starred = points.some((point) => point.starred);
  if (starred) key.parts.push(text(12, key.end + 6, STAR_NOTE));

  const height = Math.ceil(key.end + (starred ? LINE : 0));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" width="${WIDTH}" height="${height}"` +
      ` role="img" aria-label="${escapeMarkup(`${title} against ${xLabel}`)}"` +
      ' font-family="system-ui, sans-serif" font-size="12" fill="#444">',
    `<rect width="${WIDTH}" height="${height}" fill="#fff"/>`,
    ...parts,
    ...drawn,
    ...key.parts,
    '</svg>\n',
  ].join('\n');
}

/** Some elements, and how far down they reach. */
interface Block {
  parts: string[];
  end: number;
}

/** Above the plot, a line for each series with runs that are counted apart. */
function counts(series: Series[], xOf: Frame['xOf'], top: number): Block {
  const parts: string[] = [];
  for (const [kind, label] of [
    ['unsettled', 'not settled'],
    ['unfaithful', 'unfaithful'],
  ] as const) {
    series.forEach(({ points }, index) => {
      const counted = points.filter((point) => point[kind]);
      if (counted.length === 0) return;
      parts.push(text(LEFT - 6, top + 4, label, 'text-anchor="end" font-size="11"'));
      for (const point of counted) {
        const [x, count] = [xOf(point.x, index), formatCount(point[kind]!)];
        parts.push(marker(x, top, index, `${count} ${label}`, kind === 'unsettled'));
        parts.push(text(x + 7, top + 4, count, 'font-size="11" font-weight="600"'));
      }
      top += LINE;
    });
  }
  return { parts, end: top };
}

/** Labels are wrapped to the room that each has, and slanted if that will not do. */
function xAxis({ ticks }: Scale, xOf: (value: number) => number, y: number): Block {
  const shown = ticks.filter((_, i) => i % Math.ceil(ticks.length / MAX_LABELS) === 0);
  const room = Math.floor((RIGHT - LEFT) / shown.length / CHARACTER);
  const wrapped = shown.map(({ label }) => label.match(new RegExp(`\\S.{0,${room - 1}}(?= |$)|\\S+`, 'g')) ?? []);
  const slanted = wrapped.some((lines) => lines.length > MAX_LINES || lines.some(({ length }) => length > room));
  const parts = shown.flatMap(({ value, label }, i) => {
    const x = round(xOf(value));
    const slant = `text-anchor="end" transform="rotate(-50 ${x + 4} ${y + 13})"`;
    const name = slanted
      ? [text(x + 4, y + 13, shorten(label, MAX_NAME), slant)]
      : wrapped[i].map((words, row) => text(x, y + 18 + 14 * row, words, 'text-anchor="middle"'));
    return [line(`M${x} ${y}v5`, '#777'), ...name];
  });
  const longest = Math.min(MAX_NAME, Math.max(...shown.map(({ label }) => label.length)));
  const depth = slanted ? 0.75 * longest * CHARACTER : 14 * Math.max(...wrapped.map(({ length }) => length)) - 8;
  return { parts: [line(`M${LEFT} ${y}H${RIGHT}`, '#777'), ...parts], end: y + depth + 32 };
}

function legend(series: Series[], top: number): Block {
  const parts: string[] = [];
  let [x, y] = [LEFT, top];
  series.forEach(({ name }, index) => {
    if (name === '') return;
    const label = shorten(name, 62);
    const width = 38 + label.length * CHARACTER;
    if (x > LEFT && x + width > WIDTH) [x, y] = [LEFT, y + LINE];
    parts.push(marker(x + 5, y, index, name), text(x + 15, y + 4, label));
    x += width;
  });
  return { parts, end: parts.length > 0 ? y + 16 : top - 6 };
}

function logNote({ log }: Scale): string {
  return log ? ', log scale' : '';
}

/** Names that differ mostly do so at one end or the other, so the middle goes. */
function shorten(name: string, length: number): string {
  const characters = [...name];
  if (characters.length <= length) return name;
  return [...characters.slice(0, length / 2 - 1), '…', ...characters.slice(-length / 2)].join('');
}
