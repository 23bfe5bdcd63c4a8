/** The look of an algorithm that has no `draw`: colours for its variables, and arrows for its first port variable. */
import { printable } from '../base/markup.js';
import type { Drawing, Value } from '../particle/algorithm.js';
import type { Layout, Variable } from '../program/register-layout.js';
import { PALETTE, type LegendEntry } from './style.js';

const MAX_LABEL = 3;
const VALUES_NAMED = 2;

export interface DefaultAppearance {
  draw: (table: Int32Array, start: number) => Drawing;
  legend: LegendEntry[];
}

function show(value: Value): string {
  return printable(String(value), 24);
}

/** The values if they are short, or else their initials if those differ. Two colours need no label. */
function labelsOf(variable: Variable | undefined): string[] {
  if (!variable || variable.values.every((value) => typeof value === 'boolean')) return [];
  const words = variable.values.map(show);
  if (words.every((word) => word.length <= MAX_LABEL)) return words;
  const initials = words.map((word) => [...word][0] ?? '');
  return new Set(initials).size === words.length ? initials : [];
}

/** The first variable, and as many more as the palette can tell apart. */
function colouredOf(variables: Variable[]): { coloured: Variable[]; combinations: number } {
  const coloured: Variable[] = [];
  let combinations = 1;
  for (const variable of variables) {
    if (coloured.length > 0 && combinations * variable.values.length > PALETTE.length) continue;
    coloured.push(variable);
    combinations *= variable.values.length;
  }
  return { coloured, combinations };
}

export function defaultAppearance(layout: Layout): DefaultAppearance {
  const varying = layout.variables.filter(({ values }) => values.length > 1);
  const pointer = varying.find(({ perPort }) => perPort);
  const { coloured, combinations } = colouredOf(varying.filter(({ perPort }) => !perPort));
  const [first] = coloured;
  const labels = labelsOf(first);

  // A colour is a number with a digit for each variable, the first lowest. One with too many values repeats colours.
  const legend: LegendEntry[] = [];
  for (let colour = 0; first && colour < Math.min(combinations, PALETTE.length); colour++) {
    let rest = colour;
    const parts = coloured.map(({ name, values }) => {
      const digit = rest % values.length;
      rest = Math.floor(rest / values.length);
      const alike = values.filter((_, index) => index % PALETTE.length === digit);
      return `${name} = ${alike.slice(0, VALUES_NAMED).map(show).join(', ')}${alike.length > VALUES_NAMED ? ', …' : ''}`;
    });
    const label = combinations > PALETTE.length ? undefined : labels[colour % first.values.length];
    legend.push({ shows: { colour, label }, text: parts.join(', ') });
  }
  if (pointer) {
    const { name, values, isPortSet } = pointer;
    legend.push({ shows: 'arrow', text: isPortSet ? name : `${name} is not ${show(values[0])}` });
  }

  return {
    legend,
    draw: (table, start) => ({
      colour: first && coloured.reduceRight((sum, one) => sum * one.values.length + one.get(table, start), 0),
      label: first && labels[first.get(table, start)],
      arrows: pointer?.fields.map((_, port) => pointer.get(table, start, port)),
    }),
  };
}
