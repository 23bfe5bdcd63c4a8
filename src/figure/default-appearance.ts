/** The look of an algorithm that has no `draw`: a colour and a label for its variables, and arrows for its first port variable. */
import type { Drawing } from '../particle/algorithm.js';
import type { Layout, Variable } from '../program/register-layout.js';
import { labelPartsOf, shortWordsOf, show } from './default-label.js';
import { PALETTE, type LegendEntry } from './style.js';

const VALUES_NAMED = 2;

export interface DefaultAppearance {
  draw: (table: Int32Array, start: number) => Drawing;
  legend: LegendEntry[];
}

function pointerOf({ variables }: Layout): Variable | undefined {
  return variables.find(({ values, perPort }) => perPort && values.length > 1);
}

/** Those that can change and have no arrows, with port variables last. */
export function shownVariables(layout: Layout): Variable[] {
  const pointer = pointerOf(layout);
  const shown = layout.variables.filter((variable) => variable.values.length > 1 && variable !== pointer);
  return shown.sort((a, b) => Number(a.perPort) - Number(b.perPort));
}

function combinationsOf(variables: Variable[]): number {
  return variables.reduce((product, { values }) => product * values.length, 1);
}

/** As many as the palette can tell apart. */
function fittingPalette(variables: Variable[]): Variable[] {
  const fitting: Variable[] = [];
  for (const one of variables)
    if (!one.perPort && combinationsOf([...fitting, one]) <= PALETTE.length) fitting.push(one);
  return fitting;
}

/** A colour is a number with a digit for each variable, the first lowest. One with too many values repeats colours. */
function colourOf(coloured: Variable[], table: Int32Array, start: number): number | undefined {
  return coloured[0] && coloured.reduceRight((sum, one) => sum * one.values.length + one.get(table, start), 0);
}

/** `labels` are by the value of the first variable. */
function colourLegend(coloured: Variable[], labels: string[] = []): LegendEntry[] {
  const combinations = coloured.length > 0 ? combinationsOf(coloured) : 0;
  return Array.from({ length: Math.min(combinations, PALETTE.length) }, (_, colour) => {
    let rest = colour;
    const parts = coloured.map(({ name, values }) => {
      const digit = rest % values.length;
      rest = Math.floor(rest / values.length);
      const alike = values.filter((_, index) => index % PALETTE.length === digit);
      return `${name} = ${alike.slice(0, VALUES_NAMED).map(show).join(', ')}${alike.length > VALUES_NAMED ? ', …' : ''}`;
    });
    const label = combinations > PALETTE.length ? undefined : labels[colour % coloured[0].values.length];
    return { shows: { colour, label }, text: parts.join(', ') };
  });
}

/** The colour shows them all, and the label repeats the first. Two colours need no label. */
function byColour(coloured: Variable[]): DefaultAppearance {
  const [first] = coloured;
  const labels = !first || first.values.every((value) => typeof value === 'boolean') ? [] : shortWordsOf(first);
  return {
    legend: colourLegend(coloured, labels),
    draw: (table, start) => ({
      colour: colourOf(coloured, table, start),
      label: first && labels[first.get(table, start)],
    }),
  };
}

/** The label shows those that do not fit the palette. If none fits, the colours go round for one, at best not in the label. */
function byColourAndLabel(variables: Variable[], fitting: Variable[]): DefaultAppearance {
  const rest = variables.filter((one) => !fitting.includes(one));
  const parts = labelPartsOf(rest);
  const unlabelled = rest.filter((one) => !parts.some(({ variable }) => variable === one));
  const coloured =
    fitting.length > 0 ? fitting : [...unlabelled, ...rest].filter(({ perPort }) => !perPort).slice(0, 1);
  const hidden = unlabelled.filter((one) => !coloured.includes(one)).map(({ name }) => name);
  const text = [
    parts.length > 0 ? `label: ${parts.map(({ title }) => title).join(', ')}` : [],
    hidden.length > 0 ? `not shown: ${hidden.join(', ')}` : [],
  ]
    .flat()
    .join('; ');
  return {
    legend: [...colourLegend(coloured), { shows: { label: parts.map(({ words }) => words[0]).join() }, text }],
    draw: (table, start) => ({
      colour: colourOf(coloured, table, start),
      label: parts.map(({ words, indexAt }) => words[indexAt(table, start)]).join(),
    }),
  };
}

export function defaultAppearance(layout: Layout): DefaultAppearance {
  const variables = shownVariables(layout);
  const fitting = fittingPalette(variables);
  const needsNoLabel = fitting.length === variables.length || (variables.length === 1 && !variables[0].perPort);
  const { legend, draw } = needsNoLabel ? byColour(variables) : byColourAndLabel(variables, fitting);
  const pointer = pointerOf(layout);
  if (!pointer) return { legend, draw };
  const { name, values, fields, isPortSet } = pointer;
  return {
    legend: [...legend, { shows: 'arrow', text: isPortSet ? name : `${name} is not ${show(values[0])}` }],
    draw: (table, start) => ({
      ...draw(table, start),
      arrows: fields.map((_, port) => pointer.get(table, start, port)),
    }),
  };
}
