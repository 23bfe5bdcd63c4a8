/** Reads and writes the `NAME=VALUE` words of the command `set`. A port variable's values go by lattice direction. */
import type { Layout, Variable } from './layout.js';
import { InputError, quote } from '../base/errors.js';
import { DIRECTION_NAMES, formatCell, type Cell } from '../graph/grid/cell.js';
import type { Value, Variables } from '../particle/algorithm.js';

export function parseAssignments(words: readonly string[], layout: Layout): Variables {
  const entries = words.map((word) => {
    const [, name, text] = /^([^=]+)=(.*)$/.exec(word) ?? [];
    if (name === undefined) throw new InputError(`${quote(word)} should have the form NAME=VALUE`);
    const variable = layout.variable(name);
    return [name, variable.perPort ? portValues(variable, text) : valueOf(variable, text)] as const;
  });
  return Object.fromEntries(entries);
}

/** Text with a space, a comma or a percent sign has them as %20, %2C and %25. Quotes tell "1" from 1. */
function valueOf(variable: Variable, word: string): Value {
  const text = word.replace(/%(20|2C|25)/gi, decodeURIComponent);
  const { values } = variable;
  const value = [JSON.stringify, String].flatMap((show) => values.filter((one) => show(one) === text));
  return values[variable.indexOf(value.length > 0 ? value[0] : text)];
}

function portValues(variable: Variable, text: string): Value[] {
  const items = /^(none)?$/i.test(text) ? [] : text.toUpperCase().split(',');
  const directions = items.map((item) => DIRECTION_NAMES.findIndex((name, d) => item === name || item === String(d)));
  // A repeat shows that 1,0,0,1,0,0 was meant as a value for each direction.
  const areDirections = !directions.includes(-1) && new Set(directions).size === directions.length;
  if (variable.isPortSet && areDirections) return DIRECTION_NAMES.map((_, d) => directions.includes(d));
  if (items.length === 6) return text.split(',').map((item) => valueOf(variable, item));
  const form = variable.isPortSet
    ? 'different directions from 0 to 5, as in 0,1 or E,NE, or none'
    : 'a value for each of the 6 directions';
  throw new InputError(`${variable.name} takes ${form}, not ${quote(text)}`);
}

/** Text goes without quotes only if it could be nothing else. */
export function valueWord(value: Value): string {
  if (typeof value === 'string' && /^(?!(true|false|null)$)[a-z_]\w*$/i.test(value)) return value;
  return JSON.stringify(value).replace(/[ ,%]/g, encodeURIComponent);
}

function assignment({ name, perPort, isPortSet }: Variable, value: Variables[string]): string {
  if (!perPort) return `${name}=${valueWord(value as Value)}`;
  const values = value as Value[];
  if (!isPortSet) return `${name}=${values.map(valueWord).join()}`;
  return `${name}=${DIRECTION_NAMES.filter((_, direction) => values[direction]).join() || 'none'}`;
}

/** `NAME=VALUE` for each variable in which `after` differs from `before`. */
export function changes(layout: Layout, before: Variables, after: Variables): string[] {
  const [old, now] = [before, after].map((all) => layout.variables.map((one) => assignment(one, all[one.name])));
  return now.filter((word, i) => word !== old[i]);
}

/** The command that makes that change, if there is one to make. */
export function setCommand(at: Cell, layout: Layout, before: Variables, after: Variables): string[] {
  const words = changes(layout, before, after);
  return words.length === 0 ? [] : [`set ${formatCell(at)} ${words.join(' ')}`];
}
