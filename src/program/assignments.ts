/** Reads and writes the `NAME=VALUE` words of the command `set`. A port variable's values go by side. */
import { InputError, quote } from '../base/errors.js';
import { plural } from '../base/quantities.js';
import type { Name, Naming, SideNames } from '../graph/name.js';
import { itemsOfWord, textOfWord, wordOf } from '../graph/quoted-names.js';
import type { Value, Variables } from '../particle/algorithm.js';
import type { Layout, Variable } from './register-layout.js';

export function parseAssignments(words: readonly string[], layout: Layout, sides: SideNames): Variables {
  const entries = words.map((word) => {
    const [, name, text] = /^([^=]+)=(.*)$/.exec(word) ?? [];
    if (name === undefined) throw new InputError(`${quote(word)} should have the form NAME=VALUE`);
    const variable = layout.variable(name);
    return [name, variable.perPort ? portValues(variable, text, sides) : valueOf(variable, text)] as const;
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

function portValues(variable: Variable, text: string, sides: SideNames): Value[] {
  const items = /^(none)?$/i.test(text) ? [] : itemsOfWord(text);
  const named = items.map((item) => sides.find(textOfWord(item)));
  // A repeat shows that 1,0,0,1,0,0 was meant as a value for each side.
  const areSides = !named.includes(-1) && new Set(named).size === named.length;
  if (variable.isPortSet && areSides) return sides.words.map((_, side) => named.includes(side));
  const areValues =
    !variable.isPortSet || new Set(items).size < items.length || items.some((item) => /^(true|false)$/.test(item));
  if (areValues && items.length === sides.words.length) return items.map((item) => valueOf(variable, item));
  const form = variable.isPortSet
    ? `${sides.form}, or none`
    : `a value for each of the ${plural(sides.words.length, sides.noun)}`;
  throw new InputError(`${variable.name} takes ${form}, not ${quote(text)}`);
}

/** Text goes without quotes only if it could be nothing else. */
export function valueWord(value: Value): string {
  if (typeof value === 'string' && /^(?!(true|false|null)$)[a-z_]\w*$/i.test(value)) return value;
  return JSON.stringify(value).replace(/[ ,%]/g, encodeURIComponent);
}

function assignment({ name, perPort, isPortSet }: Variable, value: Variables[string], sides: SideNames): string {
  if (!perPort) return `${name}=${valueWord(value as Value)}`;
  const values = value as Value[];
  if (!isPortSet) return `${name}=${values.map(valueWord).join()}`;
  return `${name}=${
    sides.words
      .filter((_, side) => values[side])
      .map(wordOf)
      .join() || 'none'
  }`;
}

/** `NAME=VALUE` for each variable. */
export function assignments(layout: Layout, sides: SideNames, variables: Variables): string[] {
  return layout.variables.map((one) => assignment(one, variables[one.name], sides));
}

/** The same for each variable in which `after` differs from `before`. */
export function changes(layout: Layout, sides: SideNames, before: Variables, after: Variables): string[] {
  const [old, now] = [before, after].map((all) => assignments(layout, sides, all));
  return now.filter((word, i) => word !== old[i]);
}

/** The command that makes that change, if there is one to make. */
export function setCommand(naming: Naming, at: Name, layout: Layout, before: Variables, after: Variables): string[] {
  const words = changes(layout, naming.sidesOf(at), before, after);
  return words.length === 0 ? [] : [`set ${wordOf(at)} ${words.join(' ')}`];
}
